// Notice a compartment that is below the solver's tolerance and still matters, as troughs.py does.

/* global growthRate */
/* exported watchTroughs */

// Returns a function to call before each step. That deepens the run's floors to `filled`, and
// returns a report once a lost compartment is needed.
function watchTroughs(rules, model, run, filled) {
  const { floors } = run;
  const [start] = run.states;
  const sizes = start.filter((value) => value !== 0).map(Math.abs);
  const felt = rules.FELT_SHARE * (sizes.length ? Math.min(...sizes) : 1);
  const risen = start.map(() => false);
  const since = start.map(() => 0); // when each was last clear of its floor
  const grown = start.map(() => 0); // the logarithm of the factor by which it should have, since
  let before = { t: -1, lost: [], rate: 0 };

  function rateOf(lost, y, slopes) {
    const block = lost.flatMap((i) => lost.map((j) => slopes[i * y.length + j]));
    return lost.length ? growthRate(block, lost.length) : 0;
  }

  function largestChange(y, p, change) {
    const [rates, changed] = [y, y.map(change)].map((state) => model.rates(state, p));
    return Math.max(...rates.map((rate, i) => Math.abs(changed[i] - rate)));
  }

  // Whether others fill a lost compartment, so that it owes nothing to its lost digits.
  function isFed(lost, y, p) {
    const rates = model.rates(y.map((value, i) => (lost.includes(i) ? 0 : value)), p);
    return lost.some((i) => rates[i] !== 0);
  }

  function report(i, cause) {
    return { i, cause, since: since[i], level: rules.LOST_FACTOR * floors[i], filling: !risen[i] };
  }

  function judge(y, p, slopes, lost) {
    const span = y.at(-1) - before.t;
    const rate = (before.rate + rateOf(before.lost, y, slopes)) / 2;
    const nudge = (value, i) => (lost.includes(i) ? value + Math.sqrt(i + Math.PI) * floors[i] : value);
    const moved = lost.length ? span * largestChange(y, p, nudge) : 0;
    for (const i of before.lost) {
      grown[i] += rate * span;
      const out = !lost.includes(i);
      if (moved > Math.max(felt, rules.LOST_FACTOR * floors[i])) return report(i, rules.STILL_FELT);
      const returns = risen[i]
        ? grown[i] > Math.log(rules.RETURN_FACTOR) || (out && rate > 0 && !isFed(before.lost, y, p))
        : grown[i] > 1 && floors[i] > filled;
      if (returns) return report(i, rules.RETURNS);
    }
    return null;
  }

  return (y, p, slopes) => {
    const t = y.at(-1);
    if (t === before.t) return null;
    const isLow = (i) => Math.abs(y[i]) <= rules.LOST_FACTOR * floors[i];
    const lost = [];
    for (let i = 0; i < floors.length; i++) if (isLow(i) && (risen[i] || y[i] !== 0)) lost.push(i);
    const fault = before.lost.length ? judge(y, p, slopes, lost) : null;
    for (let i = 0; i < floors.length; i++) {
      if (isLow(i)) continue;
      risen[i] = true;
      floors[i] = filled;
      since[i] = t;
      grown[i] = 0;
    }
    before = { t, lost, rate: rateOf(lost, y, slopes) };
    return fault;
  };
}
