// Evaluated by pdf.py on the front page: replaces it with all the pages, laid out for paper.

async ({ title, subtitle, pages, leftOut, root, address }) => {
  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const articles = new Map();
  for (const { url, html } of pages) {
    const page = new DOMParser().parseFromString(html, "text/html");
    articles.set(new URL(url).pathname, page.querySelector("article"));
  }

  // Pages share ids such as "exercises", so each link gets an anchor of its own.
  let anchors = 0;
  function anchor(target) {
    const id = `anchor-${anchors++}`;
    const inside = target.matches("tr") ? target.firstElementChild : target;
    inside.prepend(create("span", { id }));
    return `#${id}`;
  }

  // A link leads to its place in the PDF, else to the published site, and never to this computer.
  // Where there is no such site, a link into the manual leads to the page that says where that is.
  const fronts = new Map(Object.entries(leftOut).map((urls) => urls.map((url) => new URL(url).pathname)));
  function relink(link, url, article) {
    if (url.protocol !== "file:") return;
    const there = articles.get(url.pathname);
    const id = decodeURIComponent(url.hash.slice(1));
    const target = (id && there?.querySelector(`#${CSS.escape(id)}`)) || there;
    const published = address && address + url.href.slice(new URL(`${root}/`).href.length);
    const front = articles.get(fronts.get(url.pathname));
    if (target && !(url.search && published)) link.setAttribute("href", anchor(target));
    else if (published) link.setAttribute("href", published);
    else if (front && front !== article) link.setAttribute("href", anchor(front));
    else link.removeAttribute("href");
  }

  for (const { url } of pages) {
    const article = articles.get(new URL(url).pathname);
    const all = (selector) => article.querySelectorAll(selector);
    all(".headerlink, details.hide").forEach((part) => part.remove());
    all("a[href]").forEach((link) => relink(link, new URL(link.getAttribute("href"), url), article));
    all("img").forEach((image) => (image.src = new URL(image.getAttribute("src"), url)));
    all(".dropdown").forEach((box) => box.classList.remove("dropdown"));
    all("details").forEach((box) => box.setAttribute("open", ""));
  }

  const cover = create("article", { className: "bd-article cover" });
  cover.append(create("h1", { textContent: title }), create("p", { textContent: subtitle }));
  const site = create("p", { className: "site" });
  site.append("The sliders, the notebooks and the software's manual are on the book's site");
  site.append(...(address ? [": ", create("a", { href: address, textContent: address })] : ["."]));
  cover.append(site);

  // pdf.py fills in the page numbers. A running head needs a named page for each article.
  const contents = create("article", { className: "bd-article contents" });
  contents.append(create("h1", { textContent: "Contents" }));
  const heads = document.head.appendChild(create("style"));
  const quoted = (text) => `"${CSS.escape(text)}"`;
  for (const [place, { url, part, sub }] of pages.entries()) {
    if (part && part !== pages[place - 1].part) contents.append(create("p", { textContent: part }));
    const article = articles.get(new URL(url).pathname);
    const { innerHTML, textContent } = article.querySelector("h1");
    const line = create("a", { href: anchor(article), className: sub ? "sub" : "" });
    line.append(create("span", { innerHTML }), create("span", { textContent: "0" }));
    contents.append(line);
    article.style.page = `page-${place}`;
    heads.append(`@page page-${place} {
      @top-left { content: ${quoted(part)}; }
      @top-right { content: ${quoted(textContent)}; }
      @bottom-center { content: counter(page); }
    }`);
  }

  // Unlike innerHTML, a fragment runs its scripts, which draw the explorers.
  const html = [cover, contents, ...articles.values()].map((article) => article.outerHTML).join("");
  const book = document.createRange().createContextualFragment(`<div class="bd-content">${html}</div>`);
  await window.MathJax.startup.promise;
  document.title = title;
  document.documentElement.classList.add("printed");
  document.body.replaceChildren(book);
  window.MathJax.startup.document.options.enableAssistiveMml = false; // it is never printed
  await window.MathJax.typesetPromise();
  document.querySelectorAll("span.math").forEach(window.holdPunctuation);
  await Promise.all([document.fonts.ready, ...[...document.images].map((image) => image.decode())]);

  // Paper does not scroll: shrink what is too wide.
  for (const wide of document.querySelectorAll("mjx-math, table")) {
    const room = wide.closest("div.math > mjx-container, td, p, div").clientWidth;
    const needed = wide.getBoundingClientRect().width;
    if (needed > room + 1) wide.style.zoom = (0.98 * room) / needed;
  }
};
