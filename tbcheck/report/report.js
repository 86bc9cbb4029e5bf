// A formula that is too wide scrolls on a screen. Paper cannot scroll, so there it shrinks.
const PRINTED_WIDTH = 780; // in pixels of the screen's type size

function measure() {
  for (const box of document.querySelectorAll("main div[tabindex]")) {
    const isWide = box.scrollWidth > box.clientWidth + 4;
    box.classList.toggle("wide", isWide);
    box.style.setProperty("--fit", isWide ? Math.min(1, PRINTED_WIDTH / box.scrollWidth) : 1);
  }
}

for (const event of ["load", "resize"]) {
  addEventListener(event, () => matchMedia("print").matches || measure());
}
