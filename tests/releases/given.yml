# What releases gave for the bundled papers. Add to it, and never take from it.
# `analyze` has the keys of `analyze --json`. `check` has the claims of `check --json`, grouped by their keys.
# A key that ends in ? was null.
analyze:
  immigration: >-
    R0? disease_free? equilibria[].eigenvalues[][] equilibria[].kind equilibria[].stable
    equilibria[].state.E equilibria[].state.I equilibria[].state.R equilibria[].state.S
    equilibria[].trivial exact global_stability.argument global_stability.point in_proportions
    negative_equilibria[].eigenvalues[][] negative_equilibria[].kind negative_equilibria[].stable
    negative_equilibria[].state.E negative_equilibria[].state.I negative_equilibria[].state.R
    negative_equilibria[].state.S negative_equilibria[].trivial notes[] polynomial.coefficients[]
    polynomial.variable population.entering[].compartment population.entering[].rate
    population.leaving[].compartment population.leaving[].rate warnings[]
  pseudo-recovery: >-
    R0.F[][] R0.V[][] R0.formula R0.infected[] R0.new_infections.E R0.strains[].compartments[]
    R0.strains[].formula R0.strains[].value R0.value disease_free.E disease_free.I disease_free.R
    disease_free.S equilibria[].eigenvalues[][] equilibria[].kind equilibria[].stable
    equilibria[].state.E equilibria[].state.I equilibria[].state.R equilibria[].state.S
    equilibria[].trivial exact global_stability? in_proportions
    negative_equilibria[].eigenvalues[][] negative_equilibria[].kind negative_equilibria[].stable
    negative_equilibria[].state.E negative_equilibria[].state.I negative_equilibria[].state.R
    negative_equilibria[].state.S negative_equilibria[].trivial notes polynomial.coefficients[]
    polynomial.variable population.entering[].compartment population.entering[].rate
    population.leaving[].compartment population.leaving[].rate sensitivity.Lambda sensitivity.alpha
    sensitivity.beta sensitivity.delta sensitivity.gamma sensitivity.mu sensitivity.omega
    sensitivity.theta warnings[]
  therapy: >-
    R0.F[][] R0.V[][] R0.formula R0.infected[] R0.new_infections.E R0.new_infections.I
    R0.strains[].compartments[] R0.strains[].formula R0.strains[].value R0.value disease_free.E
    disease_free.I disease_free.R disease_free.S equilibria[].eigenvalues[][] equilibria[].kind
    equilibria[].stable equilibria[].state.E equilibria[].state.I equilibria[].state.R
    equilibria[].state.S equilibria[].trivial exact global_stability? in_proportions
    negative_equilibria[].eigenvalues[][] negative_equilibria[].kind negative_equilibria[].stable
    negative_equilibria[].state.E negative_equilibria[].state.I negative_equilibria[].state.R
    negative_equilibria[].state.S negative_equilibria[].trivial notes polynomial.coefficients[]
    polynomial.variable population.entering[].compartment population.entering[].rate
    population.leaving[].compartment population.leaving[].rate sensitivity.Lambda sensitivity.beta
    sensitivity.c sensitivity.d sensitivity.delta1 sensitivity.delta2 sensitivity.f sensitivity.k
    sensitivity.mu sensitivity.p sensitivity.q sensitivity.r0 warnings[]
  treatment: >-
    R0.F[][] R0.V[][] R0.formula R0.infected[] R0.new_infections.e R0.strains[].compartments[]
    R0.strains[].formula R0.strains[].value R0.value disease_free.e disease_free.i disease_free.s
    equilibria[].eigenvalues[][] equilibria[].kind equilibria[].stable equilibria[].state.e
    equilibria[].state.i equilibria[].state.s equilibria[].trivial exact global_stability.argument
    global_stability.point in_proportions negative_equilibria notes polynomial.coefficients[]
    polynomial.variable population.entering[].compartment population.entering[].rate
    population.leaving[].compartment population.leaving[].rate sensitivity.alpha sensitivity.beta
    sensitivity.epsilon sensitivity.lambda sensitivity.mu sensitivity.w warnings
  vaccination: >-
    R0.F[][] R0.V[][] R0.formula R0.infected[] R0.new_infections.E R0.strains[].compartments[]
    R0.strains[].formula R0.strains[].value R0.value disease_free.E disease_free.I disease_free.R
    disease_free.S disease_free.T disease_free.V equilibria[].eigenvalues[][] equilibria[].kind
    equilibria[].stable equilibria[].state.E equilibria[].state.I equilibria[].state.R
    equilibria[].state.S equilibria[].state.T equilibria[].state.V equilibria[].trivial exact
    global_stability.argument global_stability.point in_proportions
    negative_equilibria[].eigenvalues[][] negative_equilibria[].kind negative_equilibria[].stable
    negative_equilibria[].state.E negative_equilibria[].state.I negative_equilibria[].state.R
    negative_equilibria[].state.S negative_equilibria[].state.T negative_equilibria[].state.V
    negative_equilibria[].trivial notes polynomial.coefficients[] polynomial.variable
    population.entering[].compartment population.entering[].rate population.leaving[].compartment
    population.leaving[].rate sensitivity.b sensitivity.beta sensitivity.delta sensitivity.epsilon
    sensitivity.gamma sensitivity.mu sensitivity.mu_T sensitivity.omega sensitivity.psi
    sensitivity.q sensitivity.rho sensitivity.sigma warnings[]
check:
  - keys: >-
      agrees cause computed explanation? flips_conclusion id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      immigration/exposed-harmless immigration/deaths-recover immigration/free-stable
      immigration/no-infection pseudo-recovery/total-bound pseudo-recovery/middle-negative
      pseudo-recovery/coefficient-a pseudo-recovery/direction pseudo-recovery/lyapunov-terms
      therapy/theorem-proof therapy/number-rises therapy/no-endemic-without vaccination/eigenvalue-1
      vaccination/eigenvalue-4 vaccination/eigenvalue-endemic vaccination/susceptible-fall
      pseudo-recovery/relapse-in-f
  - keys: >-
      agrees cause? computed explanation? flips_conclusion? id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      immigration/rescaled immigration/total-rate immigration/reduced immigration/identity
      immigration/quadratic immigration/free-n immigration/root-closed immigration/endemic-i
      immigration/endemic-e immigration/endemic-r immigration/endemic-n immigration/first-row
      immigration/jacobian-free immigration/cubic-free immigration/inflow
      immigration/first-row-endemic immigration/x immigration/final-2 immigration/final-1
      immigration/final-0 pseudo-recovery/total-rate pseudo-recovery/free-s
      pseudo-recovery/r0-formula pseudo-recovery/r0-value pseudo-recovery/jacobian-free
      pseudo-recovery/cubic-2 pseudo-recovery/cubic-0 pseudo-recovery/endemic-s
      pseudo-recovery/endemic-e pseudo-recovery/endemic-r pseudo-recovery/quadratic-2
      pseudo-recovery/quadratic-0 pseudo-recovery/threshold-formula pseudo-recovery/threshold-value
      pseudo-recovery/vector-w pseudo-recovery/vector-v pseudo-recovery/vector-scale
      pseudo-recovery/point-r pseudo-recovery/index-mu pseudo-recovery/index-delta
      pseudo-recovery/index-gamma pseudo-recovery/index-beta pseudo-recovery/index-omega
      pseudo-recovery/index-alpha pseudo-recovery/tenth-alpha pseudo-recovery/tenth-beta
      pseudo-recovery/death-rate pseudo-recovery/recruitment therapy/jacobian therapy/rate-new-cases
      therapy/free-s therapy/jacobian-free therapy/trace therapy/formula-3 therapy/formula-7
      therapy/formula-8 treatment/total-rate treatment/total-solution treatment/free-s
      treatment/endemic-s treatment/endemic-e treatment/endemic-i treatment/cubic-free-1
      treatment/cubic-free-3 treatment/jacobian-endemic treatment/cubic-endemic-1
      treatment/cubic-endemic-2 treatment/cubic-endemic-3 treatment/hurwitz-endemic treatment/high-s
      treatment/high-e treatment/high-i treatment/high-r treatment/low-s treatment/low-e
      treatment/low-i treatment/low-r treatment/initial-s vaccination/simplified vaccination/free-s
      vaccination/free-v vaccination/ngm-f vaccination/ngm-v vaccination/r0-formula
      vaccination/x-value vaccination/y-value vaccination/jacobian vaccination/eigenvalue-2
      vaccination/eigenvalue-3 vaccination/quadratic-1 vaccination/quadratic-2
      vaccination/table-2-a1 vaccination/table-2-a2 vaccination/endemic-s vaccination/endemic-v
      vaccination/endemic-e vaccination/endemic-i vaccination/endemic-t vaccination/routh-example
      vaccination/figure-2 vaccination/figure-3 vaccination/figure-4 vaccination/figure-5
      therapy/no-endemic-forecast therapy/no-endemic-forecast-08 therapy/no-endemic-forecast-1
  - keys: >-
      agrees cause computed explanation? flips_conclusion? id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      immigration/root-working immigration/endemic-s immigration/hurwitz-matrix
      immigration/jacobian-endemic immigration/product pseudo-recovery/cubic-1
      pseudo-recovery/quadratic-1 pseudo-recovery/jacobian-critical
      pseudo-recovery/coefficient-a-kept therapy/rate-total treatment/proportions
      treatment/jacobian-free vaccination/tuple-length vaccination/tuple-e vaccination/tuple-i
      vaccination/table-3-a1 vaccination/table-3-a2 vaccination/table-3-a3 vaccination/table-3-b1
  - keys: >-
      agrees cause? computed explanation? flips_conclusion id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      immigration/always-endemic immigration/endemic-stable pseudo-recovery/invariant
      pseudo-recovery/free-stable pseudo-recovery/one-endemic pseudo-recovery/point-stable
      pseudo-recovery/signs pseudo-recovery/cuts-end-tb therapy/invariant
      therapy/theorem-conditional therapy/figure-s therapy/figure-e therapy/figure-r
      therapy/figure-i treatment/high-stable treatment/low-stable treatment/conditions-met
      treatment/infectious-fall treatment/exposed-fall treatment/treatment-helps
      vaccination/free-stable vaccination/dies-out vaccination/vaccine-slows
      vaccination/keeps-falling vaccination/treatment-speeds pseudo-recovery/non-negative
      pseudo-recovery/cuts-end-tb-beta therapy/non-negative therapy/theorem-unstable
  - keys: >-
      agrees cause computed explanation? flips_conclusion id note ok paper printed recorded
      rounding_explains? says verdict where witness
    claims: >-
      immigration/positive-coefficients pseudo-recovery/no-endemic pseudo-recovery/below-threshold
      pseudo-recovery/dies-out pseudo-recovery/lyapunov pseudo-recovery/global
      therapy/theorem-as-stated therapy/no-endemic-with
  - keys: >-
      agrees cause computed explanation flips_conclusion? id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      immigration/x-working immigration/constant-working pseudo-recovery/cubic-b
      pseudo-recovery/coefficient-b therapy/exposed-equation therapy/recovered-equation
      treatment/cubic-free-2 treatment/hurwitz-free vaccination/endemic-r
  - keys: >-
      agrees? cause? computed? explanation? flips_conclusion? id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      pseudo-recovery/global-table pseudo-recovery/starts pseudo-recovery/population
      pseudo-recovery/fit therapy/scheme vaccination/high-coverage vaccination/first-rise
  - keys: >-
      agrees cause computed explanation? flips_conclusion? id note ok paper printed recorded
      rounding_explains says verdict where witness?
    claims: >-
      pseudo-recovery/point-s pseudo-recovery/point-e pseudo-recovery/point-i
      pseudo-recovery/point-free vaccination/abstract-s
  - keys: >-
      agrees cause computed explanation flips_conclusion id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      therapy/formula-6 therapy/formula-9
  - keys: >-
      agrees cause computed explanation flips_conclusion id note ok paper printed recorded
      rounding_explains says verdict where witness?
    claims: >-
      therapy/number-0 therapy/number-04 therapy/number-08 therapy/number-1
  - keys: >-
      agrees cause computed explanation? flips_conclusion id note ok paper printed recorded
      rounding_explains says verdict where witness?
    claims: >-
      vaccination/r0-value
  - keys: >-
      agrees cause computed? explanation? flips_conclusion id note ok paper printed recorded
      rounding_explains? says verdict where witness?
    claims: >-
      vaccination/endemic-stable
