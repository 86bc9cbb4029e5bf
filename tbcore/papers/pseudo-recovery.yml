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

claims:
  - id: total-rate
    where: proof of Theorem 3.1
    says: the rate of change of the whole population
    printed: Lambda - mu*N - delta*I
    verdict: reproduced
  - id: total-bound
    where: proof of Theorem 3.1
    says: the bound on N(t) that integration gives
    printed: N0*exp(-mu*t) + Lambda/mu
    verdict: misprint
    reason: The printed bound is true, but too weak to keep N below Λ/μ.
  - id: invariant
    where: Theorem 3.1
    says: the region N ≤ Λ/μ is invariant
    verdict: reproduced
  - id: free-s
    where: section 3.2
    says: S at the disease-free point
    quantity: disease_free.S
    printed: Lambda/mu
    verdict: reproduced
  - id: r0-formula
    where: section 3.2
    says: the formula for R₀
    quantity: R0
    printed: >-
      alpha*Lambda*beta*(mu + omega)/(mu*(mu + beta)*(mu*(mu + delta + gamma) + omega*(mu +
      delta)))
    verdict: reproduced
  - id: r0-value
    where: section 4.1
    says: R₀ at the values of Table 2
    quantity: R0
    printed: 2.5208
    verdict: reproduced
  - id: jacobian-free
    where: proof of Theorem 3.2
    says: the Jacobian at the disease-free point
    printed:
      - [-mu, 0, -alpha*Lambda/mu, 0]
      - [0, -(mu + beta), alpha*Lambda/mu, 0]
      - [0, beta, -(mu + delta + gamma), omega]
      - [0, 0, gamma, -(mu + omega)]
    verdict: reproduced
  - id: cubic-2
    where: (3.3)
    says: the cubic's coefficient a₂
    printed: (mu + omega) + (mu + delta + gamma) + (mu + beta)
    verdict: reproduced
  - id: cubic-1
    where: (3.3)
    says: the cubic's coefficient a₁
    printed: >-
      (mu + beta)*(mu + delta + gamma) + (mu + beta)*(mu + omega) + (mu + delta + gamma)*(delta +
      gamma) - (omega*gamma - beta*alpha*Lambda/mu)
    verdict: misprint
    reason: δ + γ stands for μ + ω, and βαΛ/μ has the wrong sign.
  - id: cubic-0
    where: (3.3)
    says: the cubic's coefficient a₀
    printed: (mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))*(1 - R0)
    verdict: reproduced
  - id: cubic-b
    where: proof of Theorem 3.2
    says: the term B, which should be a₀
    printed: >-
      (mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))*(1 - beta*alpha*Lambda*(mu +
      omega)/((mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))))
    verdict: misprint
    reason: The inner denominator lacks a factor μ.
  - id: free-stable
    where: Theorem 3.2
    says: the disease-free point is locally stable for R₀ < 1
    verdict: reproduced
  - id: endemic-s
    where: after (3.4)
    says: S* in terms of I*
    printed: Lambda/(mu + alpha*I)
    verdict: reproduced
  - id: endemic-e
    where: after (3.4)
    says: E* in terms of I*
    printed: alpha*Lambda*I/((mu + beta)*(mu + alpha*I))
    verdict: reproduced
  - id: endemic-r
    where: after (3.4)
    says: R* in terms of I*
    printed: gamma*I/((1 + theta*I)*(mu + omega))
    verdict: reproduced
  - id: quadratic-2
    where: (3.5)
    says: the quadratic's coefficient a₂
    printed: -(mu + omega)*(mu + delta)*(mu + beta)*alpha*theta
    verdict: reproduced
  - id: quadratic-1
    where: (3.5)
    says: the quadratic's coefficient a₁
    printed: >-
      (mu + omega)*beta*alpha*Lambda*theta - (mu + beta)*((mu + omega)*(mu + beta)*(mu + delta +
      gamma) + mu*alpha*gamma)
    verdict: refuted
    reason: Near R₀ = 1 the printed formula is negative and the true one positive. Table 1 rests on that sign.
  - id: quadratic-0
    where: (3.5)
    says: the quadratic's coefficient a₀
    printed: (R0 - 1)*mu*(mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))
    verdict: reproduced
  - id: middle-negative
    where: Table 1
    says: a₁ is negative
    verdict: refuted
  - id: one-endemic
    where: Theorem 3.3 (1)
    says: there is one endemic point for R₀ > 1
    verdict: reproduced
  - id: no-endemic
    where: Theorem 3.3 (2)
    says: there is no endemic point for R₀ < 1
    verdict: refuted
  - id: threshold-formula
    where: Theorem 4.1
    says: the value α* at which R₀ = 1
    quantity: threshold.alpha
    printed: >-
      mu*(beta + mu)*(mu*(gamma + delta + mu) + omega*(mu + delta))/(Lambda*beta*(mu + omega))
    verdict: reproduced
  - id: threshold-value
    where: section 4.2
    says: α* at the values of Table 2
    quantity: threshold.alpha
    printed: 4.1902e-9
    verdict: reproduced
  - id: jacobian-critical
    where: proof of Theorem 4.1
    says: the Jacobian at α*
    printed:
      - [-mu, 0, -alpha*Lambda/mu, 0]
      - [0, -(beta + mu), alpha*Lambda/mu, 0]
      - [0, beta, -(gamma + theta + mu), omega]
      - [0, 0, gamma, -(mu + omega)]
    verdict: misprint
    reason: θ stands for δ.
  - id: vector-w
    where: proof of Theorem 4.1
    says: the right null vector w, for w₃ = 1
    printed: [-alpha*Lambda/mu^2, alpha*Lambda/(mu*(beta + mu)), 1, gamma/(mu + omega)]
    verdict: reproduced
  - id: vector-v
    where: proof of Theorem 4.1
    says: the left null vector v, for v₃ = 1
    printed: [0, beta/(beta + mu), 1, omega/(mu + omega)]
    verdict: reproduced
  - id: vector-scale
    where: proof of Theorem 4.1
    says: the product v₃w₃ that makes v·w = 1
    printed: >-
      mu*(beta + mu)^2*(mu + omega)^2/(alpha*beta*Lambda*(omega + mu)^2 + mu*(mu + beta)^2*(mu +
      omega)^2 + omega*gamma*mu*(mu + beta)^2)
    verdict: reproduced
  - id: coefficient-b
    where: proof of Theorem 4.1
    says: the coefficient b, for v₃ = w₃ = 1
    printed: alpha*Lambda*beta/(mu*(beta + mu))
    verdict: misprint
    reason: A stray factor α*. The sign is right.
  - id: coefficient-a-kept
    where: proof of Theorem 4.1
    says: the term of a that comes from infection, for w₃ = 1
    printed: -2*alpha^3*Lambda^2*v2/mu^3
    verdict: misprint
    reason: A stray factor α*Λ/μ. The sign is right.
  - id: coefficient-a
    where: proof of Theorem 4.1
    says: a is negative
    verdict: refuted
  - id: direction
    where: Theorem 4.1, Figure 6 and abstract
    says: the direction of the bifurcation at R₀ = 1
    quantity: bifurcation.alpha
    printed: forward
    verdict: refuted
  - id: below-threshold
    where: section 4.2
    says: lowering α below α* stops TB
    verdict: refuted
  - id: dies-out
    where: abstract and section 4.2
    says: for R₀ < 1 the disease dies out from any start
    verdict: refuted
  - id: lyapunov-terms
    where: proof of Theorem 3.4
    says: 1 − I/I*, 1 − R/R*, 1 − RI*/(R*I) and 1 − R*/R are never positive
    verdict: refuted
  - id: lyapunov
    where: proof of Theorem 3.4
    says: dL/dt ≤ 0 everywhere
    verdict: refuted
  - id: global
    where: Theorem 3.4 and abstract
    says: the endemic point is globally stable whenever R₀ > 1
    verdict: refuted
  - id: global-table
    where: section 4.1
    says: the endemic point is globally stable at the values of Table 2
    verdict: not-checkable
    reason: >-
      The proof fails, and we have neither another proof nor a counterexample at these values.
  - id: point-s
    where: section 4.1
    says: S at the endemic point
    quantity: endemic.S
    printed: 3.1521
    verdict: misprint
  - id: point-e
    where: section 4.1
    says: E at the endemic point
    quantity: endemic.E
    printed: 5.3776
    verdict: misprint
  - id: point-i
    where: section 4.1
    says: I at the endemic point
    quantity: endemic.I
    printed: 2.6232
    verdict: misprint
  - id: point-r
    where: section 4.1
    says: R at the endemic point
    quantity: endemic.R
    printed: 141.63
    verdict: reproduced
  - id: point-stable
    where: section 4.1
    says: the endemic point is locally stable
    quantity: stable.endemic
    printed: stable
    verdict: reproduced
  - id: point-free
    where: section 4.2
    says: S at the disease-free point
    quantity: disease_free.S
    printed: 8.9174
    verdict: misprint
  - id: starts
    where: Figures 3 to 5
    says: four trajectories from different starts
    verdict: not-checkable
    reason: The starts are not printed.
  - id: index-mu
    where: Table 3
    says: the sensitivity of R₀ to μ
    quantity: sensitivity.mu
    printed: -2.6090
    verdict: reproduced
  - id: index-delta
    where: Table 3
    says: the sensitivity of R₀ to δ
    quantity: sensitivity.delta
    printed: -0.2880
    verdict: reproduced
  - id: index-gamma
    where: Table 3
    says: the sensitivity of R₀ to γ
    quantity: sensitivity.gamma
    printed: -0.1089
    verdict: reproduced
  - id: index-beta
    where: Table 3
    says: the sensitivity of R₀ to β
    quantity: sensitivity.beta
    printed: 0.9327
    verdict: reproduced
  - id: index-omega
    where: Table 3
    says: the sensitivity of R₀ to ω
    quantity: sensitivity.omega
    printed: 0.0733
    verdict: reproduced
  - id: index-alpha
    where: Table 3
    says: the sensitivity of R₀ to α
    quantity: sensitivity.alpha
    printed: 1
    verdict: reproduced
  - id: signs
    where: sections 4.2 and 5
    says: R₀ always rises with α, β and ω, and falls with μ, δ and γ
    verdict: reproduced
  - id: tenth-alpha
    where: section 4.2
    says: R₀ with α cut by 90%
    quantity: R0
    with: {alpha: 1.0563e-9}
    printed: 0.2520
    verdict: reproduced
  - id: tenth-beta
    where: section 4.2
    says: R₀ with β cut by 90%
    quantity: R0
    with: {beta: 0.00010921}
    printed: 0.2683
    verdict: reproduced
  - id: cuts-end-tb
    where: section 4.2, Figures 4 and 5
    says: either cut ends TB from any start
    verdict: reproduced
  - id: death-rate
    where: section 4.1
    says: μ from a life expectancy of 66 years
    printed: 0.01515
    verdict: reproduced
  - id: recruitment
    where: section 4.1
    says: Λ as μ times the population
    printed: 1.351.000
    verdict: reproduced
  - id: population
    where: section 4.1
    says: the population of West Java in 2011
    printed: 89.174.917
    verdict: not-checkable
    reason: >-
      The paper credits Statistics Indonesia, but our copy lacks the reference. That agency's 2010
      census counted 43.05 million, about half as many.
  - id: fit
    where: section 4.1 and Figure 2
    says: the mean absolute percentage error of the fit
    printed: 8.5974%
    verdict: not-checkable
    reason: The series appears only in Figure 2, which our copy lacks, and the initial state is not given.
