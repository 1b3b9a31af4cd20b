// Typing a segment and getting its translation.

import { align } from "./alignment.js";
import { call, events, json, latest, post, state } from "./api.js";
import { $, isComposing } from "./dom.js";
import { edit, followSource, isEditing } from "./editor.js";
import { drawEvidence } from "./evidence.js";
import { complain, notify } from "./notice.js";
import { drawPieces, reset } from "./pieces.js";
import "./pinning.js";
import "./pointing.js";
import { offerSamples } from "./samples.js";
import { failure } from "./view.js";

const PAUSE = 120;

let shown = null;
let timer;

/** Composed, as that is the form in which the server counts its spans. */
const typed = () => $("source").value.normalize();
const isCurrent = () => shown?.source === typed();

/** Drawing it again would close the proof's open steps. Typing has wiped the source's pieces. */
const isDrawn = (result) =>
  $("source-pieces").children.length && JSON.stringify(result) === JSON.stringify(shown);

/** Whether a text with unknown words is likelier to be in the target language. */
async function isBackwards({ source, unknown }) {
  if (!unknown.length) return false;
  const guesses = await (await call("detect", {}, json({ q: source }))).json();
  const [own, other] = [state.source, state.target].map(
    ({ code }) => guesses.find(({ language }) => language === code)?.confidence ?? 0,
  );
  return other > 2 * own;
}

const translate = latest($("reading"), async (isLatest) => {
  const text = typed();
  const isWanted = () => isLatest() && text === typed();
  try {
    const request = { text, nbest: 5, min_confidence: 0, min_ready: 0 };
    const result = text.trim() ? await post("api/translate", request) : null;
    // The hint is not worth losing a translation for.
    const backwards = result && isWanted() && (await isBackwards(result).catch(() => false));
    if (isWanted() && !isDrawn(result)) draw(result, backwards);
  } catch (error) {
    if (!isWanted()) return;
    draw(null);
    $("trouble").append(failure(error, retry));
  }
});

function retry() {
  $("source").focus();
  translate();
}

function draw(result, backwards) {
  const isEmpty = !typed().trim();
  shown = result;
  reset();
  drawPieces(typed(), result ?? {});
  drawEvidence(result);
  $("trouble").replaceChildren();
  $("actions").hidden = !result;
  $("backwards").hidden = !backwards;
  $("start").hidden = !isEmpty;
}

/** Waits for the translation of what is typed now, so that an older one is never corrected. */
async function correct() {
  if (isEditing()) return $("corrected").focus();
  clearTimeout(timer);
  if (!isCurrent()) await translate();
  if (isCurrent()) edit(shown.source, shown.translation);
}

function onTyping(event) {
  $("source-pieces").textContent = typed();
  followSource();
  clearTimeout(timer);
  if (!event.isComposing) timer = setTimeout(translate, PAUSE);
}

$("source").addEventListener("input", onTyping);
$("source").addEventListener("compositionend", onTyping);
$("panes").onkeydown = (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || isComposing(event)) return;
  if (event.defaultPrevented || state.readOnly) return;
  event.preventDefault();
  correct();
};
$("correct").onclick = correct;
$("to-alignment").onclick = () => align(shown.source, shown.translation);
$("copy").hidden = !navigator.clipboard;
$("copy").onclick = () =>
  navigator.clipboard.writeText(shown.translation).then(() => notify("Copied."), complain);
$("turn").onclick = () => {
  $("swap").click();
  $("source").focus();
};
events.addEventListener("swap", () => {
  if (isCurrent() && $("backwards").hidden) $("source").value = shown.translation;
});
events.addEventListener("direction", () => draw(null));

export function refresh() {
  translate();
  if (!$("samples").querySelector(":scope > button")) offerSamples();
}
