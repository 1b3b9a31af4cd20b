// An entry's alternatives and proof.

import { differences } from "./differences.js";
import { selectDirection } from "./directions.js";
import { make } from "./dom.js";
import { score } from "./figures.js";
import { tree } from "./proof.js";
import { written } from "./text.js";

/** Resolves to the panel's content for one form of the entry. `take` puts a text into its box. */
export async function grounds(session, entry, form, take) {
  const { alternatives, proof } = await (await session.get("grounds", { row: entry.id, form })).json();
  await selectDirection(session.about.direction); // The proof's steps open to that direction's rules.
  const choices = alternatives.map(({ translation, confidence }) => {
    const parts = [written("target", differences(translation, entry.shown[form])), score(confidence)];
    return make("li", {}, make("button.row", { onclick: () => take(translation) }, parts));
  });
  const list = make("ul.alternatives", { onkeydown: onArrow }, choices.length ? choices : make("li.empty", {}, "None."));
  return [
    make("div.card", {}, make("h2", {}, "Alternatives"), list),
    make("div.card.proof", {}, make("h2", {}, "Proof"), make("ul.tree", {}, proof && tree(proof))),
  ];
}

function onArrow(event) {
  const way = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  if (!way || event.altKey) return;
  event.preventDefault();
  event.target.closest("li")[way]?.querySelector("button").focus();
}
