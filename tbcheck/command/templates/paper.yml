# Replace this example with what your paper prints, then run: tbcore check PAPER_NAME.yml
format: 1
title: SEIR with standard incidence

# Optional shorthand for the equations and the claims.
definitions:
  N: S + E + I + R

# Each compartment and its derivative. βSI/N and LaTeX, such as \frac{\beta S I}{N}, are read too.
# An intervention may use min, max and step(t - t0).
equations:
  S: Lambda - beta*S*I/N - mu*S
  E: beta*S*I/N - (kappa + mu)*E
  I: kappa*E - (gamma + mu)*I
  R: gamma*I - mu*R

# The compartments that carry the infection.
infected: [E, I]

# Copy each value digit for digit: 0.60 says more than 0.6.
parameters:
  Lambda: {value: 20, meaning: births}
  mu: {value: 0.02, meaning: natural death rate}
  beta: {value: 0.60, meaning: transmission rate}
  kappa: {value: 0.1, meaning: rate of progression}
  gamma: {value: 0.2, meaning: recovery rate}

initial: {S: 990, E: 0, I: 10, R: 0}

# With no births or deaths, also give the state before the disease:
# disease_free: {S: 1000}

# What the paper assumes throughout. A proof may use it, and a counterexample must respect it:
# assume: [mu < gamma, 0 < kappa <= 1]

# The quantities. X is a compartment or definition, p a parameter, POINT disease_free or endemic.
#   R0, R0.X, sensitivity.p, threshold.p, F, V, next_generation
#   disease_free.X, endemic.X, count.endemic, polynomial.X, bifurcation.p, fold.p, hopf.p
#   stable.POINT, jacobian, jacobian.POINT, eigenvalues.POINT, characteristic.POINT
#   value.X (with at: 10), peak.X, peak_time.X, final.X
#   positive, bound.X, global.POINT, lyapunov.POINT
claims:
  - id: r0-formula
    where: section 3
    says: the formula for R0
    quantity: R0
    printed: beta*kappa/((kappa + mu)*(gamma + mu))

  - id: r0
    where: section 4
    says: R0 when transmission is halved
    quantity: R0
    with: {beta: 0.30}
    printed: 1.1364
    # Optional: reproduced, misprint, refuted or not-checkable. Once recorded, it is enforced.
    verdict: reproduced

  - id: endemic-stable
    where: section 4
    says: the endemic point is stable
    quantity: stable.endemic
    printed: stable

  # A theorem is about all parameters that meet its `when`:
  # - {id: theorem-1, quantity: global.disease_free, when: R0 < 1, printed: stable}

  # In a printed table, parameters set the row and quantities are checked:
  # - id: table-2
  #   table:
  #     columns: [beta, R0, endemic.S]
  #     rows: [[0.3, 1.136, 880.0], [0.6, 2.273, 440.0]]

  # Anything else has no quantity, and PAPER_NAME.md computes it. For example:
  # - id: fewest
  #   says: the smallest number of susceptible people
  #   printed: 342
