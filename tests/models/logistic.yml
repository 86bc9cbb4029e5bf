# Immigration on top of logistic growth puts a radical in the disease-free point.
equations:
  S: A + r*S*(1 - S/K) - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
infected: [I]
parameters: {A: 5, r: 0.3, K: 1000, beta: 0.001, mu: 0.05, gamma: 0.2}
