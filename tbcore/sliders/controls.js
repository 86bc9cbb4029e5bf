// A slider with its box, and the reading of what is typed there.

/* global format */
/* exported element, readNumber, sliderRow */

const POSITIONS = 200;
const FAR_BELOW_THOUSANDS = 100;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A number with a decimal point or a decimal comma. Otherwise a sentence that says why it is none.
function readNumber(typed) {
  const text = typed.trim().replaceAll("−", "-");
  const plain = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text);
  return plain ? Number(text.replace(",", ".")) : `“${text}” is not a number such as 0.55, 50000 or 1e-8.`;
}

// The same, but a mark that may part thousands is refused: Indonesian writes 50.000 for 50,000.
// A point is safe where the slider's `high` end is far below a thousand.
function readTyped(typed, high) {
  const [text, whole, sign, part] = typed.trim().match(/^([-+−]?[1-9]\d{0,2})([.,])(\d{3})$/) ?? [];
  if (!text || (sign === "." && high < FAR_BELOW_THOUSANDS)) return readNumber(typed);
  const decimal = part.endsWith("0") ? readNumber(text) : `${whole}.${part}0`;
  return `“${text}” could be ${whole}${part} or ${decimal}; type one of those.`;
}

// Returns the `row`, and a function to `set` it. `change` is given a number or a complaint, and
// whether the reader is still dragging.
function sliderRow({ name, label, meaning, low, high, log }, change) {
  const [there, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const span = there(high) - there(low);
  const title = [label, meaning].filter(Boolean).join(", ");
  // Sphinx takes any input named "q" for its search box, and empties it.
  const range = element("input", { type: "range", name: name === "q" ? "q_" : name, max: POSITIONS });
  // An input of type "number" drops a decimal comma without a word.
  const box = element("input", { type: "text", spellcheck: false });
  range.autocomplete = box.autocomplete = "off";
  range.setAttribute("aria-label", title);
  box.setAttribute("aria-label", `${title}: exact value`);
  box.setAttribute("role", "spinbutton");

  function slide(dragging) {
    const value = back(there(low) + (span * range.value) / POSITIONS);
    const digits = Math.max(4, Math.ceil(Math.log10((POSITIONS * Math.abs(value)) / (high - low))) + 1);
    change(Math.min(high, Math.max(low, Number(value.toPrecision(Math.min(digits, 15))))), dragging);
  }

  range.addEventListener("input", () => slide(true));
  range.addEventListener("change", () => slide(false));
  box.addEventListener("change", () => change(readTyped(box.value, high), false));
  box.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    range.stepUp(event.key === "ArrowUp" ? 1 : -1);
    slide(false);
  });
  const caption = element("span", {}, element("b", {}, label), ` ${meaning}`);
  return {
    row: element("div", { className: "slider" }, caption, range, box),
    set(value) {
      range.value = Math.round((POSITIONS * (there(Math.max(value, low)) - there(low))) / span);
      range.setAttribute("aria-valuetext", format(value, 7));
      const tiny = value !== 0 && Math.abs(value) < 1e-4;
      const shown = Number(value.toPrecision(7));
      box.value = tiny ? shown.toExponential() : shown;
      const decimal = { useGrouping: false, maximumSignificantDigits: 7 }; // ARIA has no "4e-9"
      box.setAttribute("aria-valuenow", shown.toLocaleString("en-US", decimal));
    },
  };
}
