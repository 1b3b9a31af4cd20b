// The proof as a tree, whose steps open to their rules.

import { get } from "./api.js";
import { arrowed, example, make, score } from "./dom.js";
import { sentence } from "./notice.js";
import { attach } from "./pieces.js";
import { about, clause, template } from "./rule.js";

const WITHOUT_RULE = {
  glue: ["pieces joined", "No one rule covers this, so its pieces are joined in order."],
  swap: ["pieces swapped", "No one rule covers this; its two pieces read better swapped."],
  unknown: ["unknown, copied", "No example has this word. Correct the translation to teach it."],
};
const ARROW = /(?<=^(?:"(?:\\.|[^"\\])*"|[^"])*) <-> /;

export function tree(step) {
  const own = WITHOUT_RULE[step.rule];
  const rule = own ? make("span.muted", {}, own[0]) : template(...step.rule.split(ARROW));
  const main = make("span.main", {}, arrowed(step.source, step.target), rule);
  const body = make("div.about");
  const summary = attach(step, make("summary", {}, main, score(step.confidence)));
  const details = make("details", {}, summary, body);
  const open = async () => {
    const failed = (error) => [make("p.fault", {}, sentence(error))];
    body.replaceChildren(...(own ? [own[1]] : await grounds(step).catch(failed)));
  };
  details.addEventListener("toggle", open, { once: true });
  const children = step.children.length && make("ul.children", {}, step.children.map(tree));
  return make("li", {}, details, children);
}

async function grounds(step) {
  if (step.id) return about(await get(`api/rules/${step.id}`));
  const written = await get("api/clause", { template: step.rule });
  const changes = step.differences.map((change) =>
    make("p", {}, "Differs: ", arrowed(change.old || "nothing", change.new || "nothing")),
  );
  return [
    clause(written.clause),
    make("p.muted", {}, `Made for this segment alone · ${step.methods.join(", ")}`),
    ...changes,
    ...step.examples.map(example),
  ];
}
