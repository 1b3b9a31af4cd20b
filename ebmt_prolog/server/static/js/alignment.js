// A pair's alignment matrix, with its anchors and blocks.

import { events, post } from "./api.js";
import { $, arrowed, make, onSubmit } from "./dom.js";
import { filler } from "./view.js";

const LEGEND = "How likely two words are to translate each other, in per cent. Anchors are circled.";

/** The classes that draw those edges of the blocks which run along this cell. */
function edges(kind, blocks, row, column) {
  return blocks.flatMap(({ start, end, target_start: left, target_end: right }) => {
    if (row < start || row >= end || column < left || column >= right) return [];
    const sides = { top: row - start, bottom: end - 1 - row, left: column - left, right: right - 1 - column };
    return Object.keys(sides).filter((side) => !sides[side]).map((side) => `${kind}-${side}`);
  });
}

function cell({ matrix, anchors, blocks, displaced }, row, column) {
  const percent = Math.round(100 * matrix[row][column]);
  const element = make("td", {}, percent && make("span", {}, String(percent)));
  element.style.setProperty("--share", matrix[row][column]);
  element.classList.add(...edges("block", blocks, row, column));
  element.classList.add(...edges("displaced", displaced.flat(), row, column));
  if (anchors.some(([i, j]) => i === row && j === column)) {
    element.classList.add("anchor");
    element.title = "Anchor";
  }
  return element;
}

function table(alignment) {
  const { source, target } = alignment;
  const heading = (word, scope) => make("th", { scope }, make("bdi", {}, word));
  const rows = source.map((word, row) =>
    make("tr", {}, heading(word, "row"), target.map((_, column) => cell(alignment, row, column))),
  );
  const head = make("tr", {}, make("td"), target.map((word) => heading(word, "col")));
  const parts = [make("caption.muted", {}, LEGEND), make("thead", {}, head), make("tbody", {}, rows)];
  return make("div.matrix", { tabIndex: 0 }, make("table", {}, parts));
}

function phrases({ source, target }, title, blocks) {
  const items = blocks.map(({ start, end, target_start, target_end, name }) => {
    const sides = [source.slice(start, end), target.slice(target_start, target_end)];
    const label = name && make("span.muted", {}, ` (${name})`);
    return make("li", {}, arrowed(...sides.map((words) => words.join(" "))), label);
  });
  return items.length && make("div", {}, make("h2", {}, title), make("ul", {}, items));
}

function card(alignment) {
  const lists = [
    phrases(alignment, "Blocks (solid)", alignment.blocks),
    phrases(alignment, "Off the diagonal (dashed)", alignment.displaced.flat()),
    phrases(alignment, "Patterns", alignment.patterns),
  ];
  return make("div.card.alignment", {}, table(alignment), make("div.stack", {}, lists));
}

export const refresh = filler($("matrices"), async () => {
  const [source, target] = [$("pair-source").value.trim(), $("pair-target").value.trim()];
  return source ? (await post("api/align", { source, target })).alignments.map(card) : [];
});

function fill(source, target) {
  $("pair-source").value = source;
  $("pair-target").value = target;
}

export function align(source, target) {
  fill(source, target);
  location.hash = "alignment";
}

onSubmit($("pair"), refresh);
events.addEventListener("swap", () => fill($("pair-target").value, $("pair-source").value));
