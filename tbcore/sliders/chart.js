// Line charts in SVG, drawn at the width on the screen so that the lettering keeps its size.

/* exported drawChart, format, mark, svgElement */

const MARGIN = { left: 62, right: 24, top: 24, bottom: 42 };

function format(value, digits = 4) {
  if (!Number.isFinite(value)) return "undefined";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return String(rounded).replace("-", "−");
  const [mantissa, exponent] = rounded.toExponential().split("e");
  const raised = [...String(Number(exponent))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻");
  return `${mantissa === "1" ? "" : `${mantissa.replace("-", "−")}×`}10${raised.join("")}`;
}

function svgElement(tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

// An axis that covers the values: its ticks, and the share of its length at which a value lies.
function axis(columns, log, count, decades, origin = 0) {
  let [low, high] = log ? [Infinity, 0] : [origin, origin];
  for (const column of columns) {
    for (let k = 0; k < column.length; k++) {
      const value = column[k];
      if (!Number.isFinite(value)) continue;
      if (value < low && (value > 0 || !log)) low = value;
      if (value > high) high = value;
    }
  }
  let scale = (value) => value;
  if (log && high > 0) {
    scale = (value) => (value > 0 ? Math.log10(value) : -Infinity);
    high = Math.ceil(scale(high));
    low = Math.min(high - 1, Math.max(Math.floor(scale(low)), high - decades));
  } else if (!(high - low > 1e-300)) {
    [low, high, log] = [0, 1, false];
  }
  const rough = (high - low) / count;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = log ? Math.ceil(rough) : unit * [1, 2, 5, 10].find((each) => each * unit >= rough);
  const ticks = [];
  for (let k = Math.ceil(low / gap); k <= high / gap + 1e-9; k++) {
    ticks.push(log ? 10 ** (k * gap) : k * gap);
  }
  return { ticks, share: (value) => (scale(value) - low) / (high - low) };
}

// A circle, a square, a diamond or a triangle.
function mark(x, y, shape, style) {
  if (!shape) return svgElement("circle", { class: style, cx: x, cy: y, r: 5 });
  const outline = ["m-5,-5h10v10h-10z", "m0,-7l7,7l-7,7l-7,-7z", "m0,-7l6,11h-12z"][shape - 1];
  return svgElement("path", { class: style, d: `M${x},${y}${outline}` });
}

// Each line is {x, y, colour, style} and each mark {x, y, shape, style}, where a style is a CSS class.
// The axes cover the lines and the marks. What lies below a logarithmic axis is left out or, with
// `floor`, drawn along its foot.
function drawChart(svg, { lines, marks = [], log, floor = false, since = 0, xLabel, yLabel, height }) {
  const width = svg.parentElement.clientWidth || 600;
  const [left, right] = [MARGIN.left, width - MARGIN.right];
  const [top, bottom] = [MARGIN.top, height - MARGIN.bottom];
  const columns = (name) => [...lines.map((line) => line[name]), marks.map((each) => each[name])];
  const across = axis(columns("x"), false, Math.max(3, (right - left) / 90), 0, since);
  const up = axis(columns("y"), log, 6, floor ? 7 : 12);
  const within = (share) => Math.min(1, Math.max(0, share));
  const X = (value) => left + (right - left) * within(across.share(value));
  const Y = (value) => bottom - (bottom - top) * within(up.share(value));

  function path({ x, y }) {
    let [text, lastX, lastY] = ["", NaN, NaN];
    for (let k = 0; k < x.length; k++) {
      const [px, py] = [X(x[k]), Y(y[k])];
      if (Number.isNaN(py)) continue;
      if (Math.abs(px - lastX) + Math.abs(py - lastY) < 0.5 && k < x.length - 1) continue;
      const unseen = !text || (log && !floor && py === bottom && lastY === bottom);
      text += `${unseen ? "M" : "L"}${px.toFixed(1)},${py.toFixed(1)}`;
      [lastX, lastY] = [px, py];
    }
    return text;
  }

  const words = (x, y, anchor, text) => svgElement("text", { x, y, "text-anchor": anchor }, text);
  const grid = [
    ...across.ticks.map((tick) => `M${X(tick)},${top}V${bottom}`),
    ...up.ticks.map((tick) => `M${left},${Y(tick)}H${right}`),
  ];
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.replaceChildren(
    svgElement("path", { class: "grid", d: grid.join("") }),
    svgElement("path", { class: "frame", d: `M${left},${top}V${bottom}H${right}` }),
    ...across.ticks.map((tick) => words(X(tick), bottom + 17, "middle", format(tick, 7))),
    ...up.ticks.map((tick) => words(left - 6, Y(tick) + 4, "end", format(tick))),
    words((left + right) / 2, height - 6, "middle", xLabel),
    words(0, 12, "start", yLabel),
    ...lines.map((line) =>
      svgElement("path", { class: `curve ${line.style}`, stroke: line.colour, d: path(line) }),
    ),
    ...marks.map(({ x, y, shape, style }) => mark(X(x), Y(y), shape, `spot ${style}`)),
  );
}
