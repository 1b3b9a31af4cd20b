// The rule browser.

import { events, get } from "./api.js";
import { $, make, onSubmit } from "./dom.js";
import { number, score } from "./figures.js";
import { about, status, template } from "./rule.js";
import { filler } from "./view.js";

const PAGE = 25;
let search = { grep: "", status: "", offset: 0, limit: PAGE };

function row(rule) {
  const summary = make(
    "summary",
    {},
    make("span.main", {}, template(rule.source, rule.target)),
    Boolean(rule.conditions) && make("span.muted", {}, `if ${rule.conditions}`),
    rule.status !== "neutral" && status(rule.status),
    make("span.muted", { title: "Examples that support it" }, `×${number(rule.count)}`),
    score(rule.confidence),
  );
  return make("li", {}, make("details", {}, summary, make("div.about", {}, about(rule))));
}

/** A disabled button would drop the keyboard's focus, so these only say that they are. */
function pager(text = "", previous = false, next = false) {
  $("page").textContent = text;
  $("previous").ariaDisabled = !previous;
  $("next").ariaDisabled = !next;
}

function draw({ rules, more }) {
  const { offset } = search;
  const none = offset ? "No more rules." : "No rule matches.";
  const range = `Rules ${number(offset + 1)} to ${number(offset + rules.length)}`;
  pager(rules.length ? range : none, offset > 0, more);
  return rules.map(row);
}

export const refresh = filler($("rule-list"), () => get("api/rules", search), draw, pager);

function find() {
  search = { ...search, grep: $("grep").value.trim(), status: $("status").value, offset: 0 };
  refresh();
}

function turn(button, step) {
  if (button.ariaDisabled === "true" || $("rule-list").ariaBusy === "true") return;
  search.offset += step;
  scrollTo(0, 0);
  refresh();
}

onSubmit($("rule-search"), find);
$("status").onchange = find;
$("grep").oninput = () => $("grep").value || find();
$("previous").onclick = () => turn($("previous"), -PAGE);
$("next").onclick = () => turn($("next"), PAGE);
events.addEventListener("direction", () => (search.offset = 0));
