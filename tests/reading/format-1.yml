# Frozen: every key of format 1. Later releases must read this file as it is, so never edit it.
format: 1
title: Every key
chapter: treatment
time_unit: day
definitions:
  N: S + I + R
equations:
  S: Lambda - beta*S*I/N - mu*S
  I: beta*S*I/N - (gamma + mu)*I
  R: gamma*I - mu*R
compartments: {S: susceptible, I: infectious, R: recovered}
infected: [I]
parameters:
  N0: 1000
  Lambda: mu*N0
  mu: 1/50
  beta: {value: 0.60, meaning: transmission, unit: per day, range: [0, 2], source: Table 1}
  gamma: 0.2
  later: {meaning: not printed}
initial: {S: N0 - I, I: 10, R: 0}
disease_free: {S: N0}
new_infections: {I: beta*S*I/N}
variants:
  slower:
    parameters: {beta: 0.3}
claims:
  - id: r0
    where: section 4
    says: R0 with slower recovery
    quantity: R0
    variant: slower
    with: {gamma: 0.1}
    printed: 2.50
    within: 0.05
    verdict: reproduced
  - {id: formula, quantity: threshold.beta, printed: gamma - mu, verdict: misprint}
  - {id: word, quantity: stable.disease_free, printed: stable, verdict: refuted}
  - {id: matrix, printed: [[-mu, -beta], [0, A]]}
  - {says: the fit is good, verdict: not-checkable, reason: no data are printed}
