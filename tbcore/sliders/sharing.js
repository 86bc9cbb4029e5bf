// What a reader can take away: the state in the page's address (see address.py), and a run as CSV.

/* global readNumber */
/* exported addressOf, asCsv, copyAddress, keepAddress, readAddress */

function addressKey(root) {
  const place = [...document.querySelectorAll(".tb-explorer")].indexOf(root);
  return place > 0 ? `explorer${place + 1}` : "explorer";
}

// Pairs of a name and a number or a complaint; null if the address does not speak of this explorer.
function readAddress(root) {
  const text = new URL(window.location.href).searchParams.get(addressKey(root));
  if (text === null) return null;
  const pairs = text.split(",").filter(Boolean).map((pair) => pair.split(":"));
  return pairs.map(([name, ...value]) => [name, readNumber(value.join(":"))]);
}

function addressOf(root, pairs) {
  const [address, key] = [new URL(window.location.href), addressKey(root)];
  const others = address.search.slice(1).split("&").filter((x) => x && x.split("=")[0] !== key);
  const state = pairs.map((pair) => pair.map(encodeURIComponent).join(":")).join(",");
  address.search = [...others, ...(state ? [`${key}=${state}`] : [])].join("&");
  return address.href;
}

function keepAddress(address) {
  try {
    window.history.replaceState(window.history.state, "", address);
  } catch (refusal) {
    // A page with no address of its own, or a browser that limits how often this is done.
    if (refusal.name !== "SecurityError") throw refusal;
  }
}

// Returns what to tell the reader. A browser may have no clipboard for the page, or refuse it.
async function copyAddress(address) {
  try {
    await window.navigator.clipboard.writeText(address);
    return "Link copied.";
  } catch {
    return `Copy this link: ${address}`;
  }
}

// The apostrophe keeps a spreadsheet from taking a name for a formula.
function csvText(text) {
  const safe = /^[-+=@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function asCsv(names, { dates, heights }) {
  const rows = dates.map((t, k) => [t, ...heights[k]].map((x) => Number(x.toPrecision(12))));
  return [["t", ...names].map(csvText), ...rows].map((row) => `${row.join(",")}\n`).join("");
}
