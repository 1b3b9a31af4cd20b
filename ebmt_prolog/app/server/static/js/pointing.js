// Reaching the pieces with the pointer, the caret and the arrow keys.

import { $, all } from "./dom.js";
import { light, rowOf, stepOf } from "./pieces.js";

/** The step of the source's piece that the caret is in, or else just behind. */
function stepAtCaret() {
  const { value, selectionStart } = $("source");
  let rest = value.slice(0, selectionStart).normalize().length;
  let behind = null;
  for (const node of $("source-pieces").childNodes) {
    const { length } = node.textContent;
    if (rest < length) return stepOf(node) ?? (rest ? null : behind);
    rest -= length;
    if (length) behind = stepOf(node);
  }
  return behind;
}

function open(piece) {
  const row = rowOf(stepOf(piece));
  row.parentElement.open = true;
  row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

// The text area covers the source's pieces, and so gets their pointer events.
$("source").onpointermove = ({ clientX, clientY }) => {
  light("pointer", document.elementsFromPoint(clientX, clientY).map(stepOf).find(Boolean));
};
$("source").onpointerleave = () => light("pointer", null);
$("source").onclick = () => light("keyboard", stepAtCaret());
$("source").onkeyup = ({ key }) => {
  if (/^(Arrow|Home|End)/.test(key)) light("keyboard", stepAtCaret());
};
$("source").onblur = () => light("keyboard", null);

$("target").onclick = ({ target }) => {
  if (stepOf(target) && !getSelection().toString()) open(target);
};
$("target").onkeydown = (event) => {
  if (!stepOf(event.target) || event.altKey || event.ctrlKey || event.metaKey) return;
  const row = all(".piece", $("target"));
  const place = row.indexOf(event.target);
  const right = $("target").matches(":dir(rtl)") ? -1 : 1;
  const moves = { ArrowRight: place + right, ArrowLeft: place - right, Home: 0, End: row.length - 1 };
  if (["Enter", " "].includes(event.key)) open(event.target);
  else if (event.key in moves) row[moves[event.key]]?.focus();
  else return;
  event.preventDefault();
};
$("target").addEventListener("focusin", ({ target }) => {
  for (const piece of all(".piece", $("target"))) piece.tabIndex = piece === target ? 0 : -1;
});
