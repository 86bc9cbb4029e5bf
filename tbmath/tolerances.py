"""How far a result in floats may be off, by the kind of computation that gave it.

Each level is relative: to the result, or to the largest term or entry that went into it. A float
holds 16 digits. Step sizes, the solvers' own targets and the limits of work in many digits are no
noise levels, and stay with their methods.
"""

# One formula whose terms do not cancel loses a digit or two.
ROUNDING = 1e-14
# A sum of terms of both signs, or an eigenvalue, is known only as a share of the largest one.
CANCELLATION = 1e-12
# R0 and the coordinates of an equilibrium come from linear systems whose rates differ widely.
LINEAR_SOLVE = 1e-11
# An equation holds, or two routes give one value, if no more than this is left over.
RESIDUAL = 1e-9
# An iteration has arrived when its step is this short. Its result is trusted no further.
CONVERGED = 1e-8
# Half the digits are lost at a repeated root or eigenvalue, and about as many in a long run.
HALF_PRECISION = 1e-7

# Absolute: added to a divisor that may be zero.
TINY = 1e-300
