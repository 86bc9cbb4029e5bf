// A stiff solver (Rodas5P, see rodas.py) under the rules of simulation/rules.py.

/* global factorise, watchTroughs */
/* exported solve */

const RELATIVE_TOLERANCE = 1e-8;
const FEWEST_POINTS = 200; // the steps are the points that are drawn
const MOST_STEPS = 40000; // so that a hopeless run cannot freeze the page

function addMultiple(sum, weight, vector) {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
}

function sumOf(vector) {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i];
  return sum;
}

// The state after one step, and the estimate of its error.
function step({ gamma, a, c }, model, slopes, y, p, h) {
  const n = y.length;
  const matrix = slopes.slice();
  for (let i = 0; i < n * n; i++) matrix[i] = -matrix[i];
  for (let i = 0; i < n; i++) matrix[i * n + i] += 1 / (gamma * h);
  const divide = factorise(matrix, n);
  const stages = [];
  const next = y.slice();
  let undefinedAt = null;
  for (let stage = 0; stage < a.length; stage++) {
    for (let i = 0; i < n; i++) next[i] = y[i];
    for (let j = 0; j < stage; j++) addMultiple(next, a[stage][j], stages[j]);
    const rates = model.rates(next, p);
    if (!undefinedAt && !Number.isFinite(sumOf(rates))) undefinedAt = next.slice();
    for (let j = 0; j < stage; j++) addMultiple(rates, c[stage][j] / h, stages[j]);
    stages.push(divide(rates));
  }
  const error = stages[stages.length - 1];
  addMultiple(next, 1, error);
  return { next, error, undefinedAt };
}

// The first stop after t. `stops` holds a time, then the period at which it recurs or else 0.
function nextStop(stops, t, end, blur) {
  for (let k = 0; k < stops.length; k += 2) {
    let time = stops[k];
    const period = stops[k + 1];
    if (period > 0) {
      time += period * Math.floor((t - time) / period);
      for (let tries = 0; tries < 2 && time <= t * (1 + blur); tries++) time += period;
    }
    if (t < time && time < end) end = time;
  }
  return end;
}

// One run, in which a compartment's absolute tolerance is `filling` until it has risen clear of
// that, and `filled` from then on. The last entry of y is the time.
function attempt({ method, rules, hazards, fewestSteps }, model, start, values, until, filling, filled) {
  const run = { times: [0], states: [start], floors: start.map(() => filling) };
  const p = [...values, 0];
  const stops = model.stops([], p);
  const longest = until / Math.max(FEWEST_POINTS, fewestSteps);
  const crossing = rules.CROSSING_FLOOR * (Math.max(...start.map(Math.abs)) || 1);
  const troughs = watchTroughs(rules, model, run, filled);
  let [t, y, stop, wanted, undefinedAt] = [0, [...start, 0], 0, 1e-6 * until, null];
  for (let tries = 0; ; tries++) {
    if (t === stop && t < until) {
      stop = nextStop(stops, t, until, rules.TIME_BLUR);
      p[p.length - 1] = (t + stop) / 2;
    }
    // An infinite slope, such as that of sqrt(I) at 0, is left to the control of the step size.
    const slopes = model.jacobian(y, p);
    for (let i = 0; i < slopes.length; i++) if (!Number.isFinite(slopes[i])) slopes[i] = 0;
    const lost = troughs(y, p, slopes);
    if (lost || t === until) return { ...run, lost };
    if (tries === MOST_STEPS) return { ...run, failure: "it needs too many steps", crawled: true };
    if (wanted < 1e-15 * t + 1e-100) {
      const signs = undefinedAt ? model.hazards(undefinedAt, p).map(Math.sign) : [];
      const known = hazards.find(({ sign }, k) => sign === signs[k]);
      return { ...run, failure: known?.cause ?? rules.NOT_FINITE };
    }
    const arrives = t + 1.01 * wanted >= stop;
    const h = arrives ? stop - t : wanted;
    const taken = step(method, model, slopes, y, p, h);
    const slack = h < rules.CROSSING_STEP * t ? crossing : 0;
    let excess = 0;
    for (let i = 0; i < start.length; i++) {
      const size = Math.max(Math.abs(y[i]), Math.abs(taken.next[i]));
      const allowed = run.floors[i] + slack + RELATIVE_TOLERANCE * size;
      excess = Math.max(excess, Math.abs(taken.error[i]) / allowed + 0 * size);
    }
    undefinedAt = taken.undefinedAt ?? undefinedAt;
    if (excess <= 1) {
      t = arrives ? stop : t + h;
      run.times.push(t);
      run.states.push(taken.next.slice(0, -1));
      y = taken.next;
      y[start.length] = t;
    }
    const growth = Math.min(6, Math.max(0.2, 0.9 * excess ** -0.2)) || 0.2;
    if (!(arrives && excess <= 1)) wanted = Math.min(longest, h * growth);
  }
}

// For each compartment, the first time at which it is truly negative. Lesser dips become zero.
function judgeNegatives({ NEGATIVE_SHARE }, run) {
  const columns = run.floors.map((_, i) => run.states.map((state) => state[i]));
  const peaks = columns.map((column) => column.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
  return columns.map((column, i) => {
    const peak = Math.max(peaks[i], NEGATIVE_SHARE ** 2 * Math.max(...peaks));
    const first = column.findIndex((value) => value < -NEGATIVE_SHARE * peak);
    for (const state of run.states) {
      if (Math.abs(state[i]) < run.floors[i] || (first < 0 && state[i] < 0)) state[i] = 0;
    }
    return run.times[first];
  });
}

// The `times` and `states` that were reached. If the end was not, there is a `failure`, or a
// compartment was `lost`.
function solve(data, model, start, values, until) {
  const { rules } = data;
  const sizes = start.filter((value) => value !== 0).map(Math.abs);
  const smallest = sizes.length ? Math.min(...sizes) : 1;
  const floor = (share) => Math.max(share * smallest, rules.LEAST_FLOOR);
  const tryWith = (...floors) => attempt(data, model, start, values, until, ...floors);
  let run = tryWith(floor(rules.SHALLOW_FLOOR), floor(rules.DEEP_FLOOR));
  if (run.lost?.filling) run = tryWith(floor(rules.DEEP_FLOOR), floor(rules.DEEP_FLOOR));
  if (run.crawled) {
    const rough = rules.ROUGH_FLOOR * Math.max(...start, ...run.states.at(-1));
    const other = tryWith(rough, rough);
    if (!other.failure && !other.lost) run = other;
  }
  return { ...run, negative: judgeNegatives(rules, run) };
}
