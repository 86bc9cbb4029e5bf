# Arino, McCluskey and van den Driessche (2003). The total never changes.
definitions: {N: S + I + R + V}
equations:
  S: (1 - a)*d*N - d*S - beta*S*I/N - phi*S + theta*V + nu*R
  I: beta*(S + sigma*V)*I/N - (d + gamma)*I
  R: gamma*I - (d + nu)*R
  V: a*d*N + phi*S - (d + theta)*V - sigma*beta*V*I/N
infected: [I]
disease_free:
  S: 1000*(theta + (1 - a)*d)/(d + theta + phi)
  V: 1000*(phi + a*d)/(d + theta + phi)
parameters: {a: 0.3, d: 0.01, beta: 2, phi: 0.4, theta: 0.02, nu: 0.5, sigma: 0.1, gamma: 0.2}
