// What an explorer says about a run.

/* global format, spectralRadius */
/* exported outcomeText, reproduction, troubleText */

// R0, or NaN, and a line about it.
function reproduction(data, model, p, settings) {
  const moved = (names) => names.some((name) => settings[name] !== data.start[name]);
  if (!model.F || moved(data.exponents)) return { value: NaN, text: "" };
  if (model.imported([], p)[0] !== 0) return { value: NaN, text: "No R₀: infection enters from outside." };
  const value = spectralRadius(model.F([], p), model.V([], p));
  if (!Number.isFinite(value)) return { value: NaN, text: "R₀ is not defined at these values." };
  const total = (values) => data.population.reduce((sum, name) => sum + values[name], 0);
  if (Math.abs(total(settings) - total(data.start)) > 1e-9 * total(data.start)) {
    return { value: NaN, text: `R₀ = ${format(value)} in a population of the size at reset` };
  }
  return { value, text: `R₀ = ${format(value)}` };
}

function troubleText(data, { times, negative, failure, lost }) {
  const labels = data.compartments.map(({ label }) => label);
  const troubles = labels.flatMap((label, i) =>
    negative[i] === undefined ? [] : [`${label} is negative by t = ${format(negative[i])}.`],
  );
  if (failure) troubles.push(`The solver failed near t = ${format(times.at(-1))}: ${failure}.`);
  if (lost) {
    const { i, level, since, cause } = lost;
    troubles.push(`${labels[i]} falls below ${format(level, 1)} near t = ${format(since)} ${cause}.`);
  }
  return troubles.join(" ");
}

// The rule is that of outcome.py, which supplies its numbers and sentences.
function outcomeText({ compartments, outcome: rule }, { times, states }, R0) {
  const infected = compartments.flatMap((each, i) => (each.infected ? [i] : []));
  if (!infected.length) return "";
  const cases = states.map((state) => infected.reduce((sum, i) => sum + state[i], 0));
  const first = times.findIndex((t) => t >= (1 - rule.LATE_SHARE) * times.at(-1));
  const late = cases.slice(first);
  const most = (values) => values.reduce((a, b) => Math.max(a, b));
  const spread = (values) => most(values) + most(values.map((value) => -value));
  const [peak, last, change] = [most(cases), cases.at(-1), spread(late)];
  let travelled = 0;
  for (let k = 1; k < late.length; k++) travelled += Math.abs(late[k] - late[k - 1]);

  const pace = (k) => Math.log(cases.at(k) / last) / (times.at(-1) - times.at(k));
  const keepsFalling = late.includes(0) || pace(-2) >= rule.KEPT_PACE * pace(first);

  function kind() {
    if (peak === 0) return "absent";
    const level = change <= rule.SMALL_SHARE * Math.min(last, spread(cases));
    if (last > 0 && (level || change <= rule.FLAT_SHARE * last)) return "persists";
    const gone = last <= rule.SMALL_SHARE * peak && (last < late[0] || last === 0);
    if (gone && R0 < 1 && keepsFalling) return "dies";
    if (!gone && change <= Math.min(rule.SMALL_SHARE * spread(cases), rule.SETTLING_SHARE * last)) return "settles";
    if (travelled > rule.WAVES * change) return "waves";
    if (gone) return "ebbs";
    if (last <= late.at(-2)) return "falls";
    return last <= rule.SMALL_SHARE * peak ? "returns" : "rises";
  }

  return rule.SENTENCES[kind()];
}
