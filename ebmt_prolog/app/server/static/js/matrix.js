// A pair's alignment matrix as a table, with its anchors circled and its blocks outlined.

import { all, make } from "./dom.js";
import { language, written } from "./text.js";

/** With more columns than this, their headings stand upright so that the table fits. */
const ROOMY = 10;

/** The classes that draw those edges of the blocks which run along this cell. */
function edges(kind, blocks, row, column) {
  return blocks.flatMap(({ start, end, target_start: first, target_end: last }) => {
    if (row < start || row >= end || column < first || column >= last) return [];
    const sides = { top: row - start, bottom: end - 1 - row, start: column - first, end: last - 1 - column };
    return Object.keys(sides).filter((side) => !sides[side]).map((side) => `${kind}-${side}`);
  });
}

function cell({ matrix, anchors, blocks, displaced }, row, column) {
  const percent = Math.round(100 * matrix[row][column]);
  const isAnchor = anchors.some(([i, j]) => i === row && j === column);
  const element = make("td", {}, (percent || isAnchor) && make("span", {}, String(percent)));
  element.style.setProperty("--share", matrix[row][column]);
  element.classList.add(...edges("block", blocks, row, column));
  element.classList.add(...edges("displaced", displaced.flat(), row, column));
  if (isAnchor) {
    element.classList.add("anchor");
    element.ariaLabel = `${percent}, anchor`;
  }
  return element;
}

function lightHeadings(table, pointed) {
  const own = pointed ? [pointed.parentElement.cells[0], table.rows[0].cells[pointed.cellIndex]] : [];
  for (const heading of all("th", table)) heading.classList.toggle("lit", own.includes(heading));
}

export function matrix(alignment) {
  const { source, target } = alignment;
  const rows = source.map((word, row) => {
    const heading = make("th", { scope: "row" }, written("source", word));
    return make("tr", {}, heading, target.map((_, column) => cell(alignment, row, column)));
  });
  const headings = target.map((word) => make("th", { scope: "col" }, written("target", word)));
  const head = make("thead", {}, make("tr", {}, make("td"), headings));
  const table = make(`table.${target.length > ROOMY ? "dense" : ""}`, {}, head, make("tbody", {}, rows));
  table.onpointerover = (event) => lightHeadings(table, event.target.closest("tbody td"));
  table.onpointerleave = () => lightHeadings(table, null);
  // The columns run the way that the translation is read.
  const { dir } = language("target");
  return make("div.matrix", { dir, tabIndex: 0, role: "group", ariaLabel: "Alignment matrix" }, table);
}
