format: 1
title: SEIR with constant immigration
chapter: immigration

# System (3.1.2). The thesis gives no values; all of them are the book's.
definitions:
  delta: 1 + gamma
  omega: 1 + k + alpha
equations:
  S: (1 - p)*c - beta1*S*E - beta2*S*I - beta3*S*R - S
  E: p*c + beta1*S*E + beta2*S*I + beta3*S*R - gamma*E - E
  I: gamma*E - k*I - alpha*I - I
  R: k*I - R
compartments: {S: susceptible, E: exposed, I: infectious, R: recovered}
infected: [E, I, R]
parameters:
  c: {value: 10, meaning: immigration, source: the book}
  p: {value: 0.1, meaning: share of immigrants who are exposed, range: [0, 1], source: the book}
  beta1: {value: 0.3, meaning: transmission by the exposed, source: the book}
  beta2: {value: 0.2, meaning: transmission by the infectious, source: the book}
  beta3: {value: 0.1, meaning: transmission by the recovered, source: the book}
  gamma: {value: 2, meaning: rate of progression, source: the book}
  k: {value: 1, meaning: recovery rate, source: the book}
  alpha: {value: 0.5, meaning: death rate from the disease, source: the book}
initial: {S: 9.9, E: 0, I: 0.1, R: 0}
