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

const isCopied = ({ kind, translation }) => kind === "mask" && translation;

/** The step with its placeholders and code as the segment has them, and not under their `masks`. */
function unmasked(step, masks) {
  const shown = (text) => masks.reduce((done, { old, new: own }) => done.split(old).join(own), text);
  const [rule, source, target] = [step.rule, step.source, step.target].map(shown);
  const differences = step.differences.filter((change) => !isCopied(change));
  return { ...step, rule, source, target, differences: differences.map((d) => ({ ...d, old: shown(d.old), new: shown(d.new) })) };
}

export function tree(step, segment = step.source, masks = []) {
  const shown = unmasked(step, masks);
  const main = make("span.main", {}, arrowed(shown.source, shown.target), caption(shown), swaps(shown));
  const body = make("div.about", {}, make("p.muted", {}, "Loading…"));
  const summary = attach(step, make("summary", {}, main, score(step.confidence)));
  const details = make("details", {}, summary, body);
  const open = async () => refill(body, await grounds(shown, segment).catch((error) => [failure(error, open)]));
  details.addEventListener("toggle", open, { once: true });
  const below = [...masks, ...step.differences.filter(isCopied)];
  const children = step.children.length && make("ul.children", {}, step.children.map((child) => tree(child, segment, below)));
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

async function grounds({ id, rule, methods, examples, differences: changes }, segment) {
  const differences = changes.map(difference);
  if (rule in WITHOUT_RULE) return [make("p", {}, WITHOUT_RULE[rule][1]), ...differences];
  // The step's own examples are those in which the rule can be found.
  if (id) return about({ ...(await get(`api/rules/${id}`)), methods, examples }, differences, segment);
  const made = await get("api/clause", { template: rule });
  return [clause(made.clause), make("p.muted", {}, methods.join(" · ")), ...differences, ...examples.map(example)];
}
