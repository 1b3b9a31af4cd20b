// The box in which a translation is corrected. Only saving or cancelling discards its text.

import { events } from "./api.js";
import { save } from "./changes.js";
import { $, isComposing, onSubmit } from "./dom.js";

function toggle(editing) {
  $("correction").hidden = !editing;
  $("reading").hidden = editing;
}

export function edit(text) {
  toggle(true);
  $("corrected").value = text;
  $("corrected").focus();
}

export const isEditing = () => !$("correction").hidden;

export function closeEditor() {
  if ($("correction").contains(document.activeElement)) $("source").focus();
  toggle(false);
}

$("cancel").onclick = closeEditor;
$("correction").onkeydown = (event) => {
  if (event.key === "Escape" && !isComposing(event)) closeEditor();
};
onSubmit($("correction"), async () => {
  if (await save($("source").value, $("corrected").value)) closeEditor();
});
events.addEventListener("direction", closeEditor);
