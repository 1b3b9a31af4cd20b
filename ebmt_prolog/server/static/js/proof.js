// The proof as a tree, whose steps open to their rules.

import { get } from "./api.js";
import { make, refill } from "./dom.js";
import { score } from "./figures.js";
import { attach } from "./pieces.js";
import { about, clause, template } from "./rule.js";
import { arrowed, example, written } from "./text.js";
import { failure } from "./view.js";

const WITHOUT_RULE = {
  glue: ["pieces joined", "No one rule covers this, so its pieces are joined in order."],
  swap: ["pieces swapped", "No one rule covers this; its two pieces read better swapped."],
  unknown: ["unknown, copied", "No example has this word. Correct the translation to teach it."],
};
const ARROW = /(?<=^(?:"(?:\\.|[^"\\])*"|[^"])*) <-> /;

const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A step's rule, unless that would only repeat the step's words. */
function caption({ rule, source, target, children }) {
  if (rule in WITHOUT_RULE) return make("span.muted", {}, WITHOUT_RULE[rule][0]);
  const repeats = !children.length && letters(rule) === letters(source + target);
  return !repeats && template(...rule.split(ARROW));
}

export function tree(step) {
  const main = make("span.main", {}, arrowed(step.source, step.target), caption(step));
  const body = make("div.about", {}, make("p.muted", {}, "Loading…"));
  const summary = attach(step, make("summary", {}, main, score(step.confidence)));
  const details = make("details", {}, summary, body);
  const open = async () => refill(body, await grounds(step).catch((error) => [failure(error, open)]));
  details.addEventListener("toggle", open, { once: true });
  const children = step.children.length && make("ul.children", {}, step.children.map(tree));
  return make("li", {}, details, children);
}

function difference(change) {
  const [before, now] = [change.old, change.new].map((words) =>
    words ? make("mark", {}, written("source", words)) : "nothing",
  );
  return make("p", {}, "The segment has ", now, " where the example has ", before, ".");
}

async function grounds(step) {
  if (step.rule in WITHOUT_RULE) return [make("p", {}, WITHOUT_RULE[step.rule][1])];
  if (step.id) return about(await get(`api/rules/${step.id}`));
  const made = await get("api/clause", { template: step.rule });
  return [
    clause(made.clause),
    make("p.muted", {}, ["Made for this segment alone", ...step.methods].join(" · ")),
    ...step.differences.map(difference),
    ...step.examples.map(example),
  ];
}
