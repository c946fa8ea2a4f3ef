"use strict";
// Without this script every page is shown, one after the other, and all links still work.
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const search = document.getElementById("search");
const count = document.getElementById("count");
const [pages, entries, filters] = ["section", ".entry", "#filters input"].map((selector) => all(selector));
const texts = new Map();

function textOf(entry) {
  if (!texts.has(entry)) texts.set(entry, entry.textContent.toLowerCase());
  return texts.get(entry);
}

function target() {
  return document.getElementById(location.hash.slice(1))?.closest("section, section *") ?? pages[0];
}

function show() {
  const query = search.value.toLowerCase().trim().split(/\s+/).filter(Boolean);
  const statuses = filters.filter((box) => box.checked).map((box) => box.value);
  const searching = query.length + statuses.length > 0;
  const titled = entries.filter((entry) => entry.querySelector("b").textContent.toLowerCase() === query.join(" "));
  for (const entry of entries) {
    // "Lemma 4" means that lemma, and not every entry with both words.
    const isFound = titled.length ? titled.includes(entry) : query.every((word) => textOf(entry).includes(word));
    entry.hidden = !isFound || (statuses.length > 0 && !statuses.includes(entry.dataset.status));
  }
  const current = searching ? null : target().closest("section");
  for (const page of pages) page.hidden = searching ? !page.querySelector(".entry:not([hidden])") : page !== current;
  for (const link of all("nav a")) link.ariaCurrent = link.hash === `#${current?.id}` ? "page" : null;
  document.body.classList.toggle("searching", searching);
  count.hidden = !searching;
  count.textContent = `Found ${entries.filter((entry) => !entry.hidden).length} of ${entries.length}.`;
}

function follow() {
  search.value = "";
  for (const box of filters) box.checked = false;
  show();
  const found = target();
  if (found.matches(".entry")) found.open = true;
  if (found.matches("section")) scrollTo(0, 0);
  else found.scrollIntoView();
}

function highlight(event) {
  const box = event.target.closest?.("[data-box]");
  for (const arrow of all(".graph .near")) arrow.classList.remove("near");
  for (const arrow of box ? all("path", box.parentNode) : []) {
    arrow.classList.toggle("near", arrow.dataset.ends.split(" ").includes(box.dataset.box));
  }
}

document.querySelector("aside").addEventListener("input", () => {
  show();
  scrollTo(0, 0);
});
addEventListener("hashchange", follow);
addEventListener("click", (event) => {
  if (event.target.closest("a")?.getAttribute("href") === location.hash) follow(); // the address does not change
});
addEventListener("mouseover", highlight);
addEventListener("focusin", highlight);
follow();
