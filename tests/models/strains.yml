equations:
  S: mu - beta1*S*I1 - beta2*S*I2 - mu*S
  I1: beta1*S*I1 - (gamma1 + mu)*I1
  I2: beta2*S*I2 - (gamma2 + mu)*I2
infected: [I1, I2]
parameters: {mu: 0.1, beta1: 0.6, beta2: 1.5, gamma1: 0.2, gamma2: 0.4}
