format: 1
title: SEIR with treatment effectiveness
chapter: treatment

# System (3.5), in proportions.
definitions:
  r: 1 - s - e - i
equations:
  s: lambda - mu*s - alpha*s*i
  e: alpha*s*i - (epsilon + mu)*e
  i: epsilon*e - (w*beta + mu)*i
compartments: {s: susceptible, e: exposed, i: infectious}
infected: [e, i]
parameters:
  lambda: {value: 0.07, meaning: birth rate, source: Table 2}
  mu: {value: 0.07, meaning: natural death rate, source: Table 2}
  alpha: {value: 0.9, meaning: infection rate, source: Table 2}
  epsilon: {value: 0.2, meaning: rate of progression to active TB, source: Table 2}
  beta: {value: 0.5, meaning: recovery rate, source: Table 2}
  w: {value: 0.8, meaning: effectiveness of treatment, range: [0, 1], source: section 3.3}
initial: {s: 0.7039, e: 0.08126, i: 0.21477}
