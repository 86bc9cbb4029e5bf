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

variants:
  # System (1), with the flows of the Jacobian.
  no-therapy:
    equations:
      S: Lambda - lambda*S - mu*S
      E: lambda*(f*S + delta2*R) - (k + mu + delta1*lambda)*E
      I: (1 - f)*lambda*S + (k + delta1*lambda)*E - (mu + d + p)*I + q*R
      R: p*I - (mu + q)*R - delta2*lambda*R
  # The paper's threshold number counts those who may fall ill later: the exposed and the recovered.
  threshold-number:
    definitions:
      D: mu + d + p + r0 - (1 - f)*beta*c
      R_T: q*(p + r0)/((mu + q)*D) + f*beta*c*k/((mu + k)*D)  # formula (7)
    new_infections: &later-cases {E: f*lambda*S, R: (p + r0)*I}
  # The same, with therapy split between new cases and the others, as in the paper's case 2.
  split-therapy:
    new_infections: *later-cases
    parameters: {r0: r1 + r2, r1: 0.4, r2: 0.4}
  # N held at its disease-free value, as in the paper's Jacobian.
  fixed-n:
    definitions: {N: Lambda/mu, lambda: beta*c*I/N}
  # N held at 1, as if the compartments were proportions.
  unit-n:
    definitions: {N: 1, lambda: beta*c*I/N}
  # System (4) exactly as printed.
  as-printed:
    equations:
      S: Lambda - lambda*S - mu*S
      E: lambda*(f*S + delta2*R) - (k + mu + delta1*lambda)*E + delta2*lambda*R
      I: (1 - f)*lambda*S + (k + delta1*lambda)*E - (mu + d + p + r0)*I + q*R
      R: p*I - (mu + q)*R - delta2*lambda*R
  as-printed-fixed-n:
    definitions: {N: Lambda/mu, lambda: beta*c*I/N}
    equations:
      S: Lambda - lambda*S - mu*S
      E: lambda*(f*S + delta2*R) - (k + mu + delta1*lambda)*E + delta2*lambda*R
      I: (1 - f)*lambda*S + (k + delta1*lambda)*E - (mu + d + p + r0)*I + q*R
      R: p*I - (mu + q)*R - delta2*lambda*R

causes:
  doubled-reinfection: >-
    The equation for E counts reinfection of the recovered twice. The paper's Jacobian counts it once.
  lost-cured: >-
    Those whom therapy cures leave I, but the equation for R does not receive them. The paper's
    Jacobian does.
  short-sum: In our copy, the first listing of the total therapy rate lacks two of its sixteen terms.
  minus-for-plus: >-
    Formula (6) for the threshold number has a minus where (3) and (7) correctly have a plus.
  lost-r2: One denominator of formula (9) has lost the therapy rate r₂.
  trace-and-determinant: >-
    The test by trace and determinant, which settles a 2 × 2 matrix, is used on a 4 × 4 one.
  unstated-hypothesis: Theorem 1 leaves out a condition that its proof states.
  lost-denominator: >-
    The printed threshold numbers are those of formula (7) with one factor left out of both
    denominators.
  local-as-global: >-
    A stable disease-free point is taken to rule out endemic TB, but reinfection sustains TB from some
    starts.
copy_faults: [short-sum]

claims:
  - id: jacobian
    where: proof of Theorem 1
    says: the Jacobian at a general state, with N held constant
    variant: fixed-n
    quantity: jacobian
    printed:
      - [-beta*c*I/N - mu, 0, -beta*c*S/N, 0]
      - [f*beta*c*I/N, -delta1*beta*c*I/N - (mu + k), f*beta*c*S/N - delta1*beta*c*E/N + delta2*beta*c*R/N, delta2*beta*c*I/N]
      - [(1 - f)*beta*c*I/N, delta1*beta*c*I/N + k, (1 - f)*beta*c*S/N + delta1*beta*c*E/N - (mu + d + p + r0), q]
      - [0, 0, p + r0 - delta2*beta*c*R/N, -delta2*beta*c*I/N - (mu + q)]
    verdict: reproduced
  - id: exposed-equation
    where: (1) and (4)
    says: the equation for the exposed, E
    printed: lambda*(f*S + delta2*R) - (k + mu + delta1*lambda)*E + delta2*lambda*R
    verdict: misprint
    cause: doubled-reinfection
  - id: recovered-equation
    where: (4)
    says: the equation for the recovered, R, with therapy
    printed: p*I - (mu + q)*R - delta2*lambda*R
    verdict: misprint
    cause: lost-cured
  - id: invariant
    where: (2)
    says: the region where no compartment is negative and N ≤ Λ/μ is invariant
    quantity: bound.N
    when: always
    printed: Λ/μ
    verdict: reproduced
  - id: non-negative
    where: (2)
    says: no compartment becomes negative
    quantity: positive
    when: always
    printed: yes
    verdict: reproduced
  - id: rate-new-cases
    where: case 1
    says: the therapy rate r₁ of new cases
    printed: theta1 + theta2 + alpha1 + alpha2
    verdict: reproduced
  # The paper uses two forms of phi for different rates; chi stands for the second.
  - id: rate-total
    where: after (4)
    says: the total therapy rate r₀, as a sum over the categories of therapy
    printed: >-
      theta1 + theta2 + phi1 + chi2 + omega1 + omega2 + psi_a + psi_b + psi_c + alpha1 + alpha2 +
      alpha3 + alpha4 + alpha5
    verdict: misprint
    cause: short-sum
    reason: >-
      The listing under case 2 has all sixteen, so this may be a fault of our copy. χ stands for the
      paper's second form of phi.
  - id: free-s
    where: (5)
    says: S at the disease-free point
    quantity: disease_free.S
    printed: Lambda/mu
    verdict: reproduced
  - id: jacobian-free
    where: proof of Theorem 1
    says: the Jacobian at the disease-free point
    quantity: jacobian.disease_free
    printed:
      - [-mu, 0, -beta*c, 0]
      - [0, -(mu + k), f*beta*c, 0]
      - [0, k, (1 - f)*beta*c - (mu + d + p + r0), q]
      - [0, 0, p + r0, -(mu + q)]
    verdict: reproduced
  - id: trace
    where: proof of Theorem 1
    says: the trace of the Jacobian at the disease-free point
    printed: -(4*mu + k + d + p + r0 + q - (1 - f)*beta*c)
    verdict: reproduced
  - id: formula-3
    where: (3)
    says: the formula for the threshold number without therapy
    variant: threshold-number
    quantity: R0
    with: {r0: 0}
    printed: ((mu + k)*p*q + k*f*beta*c*(mu + q))/((mu + k)*(mu + q)*(mu + d + p - (1 - f)*beta*c))
    verdict: reproduced
  - id: formula-6
    where: (6)
    says: the formula for the threshold number with therapy, as one fraction
    variant: threshold-number
    quantity: R0
    printed: >-
      (q*(p + r0)*(mu + k) - f*beta*c*k*(mu + q))/((mu + q)*(mu + k)*(mu + d + p + r0 - (1 -
      f)*beta*c))
    verdict: misprint
    cause: minus-for-plus
  - id: formula-7
    where: (7)
    says: the formula for the threshold number with therapy, as two fractions
    variant: threshold-number
    quantity: R0
    printed: >-
      q*(p + r0)/((mu + q)*(mu + d + p + r0 - (1 - f)*beta*c)) + f*beta*c*k/((mu + k)*(mu + d + p
      + r0 - (1 - f)*beta*c))
    verdict: reproduced
  - id: formula-8
    where: (8)
    says: the formula for the threshold number when only new cases get therapy
    variant: split-therapy
    quantity: R0
    with: {r2: 0}
    printed: >-
      q*(p + r1)/((mu + q)*(mu + d + p + r1 - (1 - f)*beta*c)) + f*beta*c*k/((mu + k)*(mu + d + p
      + r1 - (1 - f)*beta*c))
    verdict: reproduced
  - id: formula-9
    where: (9)
    says: the formula for the threshold number when new and old cases get therapy
    variant: split-therapy
    quantity: R0
    printed: >-
      q*(p + r1 + r2)/((mu + q)*(mu + d + p + r1 + r2 - (1 - f)*beta*c)) + f*beta*c*k/((mu +
      k)*(mu + d + p + r1 - (1 - f)*beta*c))
    verdict: misprint
    cause: lost-r2
  - id: theorem-proof
    where: proof of Theorem 1
    says: a negative trace and a positive determinant make the 4 × 4 Jacobian stable
    verdict: misprint
    cause: trace-and-determinant
    reason: The Routh-Hurwitz test completes the proof.
  - id: theorem-conditional
    where: Theorem 1 and its proof
    says: >-
      given (1 − f)βc < μ + d + p + r₀, the disease-free point is stable if the threshold number is
      below 1
    variant: threshold-number
    quantity: stable.disease_free
    when: [D > 0, R_T < 1]
    printed: stable
    verdict: reproduced
  - id: theorem-unstable
    where: Theorem 1
    says: the disease-free point is unstable if the threshold number is above 1
    variant: threshold-number
    quantity: stable.disease_free
    when: R_T > 1
    printed: unstable
    verdict: reproduced
  - id: theorem-as-stated
    where: Theorem 1
    says: the disease-free point is stable whenever the threshold number is below 1
    variant: threshold-number
    quantity: stable.disease_free
    when: [R_T < 1, D < 0]  # the case that the statement allows and the proof leaves out
    printed: stable
    verdict: misprint
    cause: unstated-hypothesis
    reason: The theorem needs (1 − f)βc < μ + d + p + r₀, as its proof says.
  - id: number-0
    where: simulation
    says: the threshold number for r₀ = 0
    variant: threshold-number
    quantity: R0
    with: {r0: 0}
    printed: 0.355935
    verdict: refuted
    cause: lost-denominator
  - id: number-04
    where: simulation
    says: the threshold number for r₀ = 0.4
    variant: threshold-number
    quantity: R0
    with: {r0: 0.4}
    printed: 0.356334
    verdict: misprint
    cause: lost-denominator
  - id: number-08
    where: simulation
    says: the threshold number for r₀ = 0.8
    variant: threshold-number
    quantity: R0
    with: {r0: 0.8}
    printed: 0.356734
    verdict: misprint
    cause: lost-denominator
  - id: number-1
    where: simulation
    says: the threshold number for r₀ = 1
    variant: threshold-number
    quantity: R0
    with: {r0: 1}
    printed: 0.356934
    verdict: misprint
    cause: lost-denominator
  - id: number-rises
    where: simulation and section 5
    says: the threshold number rises with therapy
    verdict: refuted
    cause: lost-denominator
  - id: no-endemic-without
    where: simulation
    says: without therapy, TB cannot spread and become endemic
    quantity: stable.disease_free
    with: {r0: 0}
    printed: stable
    verdict: refuted
    cause: lost-denominator
    reason: A few cases multiply without therapy, under each of our five readings of the equations.
  - id: no-endemic-with
    where: section 2, simulation and section 5
    says: a threshold number below 1 rules out endemic TB
    quantity: count.endemic
    when: R0 < 1
    printed: none
    verdict: refuted
    cause: local-as-global
  - id: no-endemic-forecast
    where: simulation
    says: >-
      with therapy at r₀ = 0.4, the infectious fall to zero from the paper's start, if N is held at Λ/μ
    variant: fixed-n
    quantity: final.I
    with: {r0: 0.4}
    printed: 0
    verdict: reproduced
  - id: no-endemic-forecast-08
    where: simulation
    says: >-
      with therapy at r₀ = 0.8, the infectious fall to zero from the paper's start, if N is held at Λ/μ
    variant: fixed-n
    quantity: final.I
    with: {r0: 0.8}
    printed: 0
    verdict: reproduced
  - id: no-endemic-forecast-1
    where: simulation
    says: with therapy at r₀ = 1, the infectious fall to zero from the paper's start, if N is held at Λ/μ
    variant: fixed-n
    quantity: final.I
    with: {r0: 1}
    printed: 0
    verdict: reproduced
  - id: scheme
    where: simulation
    says: the simulated curves come from the classical Runge-Kutta scheme
    verdict: not-checkable
    reason: Our copy lacks the figures, and its text gives neither the step nor the time span.
  - id: figure-s
    where: Figure 4
    says: the susceptible rise linearly, and alike for every therapy rate
    verdict: reproduced
  - id: figure-e
    where: Figure 5
    says: the exposed rise faster with more therapy
    verdict: reproduced
    reason: >-
      This holds only if N varies, after the first outbreak, and then Figures 4 and 7 fail. With N
      constant those two hold, but therapy slows the rise of the exposed.
  - id: figure-r
    where: Figure 6
    says: the recovered rise faster with more therapy
    verdict: reproduced
  - id: figure-i
    where: Figure 7, abstract and section 5
    says: the infectious fall faster with more therapy
    verdict: reproduced
