# A closed SIR population, with a counter of deaths.
definitions: {N: S + I + R}
equations:
  S: -beta*S*I/N
  I: beta*S*I/N - (gamma + d)*I
  R: gamma*I
  D: d*I
infected: [I]
disease_free: {S: 1000}
parameters: {beta: 0.5, gamma: 0.2, d: 0}
initial: {S: 990, I: 10, R: 0, D: 0}
