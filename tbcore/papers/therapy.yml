format: 1
title: SEIR with reinfection and therapy
chapter: therapy
time_unit: year

# System (4) with the flows of the paper's Jacobian. Letting N vary is the book's choice.
definitions:
  N: S + E + I + R
  lambda: beta*c*I/N
equations:
  S: Lambda - lambda*S - mu*S
  E: lambda*(f*S + delta2*R) - (k + mu + delta1*lambda)*E
  I: (1 - f)*lambda*S + (k + delta1*lambda)*E - (mu + d + p + r0)*I + q*R
  R: (p + r0)*I - (mu + q)*R - delta2*lambda*R
compartments: {S: susceptible, E: exposed, I: infectious, R: recovered}
infected: [E, I, R]
parameters:
  Lambda: {value: 0.03, meaning: recruitment, unit: per year, source: Table 1}
  mu: {value: 0.01, meaning: natural death rate, unit: per year, source: Table 1}
  c: {value: 80, meaning: contact rate, unit: per year, source: Table 1}
  d: {value: 0.3, meaning: death rate from TB, unit: per year, source: Table 1}
  beta: {value: 0.35, meaning: chance of infection at a contact, range: [0, 1], source: Table 1}
  k: {value: 0.00013, meaning: rate of reactivation, unit: per year, source: Table 1}
  delta1: {value: 0.7, meaning: relative risk of reinfection when exposed, range: [0, 1], source: Table 1}
  delta2: {value: 0.9, meaning: relative risk of reinfection when recovered, range: [0, 1], source: Table 1}
  q: {value: 0.00001, meaning: relapse rate, unit: per year, source: Table 1}
  f: {value: 0.99, meaning: share of infections that become latent, range: [0, 1], source: Table 1}
  p: {value: 0.2, meaning: natural recovery rate, unit: per year, source: Table 1}
  r0: {value: 0.4, meaning: total therapy rate, unit: per year, range: [0, 1], source: simulation}
initial: {S: 0.06, E: 0, I: 0.001, R: 0}
