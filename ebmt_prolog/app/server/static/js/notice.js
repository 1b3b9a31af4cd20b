// The message at the foot of the window.

import { $, make } from "./dom.js";
import { sentence } from "./view.js";

let visitor = null;

/** A button that goes hands the focus back to where it came from. */
function show(...nodes) {
  if ($("notice").contains(document.activeElement)) {
    (visitor?.checkVisibility() ? visitor : $("main")).focus({ preventScroll: true });
  }
  $("notice").replaceChildren(...nodes);
}

export function notify(text, undo, isFault = false) {
  const buttons = [make("button.small", { onclick: () => show(), ariaLabel: "Close" }, "×")];
  const offer = { id: "undo", onclick: undo, title: "Alt+Z", ariaKeyShortcuts: "Alt+Z" };
  if (undo) buttons.unshift(make("button.small", offer, "Undo"));
  $("notice").classList.toggle("fault", isFault);
  show(make("span", {}, text), ...buttons);
}

export const complain = (error) => notify(sentence(error), null, true);

$("main").addEventListener("focusin", ({ target }) => (visitor = target));
addEventListener("keydown", (event) => {
  // AltGr is Ctrl+Alt on Windows, and Option+Z is a letter on a Mac.
  if (!event.altKey || event.ctrlKey || event.key !== "z" || !$("undo")) return;
  event.preventDefault();
  $("undo").click();
});
