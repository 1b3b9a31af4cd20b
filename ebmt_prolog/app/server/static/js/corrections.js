// The corrections and blocks that are in force, each with its undo.

import { get } from "./api.js";
import { pairName, undo } from "./changes.js";
import { $, make } from "./dom.js";
import { template } from "./rule.js";
import { example } from "./text.js";
import { filler } from "./view.js";

function row(content, change, name) {
  // By the second click of a double click, the next row has moved under the pointer.
  const button = make("button.small.writes", { onclick: ({ detail: clicks }) => clicks > 1 || undo(change, name) }, "Undo");
  return make("li.row", {}, content, button);
}

function card(id, title, rows) {
  const list = make("ul.list", { id }, rows.length ? rows : make("li.empty", {}, "None."));
  return make("div.card", {}, make("h2", {}, title), list);
}

function draw({ examples, blocked }) {
  const saved = examples.map((added) => row(example(added), { example: added.id }, pairName(added)));
  const rules = blocked.map((rule) =>
    row(template(rule.source, rule.target), { rule: rule.id, undo: true }, `the block of ${pairName(rule)}`),
  );
  return [card("added", "Saved translations", saved), card("blocked", "Blocked rules", rules)];
}

export const refresh = filler($("changes"), () => get("api/corrections"), draw);
