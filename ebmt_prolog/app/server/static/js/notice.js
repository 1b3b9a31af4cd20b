// The message at the foot of the window.

import { $, make } from "./dom.js";
import { sentence } from "./view.js";

const SHORT_MS = 4000;
const LONG_MS = 12000;

let visitor = null;
let timer;

/** A button that goes hands the focus back to where it came from. */
function show(...nodes) {
  if ($("notice").contains(document.activeElement)) {
    (visitor?.checkVisibility() ? visitor : $("main")).focus({ preventScroll: true });
  }
  $("notice").replaceChildren(...nodes);
}

/** `actions` has a function for each button's name. The one called Undo is on Alt+Z too. */
export function notify(text, actions = {}, isFault = false) {
  const shortcut = { id: "undo", title: "Alt+Z", ariaKeyShortcuts: "Alt+Z" };
  const buttons = Object.entries(actions).map(([name, action]) => {
    // The second click of a double click may land on the next notice's button.
    const onclick = ({ detail: clicks }) => clicks > 1 || action();
    return make("button.small", { onclick, ...(name === "Undo" && shortcut) }, name);
  });
  $("notice").classList.toggle("fault", isFault);
  show(make("span", {}, text), ...buttons, make("button.small", { onclick: () => show(), ariaLabel: "Close" }, "×"));
  hideAfter(buttons.length || isFault ? LONG_MS : SHORT_MS);
}

/** It stays for as long as it is pointed at, or has the focus. */
function hideAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(() => ($("notice").matches(":hover, :focus-within") ? hideAfter(SHORT_MS) : show()), delay);
}

export const complain = (error) => notify(sentence(error), {}, true);

$("main").addEventListener("focusin", ({ target }) => (visitor = target));
addEventListener("keydown", (event) => {
  // AltGr is Ctrl+Alt on Windows, and Option+Z is a letter on a Mac.
  if (!event.altKey || event.ctrlKey || event.key !== "z" || !$("undo")) return;
  event.preventDefault();
  $("undo").click();
});
