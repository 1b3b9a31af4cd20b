// One rule: its template, and what it opens to.

import { block, keep } from "./changes.js";
import { make } from "./dom.js";
import { counted } from "./figures.js";
import { arrowed, example } from "./text.js";

const STATUSES = {
  general: "Also fits words like its own",
  neutral: "Not marked as general or exceptional",
  "extra-exceptional": "An exception: it matches only its own words",
  "intra-exceptional": "An exception among similar rules: it matches only its own words",
};

/** Variables are isolated, or neighbours would read backwards in right-to-left text. */
function side(text) {
  const pieces = text.split(/(?<=^| )([XY]\d+(?:\[[^\]]*\])?)(?= |$)/);
  return pieces.map((piece, k) => (k % 2 ? make("bdi.variable", {}, piece) : piece));
}

export const template = (source, target) => make("code", {}, arrowed(side(source), side(target), "↔"));

export const status = (name) => make(`span.badge.${name}`, { title: STATUSES[name] }, name);

export const clause = (text) => make("pre", {}, isolated(text.replace("]) :- ", "]) :-\n    ")));

/** Each right-to-left atom apart, so that a list still reads in its own order. */
function isolated(text) {
  const pieces = text.split(/('(?:\\.|[^'\\])*'|[^\s,[\]()']+)/);
  const isForeign = (piece) => /[^\x00-\x7f]/.test(piece);
  return pieces.map((piece) => (isForeign(piece) ? make("bdi", {}, piece) : piece));
}

/** `remarks` stand between the rule and its examples. `segment` is the one whose proof has the rule. */
export function about(rule, remarks = [], segment = "") {
  const isMade = rule.id.includes("-");
  const methods = rule.methods.join(", ");
  const facts = isMade ? ["Made for this segment alone", methods] : [`from ${counted(rule.count, "example")}`, methods, rule.id];
  if (rule.catalog) facts.splice(2, 0, `catalog ${rule.catalog}`);
  if (!rule.enabled) facts.unshift("off in this direction");
  const button = (name, onclick) => make("button.small.writes", { onclick }, name);
  const buttons = [
    (isMade || Boolean(rule.catalog)) && button("Keep as a clause", () => keep(rule.id)),
    button("Block this rule", () => block(rule.id, segment)),
  ];
  return [
    clause(rule.clause),
    make("div.actions", {}, !isMade && status(rule.status), make("span.muted", {}, facts.join(" · ")), ...buttons),
    ...remarks,
    ...rule.examples.map(example),
  ];
}
