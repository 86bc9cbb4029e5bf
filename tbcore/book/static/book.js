// Marks each box that is wider than the page, so that book.css can shade the side with more to see.

const BOXES = `article :is(span.math, div.math > mjx-container, .text_html, .highlight pre,
  .pst-scrollable-table-container, .text_html [style*="overflow"])`;
const OVERHANG = 4; // pixels by which an italic letter may stick out

function shade(box) {
  const hidden = box.scrollWidth - box.clientWidth;
  const wide = hidden > OVERHANG;
  box.classList.toggle("more-left", wide && box.scrollLeft > 1);
  box.classList.toggle("more-right", wide && box.scrollLeft < hidden - 1);
}

// Without this, which the theme has no setting for, some servers show the notebook as text.
document.querySelector(".btn-download-notebook")?.setAttribute("download", "");

window.addEventListener("load", async () => {
  await window.MathJax.startup.promise;
  const observer = new ResizeObserver((changes) => changes.forEach(({ target }) => shade(target)));
  for (const box of document.querySelectorAll(BOXES)) {
    observer.observe(box);
    box.addEventListener("scroll", () => shade(box), { passive: true });
  }
});
