// The numerics of an explorer: a stiff solver (Rodas5P, see rodas.py) and a spectral radius.
// Matrices are flat arrays, row after row.

/* exported solve, spectralRadius */

const RELATIVE_TOLERANCE = 1e-8;
// Relative to the smallest initial value: an infection can all but vanish and then return.
const ABSOLUTE_TOLERANCE = 1e-100;
const FEWEST_STEPS = 200; // the steps are the points that are drawn
const MOST_STEPS = 40000; // so that a hopeless run cannot freeze the page

// Factorises the matrix in place, and returns a function that solves with it in place.
function factorise(matrix, n) {
  const pivots = new Array(n);
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) {
      if (Math.abs(matrix[i * n + j]) > Math.abs(matrix[best * n + j])) best = i;
    }
    pivots[j] = best;
    for (let k = j; k < n; k++) {
      const kept = matrix[j * n + k];
      matrix[j * n + k] = matrix[best * n + k];
      matrix[best * n + k] = kept;
    }
    for (let i = j + 1; i < n; i++) {
      const factor = (matrix[i * n + j] /= matrix[j * n + j]);
      for (let k = j + 1; k < n; k++) matrix[i * n + k] -= factor * matrix[j * n + k];
    }
  }
  return (b) => {
    for (let j = 0; j < n; j++) {
      const kept = b[pivots[j]];
      b[pivots[j]] = b[j];
      b[j] = kept;
      for (let i = j + 1; i < n; i++) b[i] -= matrix[i * n + j] * kept;
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let k = i + 1; k < n; k++) b[i] -= matrix[i * n + k] * b[k];
      b[i] /= matrix[i * n + i];
    }
    return b;
  };
}

function addMultiple(sum, weight, vector) {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
}

// The state after one step, and the estimate of its error.
function step({ gamma, a, c }, model, y, p, h) {
  const n = y.length;
  const matrix = model.jacobian(y, p);
  // An infinite slope, such as that of sqrt(I) at 0, is left to the control of the step size.
  for (let i = 0; i < n * n; i++) matrix[i] = Number.isFinite(matrix[i]) ? -matrix[i] : 0;
  for (let i = 0; i < n; i++) matrix[i * n + i] += 1 / (gamma * h);
  const divide = factorise(matrix, n);
  const stages = [];
  const next = y.slice();
  for (let stage = 0; stage < a.length; stage++) {
    for (let i = 0; i < n; i++) next[i] = y[i];
    for (let j = 0; j < stage; j++) addMultiple(next, a[stage][j], stages[j]);
    const slope = model.rates(next, p);
    for (let j = 0; j < stage; j++) addMultiple(slope, c[stage][j] / h, stages[j]);
    stages.push(divide(slope));
  }
  const error = stages[stages.length - 1];
  addMultiple(next, 1, error);
  return { next, error };
}

// The times and states that were reached, and a `failure` if the end was not.
function solve(method, model, start, p, until) {
  const sizes = start.filter((value) => value !== 0).map(Math.abs);
  const floor = ABSOLUTE_TOLERANCE * Math.min(...(sizes.length ? sizes : [1]));
  const run = { times: [0], states: [start], failure: "" };
  let [t, y, h] = [0, [...start, 0], 1e-6 * until];
  for (let attempt = 0; t < until; attempt++) {
    if (attempt === MOST_STEPS) return { ...run, failure: "it needs too many steps" };
    if (h < 1e-15 * t + 1e-100) return { ...run, failure: "the solution is not finite" };
    h = Math.min(h, until / FEWEST_STEPS);
    const last = t + 1.01 * h >= until;
    if (last) h = until - t;
    const { next, error } = step(method, model, y, p, h);
    let excess = 0;
    for (let i = 0; i < start.length; i++) {
      const allowed = floor + RELATIVE_TOLERANCE * Math.max(Math.abs(y[i]), Math.abs(next[i]));
      excess = Math.max(excess, Math.abs(error[i]) / allowed + 0 * next[i]);
    }
    if (excess <= 1) {
      [t, y] = [last ? until : t + h, next];
      run.times.push(t);
      run.states.push(y.slice(0, -1));
    }
    h *= Math.min(6, Math.max(0.2, 0.9 * excess ** -0.2)) || 0.2;
  }
  return run;
}

// The spectral radius of V⁻¹F, as the limit of ‖Kᵐ‖^(1/m) along m = 1, 2, 4, ...
// It is NaN if that matrix has a negative entry, since R0 is then not defined.
function spectralRadius(F, V) {
  const n = Math.sqrt(F.length);
  const divide = factorise(V, n);
  const indices = [...Array(n).keys()];
  let K = indices.map((j) => divide(indices.map((i) => F[i * n + j])));
  if (Math.min(...K.flat()) < -1e-12 * Math.max(...K.flat())) return NaN;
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
