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
  structure: ["structure kept", "Markup, code and layout are copied, and the text in them is translated."],
  unknown: ["unknown, copied", "No example has this word. Correct the translation to teach it."],
};
const ARROW = /(?<=^(?:"(?:\\.|[^"\\])*"|[^"])*) <-> /;

const KINDS = { stand_in: "stand-in", stretch: "stretch", case: "case", form: "word form", surface: "surface" };

const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A step's rule, unless that would only repeat the step's words. */
function caption({ rule, source, target, children }) {
  if (rule in WITHOUT_RULE) return make("span.muted", {}, WITHOUT_RULE[rule][0]);
  const repeats = !children.length && letters(rule) === letters(source + target);
  return !repeats && template(...rule.split(ARROW));
}

/** A rule that took one word for another says so at once, or it would look like the wrong rule. */
function swaps({ differences }) {
  const shown = differences.filter(({ kind }) => kind === "stand_in" || kind === "stretch");
  return shown.map((change) => make("span.difference.muted", {}, rewriting(change)));
}

export function tree(step) {
  const main = make("span.main", {}, arrowed(step.source, step.target), caption(step), swaps(step));
  const body = make("div.about", {}, make("p.muted", {}, "Loading…"));
  const summary = attach(step, make("summary", {}, main, score(step.confidence)));
  const details = make("details", {}, summary, body);
  const open = async () => refill(body, await grounds(step).catch((error) => [failure(error, open)]));
  details.addEventListener("toggle", open, { once: true });
  const children = step.children.length && make("ul.children", {}, step.children.map(tree));
  return make("li", {}, details, children);
}

const marked = (side, words) => (words ? make("mark", {}, written(side, words)) : "nothing");

/** How the segment departs from the step's rule. */
function rewriting({ kind, old, new: now, replaced, translation }) {
  if (kind === "mask") return [marked("source", old), " stands for ", marked("source", now)];
  const read = now && [marked("source", old), " matches ", marked("source", now)];
  const outcome = translation ? [" is written ", marked("target", translation)] : [" is left out"];
  const wrote = replaced && [marked("target", replaced), ...outcome];
  return [`${KINDS[kind]}: `, ...read, read && wrote && ", and ", ...wrote];
}

/** How the segment departs from the example that the step's rule was made of. */
function adaptation({ old, new: now, replaced, translation }) {
  const sentence = (whose, side, own, theirs) =>
    own || theirs
      ? [`The ${whose} has `, marked(side, own), " where the example has ", marked(side, theirs), ". "]
      : [];
  return [...sentence("segment", "source", now, old), ...sentence("translation", "target", translation, replaced)];
}

const difference = (change) => make("p.difference", {}, (change.kind === "adapted" ? adaptation : rewriting)(change));

async function grounds(step) {
  const differences = step.differences.map(difference);
  if (step.rule in WITHOUT_RULE) return [make("p", {}, WITHOUT_RULE[step.rule][1]), ...differences];
  // The step's own examples are those in which the rule can be found.
  if (step.id) return about({ ...(await get(`api/rules/${step.id}`)), examples: step.examples }, differences);
  const made = await get("api/clause", { template: step.rule });
  return [
    clause(made.clause),
    make("p.muted", {}, ["Made for this segment alone", ...step.methods].join(" · ")),
    ...differences,
    ...step.examples.map(example),
  ];
}
