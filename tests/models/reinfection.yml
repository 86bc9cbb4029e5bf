# Van den Driessche and Watmough (2002), with the reinfection beta3 of Feng et al. (2000).
definitions: {N: S + L + I + T}
equations:
  S: b - d*S - beta1*S*I/N
  L: beta1*S*I/N + beta2*T*I/N - (d + nu + r1)*L + p*r2*I - beta3*L*I/N
  I: nu*L - (d + r2)*I + beta3*L*I/N
  T: r1*L + (1 - p)*r2*I - d*T - beta2*T*I/N
infected: [L, I]
parameters: {b: 20, d: 0.02, beta1: 12, beta2: 4, beta3: 0, nu: 0.01, r1: 0.03, r2: 1, p: 0.2}
