format: 1
title: SEIR with constant immigration
chapter: immigration

# System (3.1.2). The thesis gives no values; all of them are the book's.
definitions:
  delta: 1 + gamma
  omega: 1 + k + alpha
  B: beta1*omega + beta2*gamma + beta3*k*gamma  # the book's shorthand
  sigma: c*B - delta*omega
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

variants:
  # System (3.1.1), before time is rescaled.
  original:
    equations:
      S: (1 - p)*A - beta10*S*E - beta20*S*I - beta30*S*R - mu*S
      E: p*A + beta10*S*E + beta20*S*I + beta30*S*R - gamma0*E - mu*E
      I: gamma0*E - k0*I - alpha0*I - mu*I
      R: k0*I - mu*R
    parameters: {A: 0.2, p: 0.1, mu: 0.02, beta10: 0.006, beta20: 0.004, beta30: 0.002, gamma0: 0.04, k0: 0.02, alpha0: 0.01}
  # System (3.1.4), with N in place of S.
  reduced:
    definitions:  # (3.3.2.1) and (3.3.2.2)
      X: delta*omega/B
      Y: beta1*E + beta2*I + beta3*R
    equations:
      E: p*c + (beta1*E + beta2*I + beta3*R)*(N - E - I - R) - delta*E
      I: gamma*E - omega*I
      R: k*I - R
      N: c - N - alpha*I
    compartments: {E: exposed, I: infectious, R: recovered, N: everyone}
    initial: {E: 0, I: 0.1, R: 0, N: 10}

causes:
  exposed-wording: The text says that the exposed cannot transmit, but in the equations they do.
  deaths-wording: >-
    One sentence sends deaths from the disease to the recovered class, but the equations remove them.
  root-copied: A step toward the endemic root loses δω and gains a γ. The final result is right.
  lost-gamma: A division by γ is lost when the terms of S* are collected.
  hurwitz-row: >-
    One row of a Hurwitz matrix has wrong subscripts in our copy, possibly from its machine-recognised
    text.
  leading-sign: >-
    The Routh-Hurwitz test is applied to a cubic whose leading coefficient is −1, so the condition R₀
    < 1 never appears.
  stray-delta: >-
    One intermediate step has an extra δ in our copy, possibly from its machine-recognised text.
  lost-y: One entry of the Jacobian at the endemic point loses a term −Y, which the expansion restores.
  sign-in-working: >-
    The term Yαγ takes the wrong sign in an intermediate step, and the right one again in the result.
  coefficient-copied: >-
    A correct coefficient is miscopied into the last step of the proof of Theorem 3.3.2.
copy_faults: [hurwitz-row, stray-delta]

claims:
  - id: exposed-harmless
    where: notation and section 1.3
    says: the exposed cannot transmit
    verdict: misprint
    cause: exposed-wording
  - id: deaths-recover
    where: section 3.1
    says: deaths from the disease, α₀I, enter the recovered class
    verdict: misprint
    cause: deaths-wording
  - id: rescaled
    where: (3.1.2)
    says: the system in rescaled time
    printed:
      - (1 - p)*c - beta1*S*E - beta2*S*I - beta3*S*R - S
      - p*c + beta1*S*E + beta2*S*I + beta3*S*R - gamma*E - E
      - gamma*E - k*I - alpha*I - I
      - k*I - R
    verdict: reproduced
  - id: total-rate
    where: (3.1.3)
    says: the rate of change of the whole population
    printed: c - N - alpha*I
    verdict: reproduced
  - id: reduced
    where: (3.1.4)
    says: the system with the total N in place of S
    printed:
      - p*c + (beta1*E + beta2*I + beta3*R)*(N - E - I - R) - delta*E
      - gamma*E - omega*I
      - k*I - R
      - c - N - alpha*I
    verdict: reproduced
  - id: identity
    where: (3.2.4)
    says: the sum αγ + ω + γ + kγ, written as a product
    printed: delta*omega
    verdict: reproduced
  - id: quadratic
    where: (3.2.5)
    says: the quadratic for I at equilibrium
    quantity: polynomial.I
    printed: [B*delta*omega, gamma*(delta*omega - c*B), -gamma^2*p*c]
    verdict: reproduced
  - id: free-n
    where: section 3.2
    says: the total N at the disease-free point, for p = 0
    variant: reduced
    quantity: disease_free.N
    with: {p: 0}
    printed: c
    verdict: reproduced
  - id: root-closed
    where: (3.2.7)
    says: I at the endemic point, when no immigrant is exposed
    quantity: endemic.I
    with: {p: 0}
    printed: gamma*(c*B - delta*omega)/(delta*omega*B)
    verdict: reproduced
  - id: root-working
    where: between (3.2.9) and (3.2.10)
    says: an intermediate formula for I at the endemic point
    quantity: endemic.I
    printed: gamma*sigma/(2*B) + gamma*sqrt(sigma^2 + 4*gamma*p*c*delta*omega*B)/(2*B)
    verdict: misprint
    cause: root-copied
  - id: endemic-i
    where: (3.2.10)
    says: I at the endemic point, when some immigrants are exposed
    quantity: endemic.I
    printed: (gamma*sigma + gamma*sqrt(sigma^2 + 4*p*c*delta*omega*B))/(2*delta*omega*B)
    verdict: reproduced
  - id: endemic-e
    where: (3.2.11)
    says: E at the endemic point, when some immigrants are exposed
    quantity: endemic.E
    printed: >-
      omega*(gamma*sigma + gamma*sqrt(sigma^2 + 4*p*c*delta*omega*B))/(2*delta*omega*gamma*B)
    verdict: reproduced
  - id: endemic-r
    where: (3.2.12)
    says: R at the endemic point, when some immigrants are exposed
    quantity: endemic.R
    printed: k*(gamma*sigma + gamma*sqrt(sigma^2 + 4*p*c*delta*omega*B))/(2*delta*omega*B)
    verdict: reproduced
  - id: endemic-n
    where: (3.2.13)
    says: the total N at the endemic point, when some immigrants are exposed
    variant: reduced
    quantity: endemic.N
    printed: c - alpha*(gamma*sigma + gamma*sqrt(sigma^2 + 4*p*c*delta*omega*B))/(2*delta*omega*B)
    verdict: reproduced
  - id: endemic-s
    where: after (3.2.13)
    says: S at the endemic point, when some immigrants are exposed
    quantity: endemic.S
    printed: >-
      c - (alpha + omega + 1 + k)*(gamma*sigma + gamma*sqrt(sigma^2 +
      4*p*c*delta*omega*B))/(2*delta*omega*B)
    verdict: misprint
    cause: lost-gamma
    reason: The first bracket needs ω/γ in place of ω. The thesis does not use this formula again.
  - id: always-endemic
    where: conclusion 2
    says: there is one endemic point whenever some immigrants are exposed
    quantity: count.endemic
    when: p > 0
    printed: 1
    verdict: reproduced
  - id: hurwitz-matrix
    where: Theorem 2.3.5
    says: the third matrix of the Routh-Hurwitz test
    printed: [[a1, a2, a3], [1, a2, a4], [0, a1, a3]]
    verdict: misprint
    cause: hurwitz-row
    reason: This may be a fault of our copy, since the general matrix beside it starts correctly.
  - id: first-row
    where: proof of Theorem 3.3.1
    says: the Jacobian at a general state
    variant: reduced
    quantity: jacobian
    printed:
      - - beta1*(N - I - R) - (2*beta1*E + beta2*I + beta3*R) - delta
        - beta2*(N - E - R) - (beta1*E + 2*beta2*I + beta3*R)
        - beta3*(N - E - I) - (beta1*E + beta2*I + 2*beta3*R)
        - beta1*E + beta2*I + beta3*R
      - [gamma, -omega, 0, 0]
      - [0, k, -1, 0]
      - [0, -alpha, 0, -1]
    verdict: reproduced
  - id: jacobian-free
    where: proof of Theorem 3.3.1
    says: the Jacobian at the disease-free point
    variant: reduced
    quantity: jacobian.disease_free
    with: {p: 0}
    printed:
      - [beta1*c - delta, beta2*c, beta3*c, 0]
      - [gamma, -omega, 0, 0]
      - [0, k, -1, 0]
      - [0, -alpha, 0, -1]
    verdict: reproduced
  - id: cubic-free
    where: after (3.3.1.4)
    says: the characteristic cubic at the disease-free point, with leading coefficient −1
    variant: reduced
    quantity: characteristic.disease_free
    with: {p: 0}
    printed:
      - -1
      - beta1*c - (1 + omega + delta)
      - (omega*beta1 + beta1 + gamma*beta2)*c - (omega + delta + delta*omega)
      - B*c - delta*omega
    verdict: reproduced
  - id: positive-coefficients
    where: proof of Theorem 3.3.1
    says: >-
      the disease-free point is stable because its cubic, after the leading −1, has positive
      coefficients
    quantity: stable.disease_free
    with: {p: 0}
    when:
      - beta1*c > 1 + omega + delta
      - (omega*beta1 + beta1 + gamma*beta2)*c > omega + delta + delta*omega
      - B*c > delta*omega
    printed: stable
    verdict: refuted
    cause: leading-sign
  - id: free-stable
    where: Theorem 3.3.1
    says: when no immigrant is exposed, the disease-free point is always stable
    quantity: stable.disease_free
    with: {p: 0, c: 10}
    printed: stable
    verdict: refuted
    cause: leading-sign
  - id: no-infection
    where: conclusion 1
    says: when no immigrant is exposed, nobody is infected, so there is no endemic point
    quantity: count.endemic
    with: {p: 0}
    printed: none
    verdict: refuted
    cause: leading-sign
  - id: inflow
    where: conclusion 1
    says: the inflow of susceptibles when no immigrant is exposed
    printed: A/mu
    verdict: reproduced
    reason: That is the inflow in rescaled time. In the original time it is A.
  - id: first-row-endemic
    where: proof of Theorem 3.3.2
    says: the Jacobian at the endemic point
    variant: reduced
    quantity: jacobian.endemic
    printed:
      - - beta1*(N - E - I - R) - (beta1*E + beta2*I + beta3*R) - delta
        - beta2*(N - E - I - R) - (beta1*E + beta2*I + beta3*R)
        - beta3*(N - E - I - R) - (beta1*E + beta2*I + beta3*R)
        - beta1*E + beta2*I + beta3*R
      - [gamma, -omega, 0, 0]
      - [0, k, -1, 0]
      - [0, -alpha, 0, -1]
    verdict: reproduced
  - id: x-working
    where: before (3.3.2.1)
    says: an intermediate formula for the ratio X = δE*/Y at the endemic point
    printed: delta*(omega/gamma)*I/(beta1*delta*(omega/gamma)*I + beta2*I + beta3*k*I)
    verdict: misprint
    cause: stray-delta
    reason: This may be a fault of our copy, since the next line is right.
  - id: x
    where: (3.3.2.1)
    says: the ratio X = δE*/Y at the endemic point
    printed: delta*omega/B
    verdict: reproduced
  - id: jacobian-endemic
    where: after (3.3.2.2)
    says: the Jacobian at the endemic point, written with X and Y
    variant: reduced
    quantity: jacobian.endemic
    printed:
      - [(X - p*c/Y)*beta1 - Y - delta, (X - p*c/Y)*beta2 - Y, (X - p*c/Y)*beta3, Y]
      - [gamma, -omega, 0, 0]
      - [0, k, -1, 0]
      - [0, -alpha, 0, -1]
    verdict: misprint
    cause: lost-y
    reason: The boxed entry of ours equals the printed one minus Y.
  - id: constant-working
    where: (3.3.2.3) and (3.3.2.4)
    says: an intermediate formula for the constant term of the cubic at the endemic point
    printed: >-
      -((X - p*c/Y)*beta1*omega - Y*omega - delta*omega + gamma*(X - p*c/Y)*beta2 - gamma*Y + (X -
      p*c/Y)*gamma*k*beta3 - Y*gamma*k + Y*alpha*gamma)
    verdict: misprint
    cause: sign-in-working
  - id: final-2
    where: proof of Theorem 3.3.2
    says: the coefficient of x² in the cubic at the endemic point
    printed: 1 + omega + Y + p*c*beta1/Y + delta*(gamma*beta2 + gamma*k*beta3)/B
    verdict: reproduced
  - id: final-1
    where: proof of Theorem 3.3.2
    says: the coefficient of x in the cubic at the endemic point
    printed: >-
      omega + Y*(delta + omega) + p*c*beta1*(omega + 1)/Y + gamma*p*c*beta2/Y + gamma*delta*(beta2
      + k*(omega + 1)*beta3)/B
    verdict: reproduced
  - id: final-0
    where: proof of Theorem 3.3.2
    says: the constant term of the cubic at the endemic point
    printed: Y*omega*delta + omega*p*c*beta1/Y + gamma*p*c*beta2/Y + gamma*k*p*c*beta3/Y
    verdict: reproduced
  - id: product
    where: end of the proof of Theorem 3.3.2
    says: the coefficient of x at the endemic point, as copied into the last step of the proof
    printed: >-
      omega + Y*delta*omega + p*c*beta1*(omega + 1)/Y + gamma*p*c*beta2/Y + delta*gamma*(beta2 +
      (omega + 1)*beta3)/B
    verdict: misprint
    cause: coefficient-copied
    reason: The argument works with the correct coefficient.
  - id: endemic-stable
    where: Theorem 3.3.2
    says: when some immigrants are exposed, the endemic point is locally stable
    quantity: stable.endemic
    when: p > 0
    printed: stable
    verdict: reproduced
    reason: >-
      The thesis defines stability for every start, but its proof concerns only nearby starts, and so
      does our verdict.
