format: 1
title: SEIR with relapse and saturating recovery
chapter: pseudo-recovery
time_unit: year

definitions:
  N: S + E + I + R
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
# Our copy gives no initial state; this one is the book's.
initial: {S: 8.8e7, E: 1e6, I: 5e4, R: 0}

causes:
  weak-bound: The proof of Theorem 3.1 draws its conclusion from a bound that is true but too weak.
  relapse-wording: The text puts relapse in F, and the matrix beneath it does not.
  cubic-coefficient: The middle coefficient of the cubic (3.3) has one wrong bracket and one wrong sign.
  lost-mu: A factor μ is lost from a denominator when R₀ is written out.
  quadratic-coefficient: >-
    The middle coefficient of the quadratic (3.5) is wrong and is taken to be negative, which hides two
    endemic points.
  theta-for-delta: One entry of a Jacobian has θ in place of δ.
  factor-in-b: The bifurcation coefficient b gains a factor α*.
  factor-in-a: The infection term of the bifurcation coefficient a gains a factor α*Λ/μ.
  dropped-saturation: >-
    The test for the direction leaves out the second derivative of saturating recovery. With that
    term, the bifurcation is backward.
  local-as-global: The proof shows that a few cases die out, and this is read as extinction from any start.
  lyapunov-signs: >-
    Four brackets in the derivative of the Lyapunov function change sign, but are taken to be never
    positive.
  powers-of-ten: >-
    The equilibria have the right digits, but are printed without their powers of ten. These may be
    on the axes of the figures, which our copy lacks.

claims:
  - id: total-rate
    where: proof of Theorem 3.1
    says: the rate of change of the whole population
    printed: Lambda - mu*N - delta*I
    verdict: reproduced
  - id: total-bound
    where: proof of Theorem 3.1
    says: the bound on N(t) that the proof finds keeps N below Λ/μ
    printed: N0*exp(-mu*t) + Lambda/mu
    verdict: misprint
    cause: weak-bound
    reason: >-
      The printed inequality is true, and so is the theorem. But the right side is above Λ/μ, so the
      theorem does not follow from it.
  - id: invariant
    where: Theorem 3.1
    says: the region where no compartment is negative and N ≤ Λ/μ is invariant
    quantity: bound.N
    when: always
    printed: Lambda/mu
    verdict: reproduced
  - id: non-negative
    where: Theorem 3.1
    says: no compartment becomes negative
    quantity: positive
    when: always
    printed: yes
    verdict: reproduced
  - id: free-s
    where: section 3.2
    says: S at the disease-free point
    quantity: disease_free.S
    printed: Lambda/mu
    verdict: reproduced
  - id: relapse-in-f
    where: section 3.2
    says: relapse is counted in F, the matrix of new infections
    verdict: misprint
    cause: relapse-wording
    reason: >-
      The printed F and R₀ count relapse in V. The sentence may mean only that R is among the infected
      compartments.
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
    quantity: jacobian.disease_free
    printed:
      - [-mu, 0, -alpha*Lambda/mu, 0]
      - [0, -(mu + beta), alpha*Lambda/mu, 0]
      - [0, beta, -(mu + delta + gamma), omega]
      - [0, 0, gamma, -(mu + omega)]
    verdict: reproduced
  - id: cubic-2
    where: (3.3)
    says: the coefficient a₂ of the cubic at the disease-free point
    printed: (mu + omega) + (mu + delta + gamma) + (mu + beta)
    verdict: reproduced
  - id: cubic-1
    where: (3.3)
    says: the coefficient a₁ of the cubic at the disease-free point
    printed: >-
      (mu + beta)*(mu + delta + gamma) + (mu + beta)*(mu + omega) + (mu + delta + gamma)*(delta +
      gamma) - (omega*gamma - beta*alpha*Lambda/mu)
    verdict: misprint
    cause: cubic-coefficient
    reason: The theorem holds with the correct coefficient.
  - id: cubic-0
    where: (3.3)
    says: the coefficient a₀ of the cubic at the disease-free point
    printed: (mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))*(1 - R0)
    verdict: reproduced
  - id: cubic-b
    where: proof of Theorem 3.2
    says: the coefficient a₀ of the cubic at the disease-free point, as written a second time
    printed: >-
      (mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))*(1 - beta*alpha*Lambda*(mu +
      omega)/((mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))))
    verdict: misprint
    cause: lost-mu
    reason: The first version, in (3.3), is right.
  - id: free-stable
    where: Theorem 3.2
    says: the disease-free point is locally stable for R₀ < 1
    quantity: stable.disease_free
    when: R0 < 1
    printed: stable
    verdict: reproduced
  - id: endemic-s
    where: after (3.4)
    says: the endemic S* in terms of I*
    quantity: endemic.S
    printed: Lambda/(mu + alpha*I^*)
    verdict: reproduced
  - id: endemic-e
    where: after (3.4)
    says: the endemic E* in terms of I*
    quantity: endemic.E
    printed: alpha*Lambda*I^*/((mu + beta)*(mu + alpha*I^*))
    verdict: reproduced
  - id: endemic-r
    where: after (3.4)
    says: the endemic R* in terms of I*
    quantity: endemic.R
    printed: gamma*I^*/((1 + theta*I^*)*(mu + omega))
    verdict: reproduced
  - id: quadratic-2
    where: (3.5)
    says: the coefficient a₂ of the quadratic for the endemic I*
    printed: -(mu + omega)*(mu + delta)*(mu + beta)*alpha*theta
    verdict: reproduced
  - id: quadratic-1
    where: (3.5)
    says: the coefficient a₁ of the quadratic for the endemic I*
    printed: >-
      (mu + omega)*beta*alpha*Lambda*theta - (mu + beta)*((mu + omega)*(mu + beta)*(mu + delta +
      gamma) + mu*alpha*gamma)
    verdict: refuted
    cause: quadratic-coefficient
    reason: Near R₀ = 1 the printed formula is negative and the true one positive. Table 1 rests on that sign.
  - id: quadratic-0
    where: (3.5)
    says: the coefficient a₀ of the quadratic for the endemic I*
    printed: (R0 - 1)*mu*(mu + beta)*(mu*(mu + delta + gamma) + omega*(mu + delta))
    verdict: reproduced
  - id: middle-negative
    where: Table 1
    says: the coefficient a₁ of the quadratic for the endemic I* is negative
    verdict: refuted
    cause: quadratic-coefficient
  - id: one-endemic
    where: Theorem 3.3 (1)
    says: there is one endemic point for R₀ > 1
    quantity: count.endemic
    when: R0 > 1
    printed: 1
    verdict: reproduced
  - id: no-endemic
    where: Theorem 3.3 (2)
    says: there is no endemic point for R₀ < 1
    quantity: count.endemic
    when: R0 < 1
    printed: none
    verdict: refuted
    cause: quadratic-coefficient
  - id: threshold-formula
    where: Theorem 4.1
    says: the transmission coefficient α* at which R₀ = 1
    quantity: threshold.alpha
    printed: >-
      mu*(beta + mu)*(mu*(gamma + delta + mu) + omega*(mu + delta))/(Lambda*beta*(mu + omega))
    verdict: reproduced
  - id: threshold-value
    where: section 4.2
    says: the threshold α* at the values of Table 2
    quantity: threshold.alpha
    printed: 4.1902e-9
    verdict: reproduced
  - id: jacobian-critical
    where: proof of Theorem 4.1
    says: the Jacobian at the disease-free point when R₀ = 1
    quantity: jacobian.disease_free
    printed:
      - [-mu, 0, -alpha*Lambda/mu, 0]
      - [0, -(beta + mu), alpha*Lambda/mu, 0]
      - [0, beta, -(gamma + theta + mu), omega]
      - [0, 0, gamma, -(mu + omega)]
    verdict: misprint
    cause: theta-for-delta
  - id: vector-w
    where: proof of Theorem 4.1
    says: the right null vector w of the Jacobian at R₀ = 1, for w₃ = 1
    printed: [-alpha*Lambda/mu^2, alpha*Lambda/(mu*(beta + mu)), 1, gamma/(mu + omega)]
    verdict: reproduced
  - id: vector-v
    where: proof of Theorem 4.1
    says: the left null vector v of the Jacobian at R₀ = 1, for v₃ = 1
    printed: [0, beta/(beta + mu), 1, omega/(mu + omega)]
    verdict: reproduced
  - id: vector-scale
    where: proof of Theorem 4.1
    says: the product v₃w₃ that scales the null vectors to v·w = 1
    printed: >-
      mu*(beta + mu)^2*(mu + omega)^2/(alpha*beta*Lambda*(omega + mu)^2 + mu*(mu + beta)^2*(mu +
      omega)^2 + omega*gamma*mu*(mu + beta)^2)
    verdict: reproduced
  - id: coefficient-b
    where: proof of Theorem 4.1
    says: the bifurcation coefficient b, for v₃ = w₃ = 1
    printed: alpha*Lambda*beta/(mu*(beta + mu))
    verdict: misprint
    cause: factor-in-b
    reason: Its sign is right.
  - id: coefficient-a-kept
    where: proof of Theorem 4.1
    says: the term of the bifurcation coefficient a that comes from infection, for w₃ = 1
    printed: -2*alpha^3*Lambda^2*v2/mu^3
    verdict: misprint
    cause: factor-in-a
    reason: Its sign is right.
  - id: coefficient-a
    where: proof of Theorem 4.1
    says: the bifurcation coefficient a is negative
    verdict: refuted
    cause: dropped-saturation
  - id: direction
    where: Theorem 4.1, Figure 6 and abstract
    says: the direction of the bifurcation at R₀ = 1
    quantity: bifurcation.alpha
    printed: forward
    verdict: refuted
    cause: dropped-saturation
  - id: below-threshold
    where: section 4.2
    says: lowering transmission below its threshold α* stops TB
    quantity: global.disease_free
    when: alpha < mu*(beta + mu)*(mu*(gamma + delta + mu) + omega*(mu + delta))/(Lambda*beta*(mu + omega))
    printed: stable
    verdict: refuted
    cause: dropped-saturation
  - id: dies-out
    where: abstract and section 4.2
    says: for R₀ < 1 the disease dies out from any start
    quantity: global.disease_free
    when: R0 < 1
    printed: stable
    verdict: refuted
    cause: local-as-global
  - id: lyapunov-terms
    where: proof of Theorem 3.4
    says: the Lyapunov proof's brackets 1 − I/I*, 1 − R/R*, 1 − RI*/(R*I) and 1 − R*/R are never positive
    verdict: refuted
    cause: lyapunov-signs
  - id: lyapunov
    where: proof of Theorem 3.4
    says: the Lyapunov function L of the endemic point never increases
    quantity: lyapunov.endemic
    when: R0 > 1
    printed: >-
      (S - S^* - S^* ln(S/S^*)) + (E - E^* - E^* ln(E/E^*)) + (mu + beta)/beta*(I - I^* - I^* ln(I/I^*))
      + omega*(mu + beta)/(beta*(mu + omega))*(R - R^* - R^* ln(R/R^*))
    verdict: refuted
    cause: lyapunov-signs
    reason: V stands for this function L.
  - id: global
    where: Theorem 3.4 and abstract
    says: whenever R₀ > 1, every outbreak settles at the endemic point, which is globally stable
    quantity: global.endemic
    when: R0 > 1
    printed: stable
    verdict: refuted
    cause: lyapunov-signs
  - id: global-table
    where: section 4.1
    says: the endemic point is globally stable at the values of Table 2
    quantity: global.endemic
    printed: stable
    verdict: not-checkable
    reason: >-
      The proof fails, and we have neither another proof nor a counterexample at these values.
  - id: point-s
    where: section 4.1
    says: the value of S at the endemic point
    quantity: endemic.S
    printed: 3.1521
    verdict: misprint
    cause: powers-of-ten
  - id: point-e
    where: section 4.1
    says: the value of E at the endemic point
    quantity: endemic.E
    printed: 5.3776
    verdict: misprint
    cause: powers-of-ten
  - id: point-i
    where: section 4.1
    says: the value of I at the endemic point
    quantity: endemic.I
    printed: 2.6232
    verdict: misprint
    cause: powers-of-ten
  - id: point-r
    where: section 4.1
    says: the value of R at the endemic point
    quantity: endemic.R
    printed: 141.63
    verdict: reproduced
  - id: point-stable
    where: section 4.1
    says: the endemic point is locally stable at the values of Table 2
    quantity: stable.endemic
    printed: stable
    verdict: reproduced
  - id: point-free
    where: section 4.2
    says: the value of S at the disease-free point
    quantity: disease_free.S
    printed: 8.9174
    verdict: misprint
    cause: powers-of-ten
  - id: starts
    where: Figures 3 to 5
    says: the trajectories from four different starts
    verdict: not-checkable
    reason: Our copy lacks the figures, and its text does not give the starts.
  - id: index-mu
    where: Table 3
    says: the sensitivity of R₀ to μ
    quantity: sensitivity.mu
    printed: -2.6090
    verdict: reproduced
    reason: The paper cuts digits off and does not round, which is no error.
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
    says: R₀ with the transmission coefficient α cut by 90%
    quantity: R0
    with: {alpha: 1.0563e-9}
    printed: 0.2520
    verdict: reproduced
  - id: tenth-beta
    where: section 4.2
    says: R₀ with the progression rate β cut by 90%
    quantity: R0
    with: {beta: 0.00010921}
    printed: 0.2683
    verdict: reproduced
  - id: cuts-end-tb
    where: section 4.2 and Figure 4
    says: cutting the transmission coefficient α by 90% ends TB from any start
    quantity: global.disease_free
    with: {alpha: 1.0563e-9}
    printed: stable
    verdict: reproduced
  - id: cuts-end-tb-beta
    where: section 4.2 and Figure 5
    says: cutting the progression rate β by 90% ends TB from any start
    quantity: global.disease_free
    with: {beta: 0.00010921}
    printed: stable
    verdict: reproduced
  - id: death-rate
    where: section 4.1
    says: the death rate μ, from a life expectancy of 66 years
    printed: 0.01515
    verdict: reproduced
  - id: recruitment
    where: section 4.1
    says: the recruitment Λ, as μ times the population
    printed: 1.351.000
    verdict: reproduced
    reason: >-
      The arithmetic is right, but it is no independent check. The printed population is this round Λ
      divided by μ, to all eight digits, so it may have been worked out from Λ.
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
    says: the mean absolute percentage error of the fit to West Java's cases
    printed: 8.5974%
    verdict: not-checkable
    reason: Our copy lacks Figure 2, which holds the series, and its text gives no initial state.
