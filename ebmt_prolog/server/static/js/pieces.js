// The pieces of a segment and its translation, which light up together.

import { $, DOUBTFUL, make } from "./dom.js";

/** For each step of the proof, its pieces on both sides and its row in the tree. */
let elements = new Map();
let steps = new WeakMap();
let lit = null;

export function reset() {
  elements = new Map();
  steps = new WeakMap();
  lit = null;
}

export const rowOf = (step) => elements.get(step).find(({ tagName }) => tagName === "SUMMARY");

export const stepOf = (element) => steps.get(element);

export function attach(step, element) {
  elements.set(step, [...(elements.get(step) ?? []), element]);
  steps.set(element, step);
  element.onpointerenter = element.onfocus = () => light(step);
  element.onpointerleave = element.onblur = () => light(null);
  return element;
}

export function light(step) {
  for (const element of elements.get(lit) ?? []) element.classList.remove("lit");
  for (const element of elements.get(step) ?? []) element.classList.add("lit");
  lit = step;
}

/** Each letter belongs to the deepest step that covers it. Glue has no words of its own. */
function owners(length, proof, side) {
  const found = new Array(length).fill(null);
  const visit = (step) => {
    found.fill(["glue", "swap"].includes(step.rule) ? null : step, ...step[side]);
    step.children.forEach(visit);
  };
  if (proof) visit(proof);
  return found;
}

function piece(text, step) {
  const [, before, words, after] = text.match(/^(\s*)(.*?)(\s*)$/s);
  if (!step || !words) return [text];
  const doubt = step.rule === "unknown" ? "unknown" : step.confidence < DOUBTFUL ? "doubtful" : "";
  return [before, attach(step, make(`span.piece.${doubt}`, {}, words)), after];
}

/** `side` is "source_span" or "target_span". */
export function pieces(text, proof, side) {
  const letters = [...text];
  const owner = owners(letters.length, proof, side);
  const nodes = [];
  for (let start = 0, end = 1; end <= letters.length; end += 1) {
    if (owner[end] === owner[start]) continue;
    nodes.push(...piece(letters.slice(start, end).join(""), owner[start]));
    start = end;
  }
  return nodes;
}

// The text area covers the source's pieces, and so gets their pointer events.
$("source").onpointermove = ({ clientX, clientY }) => {
  light(document.elementsFromPoint(clientX, clientY).map(stepOf).find(Boolean));
};
$("source").onpointerleave = () => light(null);
