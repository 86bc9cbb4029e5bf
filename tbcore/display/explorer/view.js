// The controls of an explorer, and what happens when they move. page.py supplies `data` and `model`.

/* global drawChart, format, solve, spectralRadius, svgElement */
/* exported mount */

const POSITIONS = 200;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A slider, with a box for typing a value. It returns its row, and a function that sets both.
function sliderRow({ name, label, meaning, low, high, log }, change) {
  const [there, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const span = there(high) - there(low);
  const title = [label, meaning].filter(Boolean).join(", ");
  const range = element("input", { type: "range", name, max: POSITIONS, ariaLabel: title });
  const box = element("input", { type: "number", step: "any", ariaLabel: `${title}: exact value` });
  range.addEventListener("input", () => {
    const value = back(there(low) + (span * range.value) / POSITIONS);
    change(Math.min(high, Math.max(low, Number(value.toPrecision(4)))));
  });
  box.addEventListener("change", () => change(box.valueAsNumber));
  const caption = element("span", {}, element("b", {}, label), ` ${meaning}`);
  return {
    row: element("div", { className: "slider" }, caption, range, box),
    set(value) {
      range.value = Math.round((POSITIONS * (there(Math.max(value, low)) - there(low))) / span);
      range.ariaValueText = format(value);
      const tiny = value !== 0 && Math.abs(value) < 1e-4;
      const shown = Number(value.toPrecision(7));
      box.value = tiny ? shown.toExponential() : shown;
    },
  };
}

function reproductionText(model, p) {
  if (!model.F) return "";
  if (model.imported([], p)[0] !== 0) return "No R₀: infection enters from outside.";
  const R0 = spectralRadius(model.F([], p), model.V([], p));
  return Number.isFinite(R0) ? `R₀ = ${format(R0)}` : "R₀ is not defined at these values.";
}

function troubleText(data, run) {
  const { columns } = run;
  const troubles = data.compartments.flatMap(({ label }, i) => {
    if (!columns[i].some((value) => value < 0)) return [];
    const peak = columns[i].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const first = columns[i].findIndex((value) => value < -data.negativeShare * peak);
    return first < 0 ? [] : [`${label} is negative by t = ${format(run.times[first])}.`];
  });
  const failure = `The solver failed near t = ${format(run.times.at(-1))}: ${run.failure}.`;
  return [...troubles, ...(run.failure ? [failure] : [])].join(" ");
}

// Draws the bifurcation diagram with the run's start and end on it, and returns its caption.
function drawDiagram(svg, data, settings, run, log) {
  const { parameter, label, compartment, held, segments } = data.diagram;
  const { colour, label: watched } = data.compartments[compartment];
  const x = settings[parameter];
  const applies =
    Object.entries(held).every(([name, value]) => settings[name] === value) &&
    x <= 1.001 * Math.max(...segments.map((segment) => segment.x.at(-1)));
  const lines = segments.map((segment) => ({
    ...segment,
    colour: segment.endemic ? colour : "currentColor",
    style: `${segment.stable ? "" : "unstable"} ${applies ? "" : "faint"}`,
  }));
  const ends = [run.states[0][compartment], run.states.at(-1)[compartment]];
  const marks = applies ? ends.map((y, k) => ({ x, y, style: k ? "end" : "start" })) : [];
  if (applies) lines.push({ x: [x, x], y: [ends[0], ends[0]], colour: "none", style: "" });
  const yLabel = `${watched} at equilibrium${log ? " (zero lies along the foot)" : ""}`;
  drawChart(svg, { lines, marks, log, floor: true, xLabel: label, yLabel, height: 220 });
  const proviso = data.compartments.length > 1 ? " Its fate depends on the whole start." : "";
  return applies
    ? `Solid: stable. Dashed: unstable. This run starts at ○ and ends at ●.${proviso}`
    : `This diagram holds only for ${label} in its range, with the other parameters as at reset.`;
}

function mount(root, data, model) {
  let settings = { ...data.start };
  let reference = null;
  const parametersOf = (values) => data.parameters.map((name) => values[name]);

  function runWith(values) {
    const start = data.compartments.map(({ name }) => values[name]);
    const run = solve(data.method, model, start, parametersOf(values), settings.until);
    return { ...run, columns: start.map((_, i) => run.states.map((state) => state[i])) };
  }

  function redraw() {
    if (reference?.until !== settings.until) {
      reference = { ...runWith(data.start), until: settings.until };
    }
    const run = runWith(settings);
    const linesOf = ({ times, columns }, style) =>
      data.compartments
        .map(({ colour }, i) => ({ x: times, y: columns[i], colour, style }))
        .filter((_, i) => toggles[i].checked);
    const lines = [...linesOf(reference, "faint"), ...linesOf(run, "")];
    const log = logarithmic.checked;
    drawChart(chart, { lines, log, xLabel: data.timeLabel, yLabel: "population", height: 260 });
    if (data.diagram) caption.textContent = drawDiagram(diagram, data, settings, run, log);
    sliders.forEach((slider, k) => slider.set(settings[data.sliders[k].name]));
    const last = data.compartments.map(({ label }, i) => `${label}\u00a0=\u00a0${format(run.states.at(-1)[i])}`);
    R0.textContent = reproductionText(model, parametersOf(settings));
    ending.textContent = run.failure ? "" : `At t = ${format(settings.until)}: ${last.join(", ")}`;
    trouble.textContent = troubleText(data, run);
    const others = Object.keys(settings).filter((name) => !(name in byName) && settings[name] !== data.start[name]);
    aside.textContent = others.length ? `This scenario also sets ${others.join(", ")}.` : "";
    root.shown = { settings, times: run.times, states: run.states }; // for tests and the curious
  }

  function apply(values) {
    settings = values;
    redraw();
  }

  const byName = Object.fromEntries(data.sliders.map((slider) => [slider.name, slider]));
  const sliders = data.sliders.map((slider) =>
    sliderRow(slider, (value) => {
      const least = slider.name === "until" ? 1e-100 : Math.min(0, slider.low);
      const allowed = value >= least && value <= 1e100;
      apply(allowed ? { ...settings, [slider.name]: value } : settings);
      if (!allowed) trouble.textContent = `That is not a possible value of ${slider.label}.`;
    }),
  );
  const buttons = [...data.scenarios, ["Reset", {}]].map(([name, changes]) =>
    element("button", { type: "button", onclick: () => apply({ ...data.start, ...changes }) }, name),
  );
  const checkbox = (checked) => element("input", { type: "checkbox", checked, onchange: redraw });
  const toggles = data.compartments.map(({ shown }) => checkbox(shown));
  const logarithmic = checkbox(data.log);
  const legend = data.compartments.map(({ label, colour }, i) =>
    element("label", {}, toggles[i], element("i", { style: `background: ${colour}` }), label),
  );
  const chart = svgElement("svg", { role: "img", "aria-label": "The compartments against time" });
  const diagram = svgElement("svg", { role: "img", "aria-label": "The bifurcation diagram" });
  const line = (className, text = "") => element("div", { className }, text);
  const [R0, ending, trouble] = ["R0", "ending", "trouble"].map((name) => line(name));
  const [caption, aside] = [line("hint"), line("hint")];
  const figure = element("div", {}, chart);

  root.append(
    element("div", { className: "choices" }, ...buttons),
    element("div", { className: "choices" }, ...legend, element("label", {}, logarithmic, "log axis")),
    figure,
    element("div", { className: "status", role: "status" }, R0, ending, trouble),
    element("div", { className: "sliders" }, ...sliders.map(({ row }) => row)),
    line("hint", "The faint curves are the run at reset, for comparison."),
    aside,
    ...(data.diagram ? [element("div", {}, diagram), caption] : []),
  );
  let width = figure.clientWidth;
  redraw();
  new ResizeObserver(() => {
    if (figure.clientWidth === width) return;
    width = figure.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(figure);
}
