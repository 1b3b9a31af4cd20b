// The box in which a translation is corrected. Only saving or cancelling discards what is typed there.

import { direction, events } from "./api.js";
import { save } from "./changes.js";
import { $, isComposing, make, onSubmit } from "./dom.js";
import { notify } from "./notice.js";
import { language, written } from "./text.js";

/** The correction is of this source, in this direction, whatever the page shows by the time it is saved. */
let subject = null;

const isTyped = () => isEditing() && $("corrected").value !== subject.draft;

function toggle(editing) {
  $("correction").hidden = !editing;
  $("reading").hidden = editing;
}

function begin(source, draft) {
  subject = { source, draft, direction: direction() };
  toggle(true);
  Object.assign($("corrected"), language("target"), { value: draft }).focus();
  const adopt = make("button.small", { type: "button", onclick: adoptSource }, "Use it for the new source");
  $("subject").replaceChildren("This corrects the translation of “", written("source", source), "”. ", adopt);
  $("subject").hidden = true;
}

/** As after mending a slip in the source. */
function adoptSource() {
  const typed = $("corrected").value;
  begin($("source").value.normalize(), "");
  $("corrected").value = typed;
}

export function edit(source, draft) {
  if (!isTyped()) return begin(source, draft);
  $("corrected").focus();
  notify("What you have typed is kept.", { "Replace it": () => (begin(source, draft), notify("Replaced.")) });
}

export const isEditing = () => !$("correction").hidden;

function closeEditor() {
  if ($("correction").contains(document.activeElement)) $("source").focus();
  toggle(false);
}

/** Call it when the source or the direction has changed. */
export function followSource() {
  if (!isEditing()) return;
  const isSameWay = JSON.stringify(direction()) === JSON.stringify(subject.direction);
  const isSame = isSameWay && $("source").value.normalize() === subject.source;
  $("subject").hidden = isSame;
  if (!isSame && !isTyped()) closeEditor();
}

$("cancel").onclick = closeEditor;
$("correction").onkeydown = (event) => {
  if (event.key === "Escape" && !isComposing(event)) closeEditor();
};
onSubmit($("correction"), async () => {
  if (await save({ ...subject.direction, source: subject.source, target: $("corrected").value })) closeEditor();
});
events.addEventListener("direction", followSource);
