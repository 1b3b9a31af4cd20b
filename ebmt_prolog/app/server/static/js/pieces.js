// The pieces of a segment and its translation, which light up together.

import { $, make, refill } from "./dom.js";
import { isDoubtful } from "./figures.js";

/** For each step of the proof, its pieces on both sides and its row in the tree. */
let elements = new Map();
const steps = new WeakMap();
/** The step under the pointer, and the one that the keyboard is on. The later to move is lit. */
let attention = {};

export function reset() {
  elements = new Map();
  attention = {};
}

export const rowOf = (step) => elements.get(step).find(({ tagName }) => tagName === "SUMMARY");

export const stepOf = (element) => steps.get(element);

export function attach(step, element) {
  elements.set(step, [...(elements.get(step) ?? []), element]);
  steps.set(element, step);
  element.onpointermove = () => light("pointer", step);
  element.onpointerleave = () => light("pointer", null);
  element.onfocus = () => light("keyboard", step);
  element.onblur = () => light("keyboard", null);
  return element;
}

const below = (step) => step.children.flatMap((child) => [child, ...below(child)]);

/** A step's own words are lit, and more faintly those of the steps below it. */
export function light(means, step) {
  attention[means] = step;
  const lit = step ?? attention.pointer ?? attention.keyboard;
  const within = new Set(lit ? below(lit) : []);
  for (const [each, own] of elements) {
    for (const { classList } of own) {
      classList.toggle("lit", each === lit);
      classList.toggle("within", within.has(each));
    }
  }
}

/** Each letter belongs to the deepest step that covers it. Glue has no words of its own. */
function owners(length, proof, side) {
  const found = new Array(length).fill(null);
  const visit = (step) => {
    found.fill(["glue", "swap", "structure"].includes(step.rule) ? null : step, ...step[`${side}_span`]);
    step.children.forEach(visit);
  };
  if (proof) visit(proof);
  return found;
}

/** Why a step's words need a second look, if they do. */
function doubtOf(step, guessed) {
  if (step.rule === "unknown") return "unknown";
  const isOwn = (word) => step.source.includes(word) && !step.children.some(({ source }) => source.includes(word));
  if (guessed.some(isOwn)) return "guessed";
  return isDoubtful(step.confidence) ? "doubtful" : "";
}

function piece(text, step, guessed) {
  const [, before, words, after] = text.match(/^(\s*)(.*?)(\s*)$/s);
  if (!step || !words) return [text];
  const doubt = doubtOf(step, guessed);
  return [before, attach(step, make(`span.piece.${doubt}`, { title: doubt }, words)), after];
}

function pieces(text, { proof, guessed = [] }, side) {
  const letters = [...text];
  const owner = owners(letters.length, proof, side);
  const nodes = [];
  for (let start = 0, end = 1; end <= letters.length; end += 1) {
    if (owner[end] === owner[start]) continue;
    nodes.push(...piece(letters.slice(start, end).join(""), owner[start], guessed));
    start = end;
  }
  return nodes;
}

export function drawPieces(source, result) {
  $("source-pieces").replaceChildren(...pieces(source, result, "source"));
  const nodes = pieces(result.translation ?? "", result, "target");
  // The translation is one stop for Tab, and the arrows move within it.
  nodes.filter(stepOf).forEach((element, k) => {
    Object.assign(element, { role: "button", tabIndex: k ? -1 : 0 });
  });
  refill($("target"), nodes);
}
