// An explorer's layout, and what happens when a control moves. page.py supplies `data` and `model`.

/* global addressOf, asCsv, copyAddress, drawChart, drawDiagram, element, format, keepAddress */
/* global mark, outcomeText, readAddress, reproduction, sliderRow, solve, svgElement, troubleText */
/* exported mount */

const DRAG_PAUSE_MS = 300; // before the address follows a slider that is still held

const line = (className, ...children) => element("div", { className }, ...children);

// A short piece of curve, for a legend.
function sample(colour, style = "") {
  const svg = svgElement("svg", { class: "sample", viewBox: "0 0 26 8", "aria-hidden": true });
  svg.append(svgElement("path", { class: `key ${style}`, stroke: colour, d: "M1,4H25" }));
  return svg;
}

// The mark of a series of points, for a legend.
function sampleMark(shape) {
  const svg = svgElement("svg", { class: "sample point", viewBox: "-8 -8 16 16", "aria-hidden": true });
  svg.append(mark(0, 0, shape, "spot"));
  return svg;
}

// Why a setting cannot take this value, if it cannot.
function complaint(data, name, value) {
  if (typeof value === "string") return value;
  if (!Object.hasOwn(data.start, name)) return `This explorer has no setting “${name}”.`;
  const slider = data.sliders.find((each) => each.name === name);
  const given = [data.start, ...data.scenarios.map(([, changes]) => changes)];
  const least = Math.min(0, slider?.low ?? 0, ...given.map((values) => values[name] ?? 0));
  const allowed = (name === "until" ? value - data.since >= 1e-90 : value >= least) && value <= 1e100;
  return allowed ? "" : `That is not a possible value of ${slider?.label ?? name}.`;
}

// A value beyond its slider is used, since the reader may mean it, but not in silence.
function rangeWarnings(data, settings) {
  const offered = (name) => data.scenarios.some(([, changes]) => changes[name] === settings[name]);
  return data.sliders
    .filter(({ name, low, high }) => name !== "until" && !offered(name) && (settings[name] < low || settings[name] > high))
    .map(({ name, label, low, high }) => `${label} = ${format(settings[name], 7)} is outside its range, ${format(low)} to ${format(high)}.`);
}

// The elements, put into `root`.
function layOut(root, data, buttons, sliders) {
  const checkbox = (checked) => element("input", { type: "checkbox", defaultChecked: checked });
  const picture = (text) => svgElement("svg", { role: "img", "aria-label": text });
  const parts = {
    toggles: data.curves.map(({ shown }) => checkbox(shown)),
    logarithmic: checkbox(data.log),
    chart: picture("The compartments against time"),
    diagram: picture("The bifurcation diagram"),
    others: data.starts.map(() => element("span")),
    share: element("a", {}, "Link to these settings"),
    copied: element("span", { className: "copied", ariaLive: "polite" }),
    csv: element("a", { href: "#", download: "run.csv" }, "Download this run as CSV"),
    caption: line("hint"),
    aside: line("hint"),
  };
  for (const name of ["R0", "outcome", "trouble", "ending"]) parts[name] = line(name);
  const legend = data.curves.map(({ label, colour }, i) =>
    element("label", {}, parts.toggles[i], sample(colour), label),
  );
  const key = (name, k) => element("span", {}, sample("currentColor", `run${k}`), name);
  const names = data.starts.map(([name]) => name);
  const series = data.points.map(({ label }, shape) => element("span", {}, sampleMark(shape), label));
  const status = line("status", parts.R0, parts.outcome, parts.trouble);
  status.setAttribute("role", "status");
  status.append(...names.map((name, k) => line("other", key(`${name}: `, k + 1), parts.others[k])));
  root.append(
    line("choices", ...buttons),
    line("choices", ...legend, element("label", {}, parts.logarithmic, "log axis")),
    ...(names.length ? [line("choices", ...["start set by the sliders", ...names].map(key))] : []),
    ...(series.length ? [line("choices", ...series)] : []),
    line("plot", parts.chart),
    status,
    line("sliders", ...sliders.map(({ row }) => row)),
    ...(data.diagram ? [line("plot", parts.diagram), parts.caption] : []),
    parts.ending,
    parts.aside,
    line("choices links", parts.share, parts.csv, parts.copied),
  );
  return parts;
}

function mount(root, data, model) {
  let settings = { ...data.start };
  let [reference, run, pause] = [null, null, 0];
  const parametersOf = (values) => data.parameters.map((name) => values[name]);
  const changed = () => Object.keys(settings).filter((name) => settings[name] !== data.start[name]);

  const sliders = data.sliders.map((slider) =>
    sliderRow(slider, (value, dragging) => {
      const refusal = complaint(data, slider.name, value);
      if (refusal || value !== settings[slider.name]) {
        if (!refusal) settings = { ...settings, [slider.name]: value };
        redraw(refusal);
      } else {
        showSettings();
      }
      window.clearTimeout(pause);
      if (dragging) pause = window.setTimeout(publish, DRAG_PAUSE_MS);
      else publish();
    }),
  );
  const buttons = [...data.scenarios, ["Reset", {}]].map(([name, changes]) =>
    element("button", { type: "button", onclick: () => update({ ...data.start, ...changes }) }, name),
  );
  const parts = layOut(root, data, buttons, sliders);
  const switches = new Map([
    ["log-axis", parts.logarithmic],
    ...data.curves.map(({ name }, i) => [`show-${name}`, parts.toggles[i]]),
  ]);

  function runWith(values) {
    const start = data.compartments.map(({ name }) => values[name]);
    const p = parametersOf(values);
    const found = solve(data, model, start, p, settings.until - data.since);
    const heights = found.times.map((t, k) => model.curves([...found.states[k], t], p));
    return { ...found, heights, dates: found.times.map((t) => data.since + t) };
  }

  function linesOf({ dates, heights }, style) {
    return data.curves.flatMap(({ colour }, i) =>
      parts.toggles[i].checked ? [{ x: dates, y: heights.map((y) => y[i]), colour, style }] : [],
    );
  }

  function showSettings() {
    sliders.forEach((slider, k) => slider.set(settings[data.sliders[k].name]));
  }

  function redraw(refusal = "") {
    const starts = [settings, ...data.starts.map(([, start]) => ({ ...settings, ...start }))];
    const runs = starts.map(runWith);
    [run] = runs;
    if (reference?.until !== settings.until) {
      reference = { ...(changed().length ? runWith(data.start) : run), until: settings.until };
    }
    const lines = [...linesOf(reference, "faint"), ...runs.flatMap((x, k) => linesOf(x, `run${k}`))];
    const log = parts.logarithmic.checked;
    const shown = data.curves.filter((_, i) => parts.toggles[i].checked).map((x) => x.label);
    const yLabel = shown.length === 1 ? shown[0] : data.drawsCompartments ? "population" : "";
    const marks = data.points
      .flatMap(({ x, y }, shape) => x.map((date, k) => ({ x: date, y: y[k], shape, style: "" })))
      .filter(({ x, y }) => data.since <= x && x <= settings.until && (y > 0 || !log));
    const height = parts.chart.parentElement.clientWidth < 450 ? 210 : 260;
    drawChart(parts.chart, { lines, marks, log, since: data.since, xLabel: data.timeLabel, yLabel, height });
    if (data.diagram) parts.caption.textContent = drawDiagram(parts.diagram, data, settings, runs, log);
    showSettings();
    describe(starts, runs, refusal);
    parts.chart.setAttribute("aria-label", `${shown.join(", ")} against time. ${parts.outcome.textContent}`);
    root.shown = { settings, times: run.times, states: run.states, heights: run.heights }; // for tests and the curious
  }

  function describe(starts, runs, refusal) {
    const R0 = starts.map((values) => reproduction(data, model, parametersOf(values), values));
    const troubles = runs.map((each) => troubleText(data, each));
    const ending = ({ heights }) => {
      const last = data.curves.map(({ label }, i) => `${label}\u00a0=\u00a0${format(heights.at(-1)[i])}`);
      return `At ${data.since ? format(settings.until, 7) : `t = ${format(settings.until)}`}: ${last.join(", ")}`;
    };
    const words = (each, k) => (data.drawsCompartments ? outcomeText(data, each, R0[k].value) : ending(each));
    const outcomes = runs.map((each, k) => (troubles[k] ? "" : words(each, k)));
    parts.R0.textContent = R0[0].text;
    parts.outcome.textContent = outcomes[0];
    parts.trouble.textContent = [refusal, ...rangeWarnings(data, settings), troubles[0]].join(" ").trim();
    parts.others.forEach((other, k) => (other.textContent = troubles[k + 1] || outcomes[k + 1]));
    parts.ending.textContent = run.failure || run.lost || !data.drawsCompartments ? "" : ending(run);
    const hidden = changed().filter((name) => !data.sliders.some((slider) => slider.name === name));
    const also = hidden.map((name) => `${data.labels[name]} = ${format(settings[name])}`).join(", ");
    parts.aside.textContent = [
      also && `Also set: ${also}.`,
      changed().length && "The faint curves are the run at reset, for comparison.",
    ].filter(Boolean).join(" ");
  }

  function address() {
    const flipped = [...switches].filter(([, box]) => box.checked !== box.defaultChecked);
    const pairs = changed().map((name) => [name, settings[name]]);
    return addressOf(root, [...pairs, ...flipped.map(([name, box]) => [name, Number(box.checked)])]);
  }

  function publish() {
    parts.copied.textContent = "";
    keepAddress((parts.share.href = address()));
  }

  function update(values) {
    settings = values;
    redraw();
    publish();
  }

  // Takes what the address sets, and returns what is wrong with it.
  function follow(pairs) {
    const faults = pairs.map(([name, value]) => {
      const isSwitch = switches.has(name) && typeof value === "number";
      const fault = isSwitch ? "" : complaint(data, name, value);
      if (isSwitch) switches.get(name).checked = value !== 0;
      else if (!fault) settings[name] = value;
      return fault;
    });
    return faults.some(Boolean) ? `Part of this link was not used. ${faults.join(" ")}` : "";
  }

  for (const box of switches.values()) {
    box.autocomplete = "off";
    box.addEventListener("change", () => update(settings));
  }
  parts.share.addEventListener("click", async (event) => {
    event.preventDefault();
    parts.copied.textContent = await copyAddress(parts.share.href);
  });
  parts.csv.addEventListener("click", () => {
    URL.revokeObjectURL(parts.csv.href);
    const text = asCsv(data.curves.map(({ name }) => name), run);
    parts.csv.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  });
  const linked = readAddress(root);
  let faults = follow(linked ?? []);
  redraw(faults);
  parts.share.href = address();
  root.addEventListener("input", () => (faults = ""));
  if (linked && !window.location.hash) window.addEventListener("load", () => bringIntoView(root));

  let width = root.clientWidth;
  new ResizeObserver(() => {
    if (root.clientWidth === width) return;
    width = root.clientWidth;
    requestAnimationFrame(() => redraw(faults));
  }).observe(root);
}

// Typesetting moves the page, so it is waited for.
async function bringIntoView(root) {
  await window.MathJax?.startup?.promise;
  root.scrollIntoView({ behavior: "instant" });
}
