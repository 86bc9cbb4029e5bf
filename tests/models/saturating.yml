equations:
  S: A - beta*S*I/(1 + k*I) - mu*S
  I: beta*S*I/(1 + k*I) - (gamma + mu)*I
  R: gamma*I - mu*R
  C: beta*S*I/(1 + k*I)
infected: [I]
parameters: {A: 10, beta: 0.002, k: 0.05, mu: 0.02, gamma: 0.3}
