// The bifurcation diagram of an explorer.

/* global drawChart */
/* exported drawDiagram */

const MARKS = ["○●", "□■", "◇◆", "△▲"]; // of each run's start and end, as chart.js draws them

// Draws it with the start and end of each run on it, and returns its caption.
function drawDiagram(svg, data, settings, runs, log) {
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
  const marks = (applies ? runs : []).flatMap(({ states, failure, lost }, shape) => [
    { x, y: states[0][compartment], shape, style: "start" },
    ...(failure || lost ? [] : [{ x, y: states.at(-1)[compartment], shape, style: "end" }]),
  ]);
  const yLabel = `${watched} at equilibrium${log ? " (zero is at the bottom)" : ""}`;
  drawChart(svg, { lines, marks, log, floor: true, xLabel: label, yLabel, height: 220 });
  if (!applies) {
    return `This diagram holds only for ${label} in its range, with the other parameters as at reset.`;
  }
  const names = ["This run", ...data.starts.map(([name]) => `“${name}”`)];
  const ends = names.map((name, k) => `${name} starts at ${MARKS[k][0]} and ends at ${MARKS[k][1]}.`);
  const proviso = `The dashed branch is no border between fates: they depend on the whole start, not on ${watched} alone.`;
  const misleads = data.compartments.length > 1 && segments.some((each) => each.endemic && !each.stable);
  return ["Solid: stable. Dashed: unstable.", ...ends, ...(misleads ? [proviso] : [])].join(" ");
}
