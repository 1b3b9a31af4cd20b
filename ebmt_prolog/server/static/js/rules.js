// The rule browser.

import { events, get } from "./api.js";
import { $, make, onSubmit, score } from "./dom.js";
import { about, status, template } from "./rule.js";
import { filler } from "./view.js";

const PAGE = 25;
let search = { grep: "", status: "", offset: 0, limit: PAGE };

function row(rule) {
  const summary = make(
    "summary",
    {},
    make("span.main", {}, template(rule.source, rule.target)),
    rule.status !== "neutral" && status(rule.status),
    make("span.muted", { title: "Examples that support it" }, `×${rule.count}`),
    score(rule.confidence),
  );
  return make("li", {}, make("details", {}, summary, make("div.about", {}, about(rule))));
}

export const refresh = filler($("rule-list"), async () => {
  const { offset } = search;
  const { rules, more } = await get("api/rules", search);
  $("previous").disabled = !offset;
  $("next").disabled = !more;
  $("page").textContent = rules.length ? `Rules ${offset + 1} to ${offset + rules.length}` : "";
  return rules.length ? rules.map(row) : [make("li.empty", {}, "No rule matches.")];
});

function turn(offset) {
  search = { ...search, offset: Math.max(offset, 0) };
  refresh();
}

function find() {
  search = { ...search, grep: $("grep").value.trim(), status: $("status").value };
  turn(0);
}

onSubmit($("rule-search"), find);
$("status").onchange = find;
$("previous").onclick = () => turn(search.offset - PAGE);
$("next").onclick = () => turn(search.offset + PAGE);
events.addEventListener("direction", () => (search.offset = 0));
