// The view of a pair's alignment.

import { events, post } from "./api.js";
import { $, make, onSubmit } from "./dom.js";
import { matrix } from "./matrix.js";
import { arrowed } from "./text.js";
import { filler } from "./view.js";

const LEGEND = "How likely two words are to translate each other, in per cent. Anchors are circled.";

function phrases({ source, target }, title, blocks) {
  const items = blocks.map(({ start, end, target_start, target_end, name }) => {
    const sides = [source.slice(start, end), target.slice(target_start, target_end)];
    const label = name && make("span.muted", {}, name);
    return make("li.actions", {}, arrowed(...sides.map((words) => words.join(" "))), label);
  });
  return items.length && make("div", {}, make("h2", {}, title), make("ul", {}, items));
}

function card(alignment) {
  const lists = [
    phrases(alignment, "Blocks (solid)", alignment.blocks),
    phrases(alignment, "Off the diagonal (dashed)", alignment.displaced.flat()),
    phrases(alignment, "Patterns", alignment.patterns),
  ];
  const legend = make("p.muted", {}, LEGEND);
  return make("div.card.alignment", {}, legend, matrix(alignment), make("div.stack", {}, lists));
}

async function load() {
  const [source, target] = [$("pair-source").value.trim(), $("pair-target").value.trim()];
  return source ? (await post("api/align", { source, target })).alignments : [];
}

export const refresh = filler($("matrices"), load, (alignments) => alignments.map(card));

function fill(source, target) {
  $("pair-source").value = source;
  $("pair-target").value = target;
}

export function align(source, target) {
  fill(source, target);
  location.hash = "alignment";
}

onSubmit($("pair"), refresh);
events.addEventListener("swap", () => {
  if ($("pair-target").value) fill($("pair-target").value, $("pair-source").value);
});
