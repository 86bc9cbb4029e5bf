// Small matrices, as flat arrays row after row.

/* exported factorise, growthRate, spectralRadius */

// Factorises the matrix in place, and returns a function that solves with it in place. No rows are
// swapped, which would mix the rounding of large compartments into a tiny one.
function factorise(matrix, n) {
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const factor = (matrix[i * n + j] /= matrix[j * n + j]);
      for (let k = j + 1; k < n; k++) matrix[i * n + k] -= factor * matrix[j * n + k];
    }
  }
  return (b) => {
    for (let i = 1; i < n; i++) {
      for (let k = 0; k < i; k++) b[i] -= matrix[i * n + k] * b[k];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let k = i + 1; k < n; k++) b[i] -= matrix[i * n + k] * b[k];
      b[i] /= matrix[i * n + i];
    }
    return b;
  };
}

// With no positive entry off the diagonal, this says that every eigenvalue has a positive real part.
function hasPositivePivots(matrix, n) {
  const factors = matrix.slice();
  factorise(factors, n);
  return factors.every((entry, k) => k % (n + 1) !== 0 || entry > 0);
}

// The largest real part of an eigenvalue, by bisection; a bound on it if a flow is negative.
function growthRate(matrix, n) {
  const minus = matrix.map((entry, k) => (k % (n + 1) ? -Math.abs(entry) : -entry));
  let low = Math.max(...matrix.filter((_, k) => k % (n + 1) === 0));
  let high = low + minus.reduce((sum, entry, k) => (k % (n + 1) ? sum - entry : sum), 0);
  for (let halvings = 0; halvings < 50 && high - low > 1e-3 * Math.abs(high); halvings++) {
    const shift = (low + high) / 2;
    const shifted = minus.map((entry, k) => (k % (n + 1) ? entry : entry + shift));
    if (hasPositivePivots(shifted, n)) high = shift;
    else low = shift;
  }
  return high;
}

// The spectral radius of V⁻¹F, as the limit of ‖Kᵐ‖^(1/m) along m = 1, 2, 4, ...
// It is NaN where R0 is not defined: a rate is negative, or the infected would not dwindle.
function spectralRadius(F, V) {
  const n = Math.sqrt(F.length);
  const noise = 1e-14 * Math.max(...F, ...V);
  const negative = Math.min(...F) < -noise || V.some((entry, k) => k % (n + 1) && entry > noise);
  if (negative || !hasPositivePivots(V, n)) return NaN;
  const divide = factorise(V, n);
  const indices = [...Array(n).keys()];
  let K = indices.map((j) => divide(indices.map((i) => F[i * n + j])));
  let logarithm = 0;
  for (let m = 1; m < 1e15; m *= 2) {
    const size = Math.max(...K.flat());
    if (size === 0) return 0;
    logarithm += Math.log(size) / m;
    const unit = K.map((row) => row.map((entry) => entry / size));
    K = unit.map((row) => indices.map((j) => row.reduce((sum, x, k) => sum + x * unit[k][j], 0)));
  }
  return Math.exp(logarithm);
}
