// The concordance.

import { align } from "./alignment.js";
import { get } from "./api.js";
import { $, arrowed, counted, example, make, onSubmit } from "./dom.js";
import { filler } from "./view.js";

function hit(found) {
  const button = make("button.small", { onclick: () => align(found.source, found.target) }, "Align");
  return make("li.row", {}, example(found), button);
}

function rendering({ source, target, count, examples }) {
  const badge = make("span.badge", {}, counted(count, "time"));
  const rest = count - examples.length;
  const more = rest > 0 && make("li.empty", {}, `and ${rest.toLocaleString("en")} more`);
  const heading = make("div.row", {}, arrowed(source, target), badge);
  return make("div.card.rendering", {}, heading, make("ul.list", {}, examples.map(hit), more));
}

export const refresh = filler($("renderings"), async () => {
  const phrase = $("phrase").value.trim();
  if (!phrase) return [];
  const { renderings, more } = await get("api/concordance", { phrase, sentences: 5 });
  if (!renderings.length) return [make("p.empty", {}, "No example has this phrase.")];
  return [...renderings.map(rendering), more ? make("p.empty", {}, "Rarer ones are left out.") : ""];
});

onSubmit($("phrase-search"), refresh);
