// The concordance.

import { align } from "./alignment.js";
import { get, state } from "./api.js";
import { $, make, onSubmit } from "./dom.js";
import { counted, number } from "./figures.js";
import { arrowed, example } from "./text.js";
import { filler } from "./view.js";

function hit(found) {
  const button = make("button.small", { onclick: () => align(found.source, found.target) }, "Align");
  return make("li.row", {}, example(found), button);
}

/** Only the commonest is open, so that the others can be seen together. */
function rendering({ source, target, count, examples }, rank) {
  const rest = count - examples.length;
  const more = rest > 0 && make("li.empty", {}, `and ${number(rest)} more`);
  const pair = make("span.main", {}, arrowed(source, target));
  const summary = make("summary", {}, pair, make("span.badge", {}, counted(count, "time")));
  const hits = make("ul.list.hits", {}, examples.map(hit), more);
  return make("li", {}, make("details", { open: !rank }, summary, hits));
}

function load() {
  const phrase = $("phrase").value.trim();
  return phrase && get("api/concordance", { phrase, sentences: 5 });
}

function tally({ renderings: { length }, more }) {
  if (!length) return `No example has this phrase in ${state.source.name}.`;
  return more ? `The ${length} commonest translations` : counted(length, "translation");
}

function draw(found) {
  $("tally").textContent = found && tally(found);
  return found ? found.renderings.map(rendering) : [];
}

export const refresh = filler($("renderings"), load, draw, () => $("tally").replaceChildren());

onSubmit($("phrase-search"), refresh);
