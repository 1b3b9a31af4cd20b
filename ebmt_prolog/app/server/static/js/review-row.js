// One row of the review table, and the keys that act on it.

import { isComposing, make } from "./dom.js";
import { readiness, score } from "./figures.js";
import { complain } from "./notice.js";
import { choiceHints, formNames } from "./review-forms.js";
import { inLanguage } from "./text.js";
import { sentence } from "./view.js";

let rowsMade = 0;

/** `moves` has `onChange()`, `onConfirmed()` and `step(by)`. */
export function row(entry, [from, into], moves) {
  const id = `entry-${(rowsMade += 1)}`;
  const { context } = entry.forms[0];
  const badge = make("span.badge");
  const learned = make("span.muted");
  const fault = make("p.fault", { id: `${id}-fault`, role: "alert" });
  const button = make("button.small", { onclick: press });
  const remarks = [entry.whyEmpty && `left empty, ${entry.whyEmpty}`, ...entry.remarks].filter(Boolean);
  const names = formNames(entry.forms);
  const boxes = entry.forms.map(box);
  const about = [
    context && make("li.context", {}, "context: ", make("bdi", {}, context)),
    ...entry.unfinished.filter(Boolean).map((text) => make("li.context", {}, "unfinished text in the file: ", make("bdi", {}, text))),
    ...[...choiceHints(entry.forms), ...remarks].map((text) => make("li", {}, text)),
  ];
  const element = make("tr", {}, [
    make("td", { id: `${id}-confidence` }, entry.confidence !== null && [score(entry.confidence), readiness(entry.ready)]),
    make("td", { colSpan: 2 }, entry.forms.map(pair), fault, make("ul.muted", { id: `${id}-about` }, about)),
    make("td", {}, make("div.state", {}, badge, button, learned)),
  ]);

  function box(form, k) {
    const ariaLabel = ["Translation of", form.text, names[k]].join(" ").trim();
    const field = make("textarea", { ...inLanguage(into), rows: 1, ariaLabel });
    field.setAttribute("aria-describedby", `${id}-fault ${id}-confidence ${id}-about`);
    field.oninput = () => {
      entry.typed[k] = field.value;
      draw();
    };
    field.onkeydown = (event) => onKey(event, k);
    return field;
  }

  function pair(form, k) {
    const source = make("div.source", inLanguage(from), form.text);
    const name = names[k] && make("span.muted.plural", {}, names[k]);
    return make("div.form", {}, make("div", {}, source, name), boxes[k]);
  }

  const isSettled = () => entry.confirmed && !entry.isEdited;

  function draw() {
    element.dataset.status = badge.textContent = entry.status;
    button.textContent = isSettled() ? "Reopen" : "Confirm";
    button.ariaLabel = `${button.textContent} ${entry.forms[0].text}`;
    learned.hidden = !isSettled();
  }

  /** Shows the entry afresh, with the reason why it was refused, if it was. */
  function reset(refusal = "") {
    fault.textContent = refusal;
    boxes.forEach((field, k) => {
      if (field.value !== entry.typed[k]) field.value = entry.typed[k];
      Object.assign(field, { readOnly: false, ariaInvalid: refusal ? "true" : null });
    });
    draw();
  }

  async function confirm() {
    if (entry.checking) return;
    for (const field of boxes) field.readOnly = true;
    try {
      await entry.confirm();
    } catch (error) {
      reset(sentence(error));
      // The reviewer has moved on, and may have the row out of sight.
      if (!element.contains(document.activeElement)) complain(error);
      return;
    }
    reset();
    moves.onChange();
    if (element.contains(document.activeElement)) moves.onConfirmed();
    teach();
  }

  /** The file keeps a correction even if the model does not take it. */
  async function teach() {
    learned.textContent = "";
    try {
      if (await entry.teach()) learned.textContent = "learned";
    } catch ({ message }) {
      const error = { message: `kept for the file, but not learned: ${message}` };
      fault.textContent = sentence(error);
      complain(error);
    }
  }

  function press({ detail: clicks }) {
    if (clicks > 1 || entry.checking) return; // A double click must not confirm and then reopen.
    boxes[0].focus();
    if (!isSettled()) return confirm();
    entry.confirmed = null;
    reset();
    moves.onChange();
  }

  function onKey(event, k) {
    if (isComposing(event)) return;
    if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      if (event.repeat) return; // A key that is held down must not accept drafts unseen.
      if (boxes[k + 1] && !event.ctrlKey && !event.metaKey) boxes[k + 1].focus();
      else confirm();
    } else if (event.altKey && ["ArrowDown", "ArrowUp"].includes(event.key)) {
      event.preventDefault();
      moves.step(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "Escape" && !entry.checking) {
      entry.undoTyping();
      reset();
    }
  }

  function focus() {
    boxes[0].focus({ preventScroll: true });
    element.scrollIntoView({ block: "center" });
  }

  reset();
  return { element, focus };
}
