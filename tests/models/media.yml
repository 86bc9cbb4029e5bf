equations:
  S: A - beta*exp(-m*I)*S*I - mu*S
  I: beta*exp(-m*I)*S*I - (gamma + mu)*I
infected: [I]
parameters: {A: 10, beta: 0.002, m: 0.01, mu: 0.02, gamma: 0.3}
initial: {S: 500, I: 1}
