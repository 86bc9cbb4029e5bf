equations:
  S: Lambda - a*S*W - mu*S
  I: a*S*W - (gamma + mu)*I
  R: gamma*I - mu*R
  U: B - c*U*I - m*U
  W: c*U*I - m*W
infected: [I, W]
parameters: {Lambda: 2, a: 0.001, mu: 0.02, gamma: 0.1, B: 50, c: 0.002, m: 0.25}
