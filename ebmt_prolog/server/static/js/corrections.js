// The corrections and blocks that are in force, each with its undo.

import { get } from "./api.js";
import { $, example, make } from "./dom.js";
import { undo } from "./notice.js";
import { template } from "./rule.js";
import { filler } from "./view.js";

function row(content, change) {
  const button = make("button.small.writes", { onclick: () => undo(change) }, "Undo");
  return make("li.row", {}, content, button);
}

const orNone = (rows) => (rows.length ? rows : [make("li.empty", {}, "None.")]);

export const refresh = filler($("added"), async () => {
  const { examples, blocked } = await get("api/corrections");
  const rules = blocked.map((r) => row(template(r.source, r.target), { rule: r.id, undo: true }));
  $("blocked").replaceChildren(...orNone(rules));
  return orNone(examples.map((added) => row(example(added), { example: added.id })));
});
