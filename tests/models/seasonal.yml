equations:
  I: (beta*(1 + a*cos(2*pi*t)) - gamma)*I
infected: [I]
parameters: {beta: 2, a: 0.5, gamma: 1.5}
initial: {I: 1}
