# Hethcote (2000), in shares of the population.
equations:
  S: mu - beta*S*I - mu*S
  E: beta*S*I - (epsilon + mu)*E
  I: epsilon*E - (gamma + mu)*I
  R: gamma*I - mu*R
infected: [E, I]
parameters: {beta: 0.6, epsilon: 0.1, gamma: 0.2, mu: 0.02}
initial: {S: 0.99, E: 0, I: 0.01, R: 0}
