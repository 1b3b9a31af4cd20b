// What stands beside a translation: its verdict, remarks, alternatives, nearest example and proof.

import { state } from "./api.js";
import { differences } from "./differences.js";
import { $, make, refill } from "./dom.js";
import { edit } from "./editor.js";
import { readiness, score } from "./figures.js";
import { tree } from "./proof.js";
import { written } from "./text.js";

const KINDS = {
  exact: ["stored example", "The memory holds this very segment"],
  template: ["template", "One derivation covers the whole segment"],
  assembled: ["assembled", "Joined from pieces"],
};

function verdict({ kind, confidence, ready }) {
  const [name, title] = KINDS[kind];
  const caveat = { title: "The model had too few examples to calibrate its confidence on" };
  const guess = state.model.calibrated || kind === "exact" ? "" : make("span.muted", caveat, "roughly");
  return [make(`span.badge.${kind}`, { title }, name), guess, score(confidence), readiness(ready)];
}

function alternatives({ source, translation: best, alternatives: others }) {
  const rows = others.map(({ translation, confidence }) => {
    const parts = [written("target", differences(translation, best)), score(confidence)];
    const choice = { onclick: () => edit(source, translation), title: "Correct from this" };
    return make("li", {}, state.readOnly ? make("div.row", {}, parts) : make("button.row", choice, parts));
  });
  return rows.length ? rows : [make("li.empty", {}, "None.")];
}

export function drawEvidence(result) {
  $("grounds").hidden = !result;
  $("verdict").replaceChildren(...(result ? verdict(result) : []));
  const remarks = [...(result?.warnings ?? [])];
  if (result?.guessed) remarks.push(`guessed words: ${result.guessed.join(", ")}`);
  if (result?.background) remarks.push(`background: ${result.background.join(", ")}`);
  for (const [method, words] of result?.from_engines ?? []) remarks.push(`from ${method}: ${words}`);
  $("remarks").replaceChildren(...remarks.map((text) => make("li", {}, text)));
  if (!result) return;
  const { source, kind, nearest, proof } = result;
  refill($("proof"), proof ? [tree(proof)] : []);
  refill($("alternatives"), alternatives(result));
  $("nearest").parentElement.hidden = !nearest || kind === "exact";
  if (!nearest) return;
  const sides = [written("source", differences(nearest.source, source)), written("target", nearest.target)];
  $("nearest").replaceChildren(...sides);
}
