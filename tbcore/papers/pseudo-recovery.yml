format: 1
title: SEIR with relapse and saturating recovery
chapter: pseudo-recovery
time_unit: year

# System (3.1).
equations:
  S: Lambda - (mu + alpha*I)*S
  E: alpha*S*I - (mu + beta)*E
  I: beta*E - (mu + delta)*I - gamma*I/(1 + theta*I) + omega*R
  R: gamma*I/(1 + theta*I) - (mu + omega)*R
compartments: {S: susceptible, E: exposed, I: infectious, R: recovered}
infected: [E, I, R]
parameters:
  Lambda: {value: 1.351.000, meaning: births and migration, unit: people per year, source: Table 2}
  mu: {value: 0.01515, meaning: natural death rate, unit: per year, source: Table 2}
  alpha: {value: 1.0563e-8, meaning: transmission coefficient, unit: per person per year, source: Table 2}
  beta: {value: 0.0010921, meaning: rate of progression to active TB, unit: per year, source: Table 2}
  delta: {value: 0.0072373, meaning: death rate from TB, unit: per year, source: Table 2}
  gamma: {value: 0.0083693, meaning: recovery rate when cases are few, unit: per year, source: Table 2}
  theta: {value: 0.0012755, meaning: saturation of recovery, unit: per person, source: Table 2}
  omega: {value: 0.031165, meaning: relapse rate, unit: per year, source: Table 2}
# The paper prints no initial state; this one is the book's.
initial: {S: 8.8e7, E: 1e6, I: 5e4, R: 0}
