// @ts-check
"use strict";

/**
 * A cell's number if its column has numbers, else its text; null if it is empty.
 * @param {HTMLTableCellElement} cell
 * @returns {number | string | null}
 */
function valueOf(cell) {
  const text = (cell.textContent ?? "").trim();
  if (text === "") return null;
  return cell.classList.contains("n") ? Number(text.replace(/[^\d.]/g, "")) : text;
}

/**
 * Sorts by a column when its heading is clicked, and the other way on a second click. Empty cells stay last.
 * @param {HTMLTableElement} table
 */
function makeSortable(table) {
  const collator = new Intl.Collator("en", { numeric: true });
  const headings = [...table.querySelectorAll("th")];
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...table.tBodies[0].rows].map((row) => ({ row, value: valueOf(row.cells[column]) }));
    rows.sort(({ value: a }, { value: b }) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return sign * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
    });
    table.tBodies[0].append(...rows.map(({ row }) => row));
  }));
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLInputElement} search
 */
function makeSearchable(table, search) {
  search.addEventListener("input", () => {
    for (const row of table.tBodies[0].rows) {
      row.hidden = !(row.cells[0].textContent ?? "").toLowerCase().includes(search.value.toLowerCase());
    }
  });
}

/**
 * Shows one function at a time: that of the list, or of the last link followed.
 * @param {HTMLSelectElement} chooser
 */
function makeChoosable(chooser) {
  const show = () => document.querySelectorAll("article").forEach((article) => { article.hidden = article.id !== chooser.value; });
  /** @param {string} hash */
  const follow = (hash) => {
    if (![...chooser.options].some((option) => "#" + option.value === hash)) return;
    chooser.value = hash.slice(1);
    show();
  };
  chooser.addEventListener("change", show);
  document.querySelectorAll("a").forEach((link) => link.addEventListener("click", () => follow(link.hash)));
  window.addEventListener("hashchange", () => follow(location.hash));
  show();
  follow(location.hash);
}

const [results, search, chooser] = ["results", "search", "chooser"].map((id) => document.getElementById(id));
if (results instanceof HTMLTableElement && search instanceof HTMLInputElement && chooser instanceof HTMLSelectElement) {
  makeSortable(results);
  makeSearchable(results, search);
  makeChoosable(chooser);
}
