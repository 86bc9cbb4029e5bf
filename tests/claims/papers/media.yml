# Equilibria that are found only numerically, and a rate that the table sets to 0.
equations:
  S: Lambda - beta*exp(-m*I)*S*I - mu*S
  I: beta*exp(-m*I)*S*I - (gamma+mu+d)*I
  R: gamma*I - mu*R
infected: [I]
parameters: {Lambda: 20, mu: 0.02, beta: 0.001, gamma: 0.2, m: 0.01, d: 0}
claims:
  - {id: true-1, quantity: endemic.S, printed: (gamma+mu+d)*exp(m*I^*)/beta}
  - {id: false-2, quantity: endemic.S, printed: (gamma+mu+d)*exp(-m*I^*)/beta}
  - {id: open-3, quantity: endemic.S, printed: (Lambda - (gamma+mu)*I^*)/mu}
  - {id: false-4, quantity: R0, printed: beta*Lambda/(mu*(gamma+mu-d))}
  - {id: open-5, quantity: R0, printed: beta*Lambda/(mu*(gamma+mu))}
  - {id: open-6, quantity: count.endemic, printed: 1}
  - {id: false-7, quantity: count.endemic, printed: 0}
  - {id: open-8, quantity: count.endemic, printed: 0, with: {beta: 0.0001}}
  - {id: open-9, quantity: endemic.I, printed: 10.2, with: {beta: 0.0001}}
  - {id: false-10, quantity: endemic.I, printed: 10.2}
  - {id: false-11, quantity: polynomial.I, printed: [1, -10.2]}
  - {id: true-12, quantity: jacobian, printed: [[-beta*exp(-m*I)*I-mu, -beta*S*(1-m*I)*exp(-m*I)],[beta*I/exp(m*I), beta*S*(1-m*I)*exp(-m*I)-gamma-mu-d]]}
