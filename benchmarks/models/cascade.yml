# Made up for the benchmark, in the manner of a journal paper. Some claims are wrong on purpose,
# and the last two can be neither proved nor refuted.
format: 1
title: TB with vaccination, diagnosis and two lines of treatment (12 compartments, long formulas)
time_unit: years
definitions:
  N: S + V + E + L + P + U + D + H + T + F + M + R
  lambda: beta*(U + eta1*D + eta2*H + eta3*T + eta4*F)/N
  k1: xi + mu
  k2: omega + mu
  k3: kappa + epsilon + theta + mu
  k4: nu + psi + mu
  k5: chi + zeta + mu
  k6: delta + n + d1 + mu
  k7: tau + h + d2 + mu
  k8: phi + d3 + mu
  k9: gamma + f + d4 + mu
  k10: alpha + d5 + mu
  k11: g + d6 + mu
  k12: r + mu
equations:
  S: (1 - v)*Lambda + omega*V - lambda*S - k1*S
  V: v*Lambda + xi*S - sigma*lambda*V - k2*V
  E: (1 - p)*lambda*(S + sigma*V) + rho*lambda*R - k3*E
  L: kappa*E + zeta*P - k4*L
  P: theta*E + psi*L - k5*P
  U: p*lambda*(S + sigma*V) + epsilon*E + nu*L + r*R - k6*U
  D: delta*U - k7*D
  H: h*D - k8*H
  T: tau*D + phi*H - k9*T
  F: f*T - k10*F
  M: alpha*F - k11*M
  R: chi*P + n*U + gamma*T + g*M - rho*lambda*R - k12*R
infected: [E, L, P, U, D, H, T, F, M, R]
parameters:
  Lambda: 15000
  mu: 0.015
  beta: 8.5
  eta1: 0.7
  eta2: 0.2
  eta3: 0.1
  eta4: 0.6
  v: {value: 0.8, range: [0, 1]}
  xi: 0.02
  omega: 0.067
  sigma: {value: 0.4, range: [0, 1]}
  p: {value: 0.05, range: [0, 1]}
  rho: {value: 0.3, range: [0, 1]}
  kappa: 0.9
  epsilon: 0.12
  theta: 0.08
  nu: 0.002
  psi: 0.01
  chi: 1.4
  zeta: 0.5
  delta: 1.1
  n: 0.2
  tau: 6.0
  h: 1.5
  phi: 4.0
  gamma: 1.7
  f: 0.25
  alpha: 1.2
  g: 0.6
  r: 0.003
  d1: 0.22
  d2: 0.18
  d3: 0.3
  d4: 0.05
  d5: 0.24
  d6: 0.09
initial:
  {S: 500000, V: 250000, E: 9000, L: 180000, P: 2000, U: 2500, D: 400, H: 150, T: 1300, F: 250,
   M: 400, R: 54000}
claims:
  - {id: r0, quantity: R0, printed: 1.657, verdict: reproduced}
  - id: r0-formula
    verdict: reproduced
    quantity: R0
    printed: >-
      beta*(k2 - v*mu + sigma*(xi + v*mu))/(k1 + omega)
      *(1 + eta1*delta/k7 + eta2*delta*h/(k7*k8) + (eta3 + eta4*f/k10)*delta*(tau*k8 + phi*h)/(k7*k8*k9))
      *(p + (1 - p)*(epsilon + nu*(kappa*k5 + zeta*theta)/(k4*k5 - zeta*psi)
      + r*chi*(theta*k4 + psi*kappa)/(k12*(k4*k5 - zeta*psi)))/k3)
      /(k6 - r*(n + (gamma + g*alpha*f/(k10*k11))*delta*(tau*k8 + phi*h)/(k7*k8*k9))/k12)
  - id: disease-free
    verdict: reproduced
    quantity: disease_free.S
    printed: Lambda*((1 - v)*k2 + omega*v)/(k1*k2 - omega*xi)
  - id: endemic-s
    verdict: reproduced
    quantity: endemic.S
    printed: Lambda*((1 - v)*(sigma*lambda + k2) + omega*v)/((lambda + k1)*(sigma*lambda + k2) - omega*xi)
  - id: endemic-v
    verdict: misprint
    quantity: endemic.V
    printed: Lambda*(v*(lambda + k1) + xi*(1 - v))/((lambda + k1)*(sigma*lambda + k2) + omega*xi)
  - id: endemic-l
    verdict: reproduced
    quantity: endemic.L
    printed: >-
      (kappa*k5 + zeta*theta)*lambda*((1 - p)*Lambda*((1 - v)*(sigma*lambda + k2) + omega*v
      + sigma*(v*(lambda + k1) + xi*(1 - v)))/((lambda + k1)*(sigma*lambda + k2) - omega*xi) + rho*R)
      /(k3*(k4*k5 - zeta*psi))
  - id: endemic-u
    verdict: reproduced
    quantity: endemic.U
    printed: >-
      (lambda*Lambda*((1 - v)*(sigma*lambda + k2) + omega*v + sigma*(v*(lambda + k1) + xi*(1 - v)))
      *(p*k3*(k4*k5 - zeta*psi) + (1 - p)*(epsilon*(k4*k5 - zeta*psi) + nu*(kappa*k5 + zeta*theta)))
      /((lambda + k1)*(sigma*lambda + k2) - omega*xi)
      + (rho*lambda*(epsilon*(k4*k5 - zeta*psi) + nu*(kappa*k5 + zeta*theta)) + r*k3*(k4*k5 - zeta*psi))*R)
      /(k3*k6*(k4*k5 - zeta*psi))
  - id: endemic-m
    verdict: reproduced
    quantity: endemic.M
    printed: alpha*f*delta*(tau*k8 + phi*h)*U/(k7*k8*k9*k10*k11)
  - id: endemic-r
    verdict: misprint
    quantity: endemic.R
    printed: >-
      (chi*(theta*k4 + psi*kappa)*k7*k8*k9*k10*k11*E + (k4*k5 - zeta*psi)*(n*k7*k8*k9*k10*k11
      + delta*(tau*k8 + phi*h)*(gamma*k10*k11 + g*alpha*f))*U)
      /((rho*lambda + k12)*(k4*k5 + zeta*psi)*k7*k8*k9*k10*k11)
  - {id: endemic-value, quantity: endemic.U, printed: 1204.6, verdict: reproduced}
  - {id: index-delta, quantity: sensitivity.delta, printed: -0.5218, verdict: reproduced}
  - {id: positive, quantity: positive, printed: true, when: always, verdict: reproduced}
  - {id: region, quantity: bound.N, printed: Lambda/mu, when: always, verdict: reproduced}
  - {id: locally-stable, quantity: stable.disease_free, printed: stable, when: R0 < 1, verdict: reproduced}
  - {id: endemic-locally, quantity: stable.endemic, printed: stable, with: {rho: 0}, when: R0 > 1}
  - {id: endemic-globally, quantity: global.endemic, printed: stable, when: R0 > 1}
