// Finishing touches to a page that CSS cannot make.

const BOXES = `article :is(span.math, div.math > mjx-container, .text_html, .highlight pre,
  .pst-scrollable-table-container, .text_html [style*="overflow"])`;
const OVERHANG = 4; // pixels by which an italic letter may stick out

// Marks a box that is wider than the page, so that book.css can shade the side with more to see.
function shade(box) {
  const hidden = box.scrollWidth - box.clientWidth;
  const wide = hidden > OVERHANG;
  const scrolls = hidden > 0 && /auto|scroll/.test(getComputedStyle(box).overflowX);
  if (wide || scrolls) box.tabIndex = 0; // so that the arrow keys can scroll it
  box.classList.toggle("more-left", wide && box.scrollLeft > 1);
  box.classList.toggle("more-right", wide && box.scrollLeft < hidden - 1);
}

// A browser would otherwise break the line between a formula and its brackets or its full stop.
function holdPunctuation(formula) {
  const { previousSibling: before, nextSibling: after } = formula;
  const opening = before?.data?.match(/[(“]+$/);
  if (opening) formula.prepend(before.splitText(opening.index));
  const closing = after?.data?.match(/^[.,;:?)”]+/);
  if (!closing) return;
  after.splitText(closing[0].length);
  formula.append(after);
}

function keepingPlace(change) {
  const top = (block) => block.getBoundingClientRect().top;
  const block = [...document.querySelectorAll("article section > *")].find((each) => top(each) > 0);
  const before = block && top(block);
  change();
  if (block) window.scrollBy({ top: top(block) - before, behavior: "instant" });
}

// One switch opens all folded code, and stays as it is from page to page.
function addCodeSwitch(folds) {
  const button = document.createElement("button");
  button.className = "btn btn-sm btn-code";
  button.setAttribute("role", "switch");
  function show(open) {
    folds.forEach((fold) => (fold.open = open));
    button.setAttribute("aria-checked", open);
    const icon = `fa-solid fa-toggle-${open ? "on" : "off"}`;
    button.innerHTML = `<i class="${icon}" aria-hidden="true"></i>All code`;
    sessionStorage.setItem("all-code", open);
  }
  button.onclick = () => keepingPlace(() => show(button.getAttribute("aria-checked") !== "true"));
  document.querySelector(".article-header-buttons").prepend(button);
  show(sessionStorage.getItem("all-code") === "true");
}

const folds = document.querySelectorAll("article details.hide");
if (folds.length) addCodeSwitch(folds);

// A link to the ledger, or to a claim in it, opens it.
function openLedger() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const ledger = target?.closest(".tb-ledger");
  if (!ledger) return;
  ledger.open = true;
  target.scrollIntoView({ behavior: "instant" });
}
openLedger();
window.addEventListener("hashchange", openLedger);

// Paper is white, also for a reader of the dark theme.
window.addEventListener("beforeprint", () => {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = "light";
  window.addEventListener("afterprint", () => (dataset.theme = theme), { once: true });
});

// Browsers ignore the download attribute on file://, and some then show the notebook as text.
// A script is the one thing that they let a page read there, so each notebook has such a twin.
document.querySelector(".btn-download-notebook")?.addEventListener("click", (event) => {
  event.preventDefault();
  const address = new URL(event.currentTarget.href);
  const download = address.pathname.split("/").pop();
  const twin = document.createElement("script");
  twin.src = new URL(`../_static/notebooks/${download}.js`, address);
  twin.onload = () => {
    const href = URL.createObjectURL(new Blob([twin.notebook]));
    Object.assign(document.createElement("a"), { href, download }).click();
  };
  document.head.append(twin);
});

window.addEventListener("load", async () => {
  await window.MathJax.startup.promise;
  document.querySelectorAll("article span.math").forEach(holdPunctuation);
  openLedger(); // again, since the formulas above it have changed their height
  const observer = new ResizeObserver((changes) => changes.forEach(({ target }) => shade(target)));
  for (const box of document.querySelectorAll(BOXES)) {
    observer.observe(box);
    box.addEventListener("scroll", () => shade(box), { passive: true });
  }
});
