# Vaccination at birth, with a definition for the vaccinated and a counter.
definitions: {V: 1 - S - I - R, P: I + R, lambda: beta*I}
equations:
  S: (1-p)*mu - beta*S*I - mu*S
  I: beta*S*I + q - (gamma+mu)*I
  R: gamma*I - mu*R
  C: beta*S*I
infected: [I]
parameters: {p: {value: 0.3, range: [0,1]}, mu: 0.02, beta: 0.9, gamma: 0.2, q: 0}
assume: [q = 0]
initial: {S: 0.69, I: 0.01, R: 0, C: 0}
claims:
  - {id: true-1, quantity: disease_free.V, printed: p}
  - {id: true-2, quantity: disease_free.V, printed: 0.30}
  - {id: true-3, quantity: endemic.V, printed: p}
  - {id: true-4, quantity: endemic.I, printed: mu*(R0-1)/beta}
  - {id: true-5, quantity: endemic.I, printed: "max(0, mu*(R0-1)/beta)"}
  - {id: true-6, quantity: endemic.P, printed: 45.6%}
  - {id: open-7, quantity: endemic.C, printed: 2}
  - {id: true-8, quantity: final.P, printed: (1-p)*(1-1/R0)}
  - {id: true-9, quantity: threshold.p, printed: 1-(gamma+mu)/beta}
  - {id: true-10, quantity: threshold.p, printed: 75.6%}
  - {id: open-11, quantity: R0, with: {q: 0.001}, printed: beta*(1-p)/(gamma+mu)}
  - {id: false-12, quantity: stable.disease_free, with: {q: 0.001}, printed: stable}
  - {id: true-13, quantity: sensitivity.p, printed: -3/7}
  - {id: true-14, quantity: sensitivity.q, printed: 0}
  - {id: true-15, quantity: characteristic.endemic, printed: "x^2 + mu*R0*x + mu*(gamma+mu)*(R0-1) = 0"}
  - {id: true-16, quantity: eigenvalues.endemic, printed: [-mu, "(-mu*R0 ± sqrt(mu^2*R0^2 - 4*mu*(gamma+mu)*(R0-1)))/2"]}
  - {id: true-17, quantity: eigenvalues.endemic, printed: ["-mu*R0/2 ± i*sqrt(mu*(gamma+mu)*(R0-1))"], within: 10%}
  - {id: true-18, quantity: polynomial.S, printed: [beta, -(gamma+mu) - beta*(1-p), (gamma+mu)*(1-p)]}
  - {id: true-19, quantity: polynomial.I, printed: [beta, mu*(1-R0)]}
  - {id: true-20, quantity: polynomial.I, printed: [0.198, -0.0082]}
