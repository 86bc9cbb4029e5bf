format: 1
title: SEITR with vaccination and treatment
chapter: vaccination
time_unit: year

# The thesis's shorthand.
definitions:
  X: epsilon + psi + mu
  Y: omega + gamma + mu + mu_T
  Z: delta + mu
  theta: b*epsilon*beta*rho + b*epsilon*beta*mu - (mu^2*X*Y + mu*rho*X*Y + sigma*mu*X*Y)

# System (4.1).
equations:
  S: b - beta*S*I - mu*S - sigma*S + rho*V
  E: beta*S*I - (epsilon + psi + mu)*E
  I: epsilon*E + (1 - q)*delta*T - (omega + gamma + mu + mu_T)*I
  T: psi*E + omega*I - (delta + mu)*T
  R: gamma*I + q*delta*T - mu*R
  V: sigma*S - rho*V - mu*V
compartments: {S: susceptible, E: exposed, I: infectious, T: in treatment, R: recovered, V: vaccinated}
infected: [E, I, T]
parameters:
  b: {value: 0.2, meaning: births, unit: per year, source: Table 4.1}
  beta: {value: 0.35, meaning: transmission coefficient, unit: per year, source: Table 4.1}
  epsilon: {value: 0.3, meaning: rate of progression to active TB, unit: per year, source: Table 4.1}
  psi: {value: 0.7, meaning: treatment rate of the exposed, unit: per year, source: Table 4.1}
  omega: {value: 0.55, meaning: treatment rate of the infectious, unit: per year, source: Table 4.1}
  delta: {value: 0.91, meaning: rate of leaving treatment, unit: per year, source: Table 4.1}
  mu: {value: 0.0167, meaning: natural death rate, unit: per year, source: Table 4.1}
  mu_T: {value: 0.3, meaning: death rate from TB, unit: per year, source: Table 4.1}
  gamma: {value: 0.25, meaning: natural recovery rate, unit: per year, source: Table 4.1}
  q: {value: 1, meaning: share of the treated who are cured, range: [0, 1], source: Table 4.1}
  sigma: {value: 0.3, meaning: vaccination rate, unit: per year, source: Table 4.1}
  rho: {value: 0.6, meaning: rate at which the vaccine wanes, unit: per year, source: Table 4.1}
# The text gives S and E; the rest is the book's.
initial: {S: 2, E: 3, I: 2, T: 0, R: 0, V: 0}

variants:
  # The parent model (2.4), after Ramadhan et al. (2018).
  seitr:
    equations:
      S: b - beta*S*I - mu*S
      E: beta*S*I - (epsilon + mu + psi)*E
      I: epsilon*E + (1 - q)*delta*T - (omega + gamma + mu + mu_T)*I
      T: psi*E + omega*I - (delta + mu)*T
      R: gamma*I + q*delta*T - mu*R
    definitions: {}
  # The parent model (2.5), after Mishra and Srivastava (2014). The thesis prints only sigma and rho.
  seiqr-v:
    equations:
      S: Lambda - beta*S*I - (sigma + d)*S + epsilon*R + rho*V
      E: beta*S*I - (gamma + d)*E
      I: gamma*E - (alpha + phi + d + delta)*I
      Q: alpha*I - (eta + d + delta)*Q
      R: phi*I + eta*Q - (epsilon + d)*R
      V: sigma*S - (rho + d)*V
    definitions: {}
    compartments: {S: susceptible, E: exposed, I: infectious, Q: in quarantine, R: recovered, V: vaccinated}
    infected: [E, I, Q]
    parameters:
      Lambda: {value: 0.2, meaning: births, source: the book}
      d: {value: 0.0167, meaning: natural death rate, source: the book}
      beta: {value: 0.35, meaning: transmission coefficient, source: the book}
      gamma: {value: 0.3, meaning: rate of progression to active TB, source: the book}
      alpha: {value: 0.55, meaning: quarantine rate, source: the book}
      phi: {value: 0.25, meaning: recovery rate without quarantine, source: the book}
      eta: {value: 0.91, meaning: recovery rate in quarantine, source: the book}
      delta: {value: 0.3, meaning: death rate from TB, source: the book}
      epsilon: {value: 0.05, meaning: rate at which immunity wanes, source: the book}
      sigma: {value: 0.3, meaning: vaccination rate, source: Table 4.1}
      rho: {value: 0.6, meaning: rate at which the vaccine wanes, source: Table 4.1}
    initial: {S: 2, E: 3, I: 2, Q: 0, R: 0, V: 0}

causes:
  r0-arithmetic: >-
    The value printed for R₀ does not follow from its formula, which is right. No single slip that we
    tried gives its digits.
  lost-rho-sigma: >-
    The determinant loses the product ρσ, which links S and V, so two entries on the diagonal are taken
    for eigenvalues.
  lost-mu: A factor 1/μ is lost in the last step to R*.
  missing-coordinate: V* is left out when the coordinates of the endemic point are listed.
  theta-subtracted: >-
    θ names the whole numerator of E* and I*, but is then subtracted from that numerator's first two
    terms. This turns a negative I* positive.
  other-run: The abstract quotes a number that matches the run without vaccine, at a later time.
  susceptible-wording: >-
    One sentence has the susceptible falling as TB disappears, where the thesis's own runs have them
    rising.

claims:
  - id: simplified
    where: (4.2)
    says: the system when every treated patient is cured (q = 1)
    with: {q: 1}
    printed:
      - b - beta*S*I - mu*S - sigma*S + rho*V
      - beta*S*I - X*E
      - epsilon*E - Y*I
      - psi*E + omega*I - Z*T
      - gamma*I + delta*T - mu*R
      - sigma*S - rho*V - mu*V
    verdict: reproduced
  - id: free-s
    where: section 4.1.1
    says: S at the disease-free point
    quantity: disease_free.S
    printed: b*(rho + mu)/(mu*(mu + rho + sigma))
    verdict: reproduced
  - id: free-v
    where: section 4.1.1
    says: V at the disease-free point
    quantity: disease_free.V
    printed: sigma*b/(mu*(mu + rho + sigma))
    verdict: reproduced
  - id: ngm-f
    where: section 4.1.3
    says: the matrix F of new infections
    quantity: F
    with: {q: 1}
    printed: [[0, beta*b*(rho + mu)/(mu*(mu + rho + sigma))], [0, 0]]
    verdict: reproduced
  - id: ngm-v
    where: section 4.1.3
    says: the matrix V of transitions, for q = 1
    quantity: V
    with: {q: 1}
    printed: [[X, 0], [-epsilon, Y]]
    verdict: reproduced
  - id: r0-formula
    where: section 4.1.3
    says: the formula for R₀, for q = 1
    quantity: R0
    with: {q: 1}
    printed: beta*b*epsilon*(rho + mu)/(mu*X*Y*(mu + rho + sigma))
    verdict: reproduced
  - id: x-value
    where: section 4.1.3
    says: the value of X, the rate of leaving the exposed class
    quantity: disease_free.X
    printed: 1.0167
    verdict: reproduced
  - id: y-value
    where: section 4.1.3
    says: the value of Y, the rate of leaving the infectious class
    quantity: disease_free.Y
    printed: 1.1167
    verdict: reproduced
  - id: r0-value
    where: sections 4.1.3 and 5.1
    says: R₀ at the values of Table 4.1
    quantity: R0
    printed: 0.00015935377
    verdict: misprint
    cause: r0-arithmetic
  - id: jacobian
    where: section 4.1.2
    says: the Jacobian at a general state
    quantity: jacobian
    with: {q: 1}
    printed:
      - [-beta*I - mu - sigma, 0, -beta*S, 0, 0, rho]
      - [beta*I, -X, beta*S, 0, 0, 0]
      - [0, epsilon, -Y, 0, 0, 0]
      - [0, psi, omega, -Z, 0, 0]
      - [0, 0, gamma, delta, -mu, 0]
      - [sigma, 0, 0, 0, 0, -rho - mu]
    verdict: reproduced
  - id: eigenvalue-1
    where: section 4.1.2
    says: the eigenvalue λ₁ at the disease-free point
    quantity: eigenvalues.disease_free
    with: {q: 1}
    printed: [-rho - mu]
    verdict: misprint
    cause: lost-rho-sigma
  - id: eigenvalue-2
    where: section 4.1.2
    says: the eigenvalue λ₂ at the disease-free point
    quantity: eigenvalues.disease_free
    with: {q: 1}
    printed: [-mu]
    verdict: reproduced
  - id: eigenvalue-3
    where: section 4.1.2
    says: the eigenvalue λ₃ at the disease-free point
    quantity: eigenvalues.disease_free
    with: {q: 1}
    printed: [-Z]
    verdict: reproduced
  - id: eigenvalue-4
    where: section 4.1.2
    says: the eigenvalue λ₄ at the disease-free point
    quantity: eigenvalues.disease_free
    with: {q: 1}
    printed: [-mu - sigma]
    verdict: misprint
    cause: lost-rho-sigma
    reason: >-
      No eigenvalue equals −μ − σ, and the nearest one comes from the equations of E and I. All are
      negative, so the point is still stable.
  - id: quadratic-1
    where: section 4.1.2
    says: the coefficient a₁ of the quadratic at the disease-free point
    printed: X + Y
    verdict: reproduced
  - id: quadratic-2
    where: section 4.1.2
    says: the coefficient a₂ of the quadratic at the disease-free point
    printed: X*Y - beta*b*epsilon*(rho + mu)/(mu*(mu + rho + sigma))
    verdict: reproduced
  - id: table-2-a1
    where: Table 4.2
    says: the value of a₁ in the Routh table of the disease-free point
    printed: 2.1334
    verdict: reproduced
  - id: table-2-a2
    where: Table 4.2
    says: the value of a₂ in the Routh table of the disease-free point
    printed: 0.28938945
    verdict: reproduced
  - id: free-stable
    where: section 4.1.2
    says: the disease-free point is stable at the values of Table 4.1
    quantity: stable.disease_free
    printed: stable
    verdict: reproduced
  - id: dies-out
    where: sections 4.1.3 and 5.1
    says: for R₀ < 1, TB dies out
    quantity: global.disease_free
    with: {q: 1}
    when: R0 < 1
    printed: stable
    verdict: reproduced
  - id: endemic-s
    where: section 4.1.1
    says: S at the endemic point, as derived
    quantity: endemic.S
    with: {q: 1}
    printed: X*Y/(beta*epsilon)
    verdict: reproduced
  - id: endemic-v
    where: section 4.1.1
    says: V at the endemic point, as derived
    quantity: endemic.V
    with: {q: 1}
    printed: sigma*X*Y/(beta*epsilon*(rho + mu))
    verdict: reproduced
  - id: endemic-e
    where: section 4.1.1
    says: E at the endemic point, as derived
    quantity: endemic.E
    with: {q: 1}
    printed: theta/(X*beta*epsilon*(rho + mu))
    verdict: reproduced
  - id: endemic-i
    where: section 4.1.1
    says: I at the endemic point, as derived
    quantity: endemic.I
    with: {q: 1}
    printed: theta/(X*Y*beta*(rho + mu))
    verdict: reproduced
  - id: endemic-t
    where: section 4.1.1
    says: T at the endemic point, as derived
    quantity: endemic.T
    with: {q: 1}
    printed: theta*(psi*Y + omega*epsilon)/(X*Y*beta*epsilon*(mu + rho)*Z)
    verdict: reproduced
  - id: endemic-r
    where: section 4.1.1
    says: R at the endemic point, as derived
    quantity: endemic.R
    with: {q: 1}
    printed: >-
      theta*(gamma*epsilon*Z + delta*Y*psi + delta*omega*epsilon)/(X*Y*beta*epsilon*(rho + mu)*Z)
    verdict: misprint
    cause: lost-mu
  - id: tuple-length
    where: sections 4.1.1 and 5.1
    says: the number of coordinates listed for the endemic point
    printed: 5
    verdict: misprint
    cause: missing-coordinate
  - id: tuple-e
    where: sections 4.1.1 and 5.1
    says: E as listed among the coordinates of the endemic point
    quantity: endemic.E
    with: {q: 1}
    printed: (b*epsilon*beta*rho + b*epsilon*beta*mu - theta)/(X*beta*epsilon*(rho + mu))
    verdict: misprint
    cause: theta-subtracted
  - id: tuple-i
    where: sections 4.1.1 and 5.1
    says: I as listed among the coordinates of the endemic point
    quantity: endemic.I
    with: {q: 1}
    printed: (b*epsilon*beta*rho + b*epsilon*beta*mu - theta)/(X*Y*beta*(rho + mu))
    verdict: misprint
    cause: theta-subtracted
  - id: eigenvalue-endemic
    where: section 4.1.2
    says: the eigenvalue λ₁ at the endemic point
    quantity: eigenvalues.endemic
    with: {q: 1}
    printed: [-rho - mu]
    verdict: misprint
    cause: lost-rho-sigma
  - id: table-3-a1
    where: Table 4.3
    says: the value of a₁ in the Routh table of the endemic point
    printed: -2.474923885
    verdict: misprint
    cause: theta-subtracted
  - id: table-3-a2
    where: Table 4.3
    says: the value of a₂ in the Routh table of the endemic point
    printed: -0.728607056
    verdict: misprint
    cause: theta-subtracted
  - id: table-3-a3
    where: Table 4.3
    says: the value of a₃ in the Routh table of the endemic point
    printed: -0.02818377
    verdict: refuted
    cause: theta-subtracted
    reason: The test needs a negative value here, so the positive one shows that the point is unstable.
  - id: table-3-b1
    where: Table 4.3
    says: the value of b₁ in the Routh table of the endemic point
    printed: -0.7172193241
    verdict: misprint
    cause: theta-subtracted
  - id: routh-example
    where: Table 2.2
    says: the value of b₁ in the worked example of a Routh table
    printed: -0.7172
    verdict: reproduced
  - id: endemic-stable
    where: sections 4.1.2 and 5.1, abstract
    says: the endemic point is stable at the values of Table 4.1
    quantity: stable.endemic
    printed: stable
    verdict: refuted
    cause: theta-subtracted
    reason: The only solution with I ≠ 0 has negative populations, and a positive eigenvalue.
  - id: figure-2
    where: Figure 4.2
    says: S at t = 200 without vaccine
    quantity: value.S
    with: {sigma: 0}
    at: 200
    printed: 11
    within: 1
    verdict: reproduced
  - id: figure-3
    where: Figure 4.3
    says: S at t = 200 with the vaccination rate σ = 0.3
    quantity: value.S
    at: 200
    printed: 8
    within: 1
    verdict: reproduced
  - id: high-coverage
    where: section 4.2
    says: the level that S reaches with the vaccination rate σ = 0.8
    printed: 3
    verdict: not-checkable
    reason: >-
      S passes this level on its way to a higher one, and our copy gives no time. The thesis's Maple
      script, which our copy lacks, may give it.
  - id: abstract-s
    where: abstract
    says: S after 20 years with the vaccination rate σ = 0.3
    quantity: value.S
    at: 20
    printed: 11
    within: 1
    verdict: misprint
    cause: other-run
    reason: >-
      If V starts empty, too few are born in 20 years for S to rise so far. At t = 200, the thesis's
      Figure 4.2 has this number, and its Figure 4.3, with the vaccine, about 8.
  - id: susceptible-fall
    where: section 4.1.2
    says: as TB disappears, the susceptible become fewer
    verdict: misprint
    cause: susceptible-wording
    reason: They fall only in the first years, and then births replace them.
  - id: vaccine-slows
    where: sections 4.2 and 5.1
    says: more vaccination slows the rise of the susceptible
    verdict: reproduced
  - id: figure-4
    where: Figure 4.4 and abstract
    says: E at t = 10 when the exposed are treated (ψ = 0.7)
    quantity: value.E
    at: 10
    printed: 0
    within: 0.1
    verdict: reproduced
  - id: first-rise
    where: Figure 4.5
    says: when the exposed are not treated (ψ = 0), E rises at first
    verdict: not-checkable
    reason: This depends on the initial state, which our copy does not give in full.
  - id: figure-5
    where: Figure 4.5
    says: E at t = 30 when the exposed are not treated (ψ = 0)
    quantity: value.E
    with: {psi: 0}
    at: 30
    printed: 0
    within: 0.1
    verdict: reproduced
  - id: keeps-falling
    where: Figure 4.5
    says: when the exposed are not treated (ψ = 0), E keeps falling from its peak until t = 30
    verdict: reproduced
  - id: treatment-speeds
    where: sections 4.2 and 5.1
    says: treating the exposed speeds their fall
    verdict: reproduced
