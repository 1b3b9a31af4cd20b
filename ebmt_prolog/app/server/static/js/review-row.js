// One row of the review table, and the keys that act on it.

import { isComposing, make, refill } from "./dom.js";
import { readiness, score } from "./figures.js";
import { complain } from "./notice.js";
import { aboutSource, aboutTranslation } from "./review-details.js";
import { same } from "./review-entry.js";
import { formNames } from "./review-forms.js";
import { grounds } from "./review-grounds.js";
import { inLanguage } from "./text.js";
import { failure, sentence } from "./view.js";

const MODIFIERS = ["Alt", "Control", "Meta", "Shift"];
const EMPTY = "the translation is empty";

let rowsMade = 0;

/** Rebuilding what has not changed would take a button from under the pointer. */
function update(element, nodes) {
  if (element.textContent !== nodes.map(({ textContent }) => textContent).join("")) refill(element, nodes);
}

/** `moves` has `confirm()`, `undo()`, `step(by)`, `skipTerms()`, `onFocus()` and `hasSeveralFiles`. */
export function row(entry, session, moves) {
  const id = `entry-${(rowsMade += 1)}`;
  const [from, into] = session.about.languages;
  const names = formNames(entry.forms);
  const boxes = entry.forms.map(box);
  const figures = make("div", { id: `${id}-confidence` });
  const badge = make("span.badge");
  const fault = make("p.fault", { id: `${id}-fault`, role: "alert" });
  const [left, right] = ["source", "target"].map((side) => make("ul.details", { id: `${id}-${side}` }));
  const button = make("button.small", { onclick: press });
  const why = { onclick: () => toggleGrounds(0), title: "Alternatives and proof (F2)", ariaExpanded: false };
  const opener = make("button.small", { ...why, hidden: entry.isTerm }, "Why");
  const panel = make("div.grounds", { hidden: true, tabIndex: -1 });
  const name = [moves.hasSeveralFiles && entry.file, entry.key].filter(Boolean).join(" · ");
  const element = make("tr", { onkeydown: onRowKey }, [
    make("td", {}, figures),
    make("td", { colSpan: 2 }, [
      name && make("code.key", {}, name),
      ...entry.forms.map(pair),
      make("div.form", {}, left, make("div", {}, fault, right)),
      panel,
    ]),
    make("td", {}, make("div.state", {}, badge, make("div.actions", {}, button, opener))),
  ]);
  element.addEventListener("focusin", moves.onFocus);
  element.addEventListener("focusout", ({ relatedTarget }) => {
    if (element.contains(relatedTarget)) return;
    entry.release();
    draw();
  });

  function box(form, k) {
    const ariaLabel = ["Translation of", form.text, names[k]].join(" ").trim();
    const field = make("textarea", { ...inLanguage(into), rows: 1, ariaLabel });
    if (entry.isTerm) field.placeholder = "Its translation, or Enter to skip";
    field.setAttribute("aria-describedby", ["fault", "confidence", "source", "target"].map((part) => `${id}-${part}`).join(" "));
    field.oninput = () => type(entry.shown.with(k, field.value));
    field.onpointerdown = () => entry.hold();
    field.onkeydown = (event) => onBoxKey(event, k);
    return field;
  }

  function pair(form, k) {
    const source = make("div.source", inLanguage(from), form.text);
    const name = names[k] && make("span.muted.plural", {}, names[k]);
    return make("div.form", {}, make("div", {}, source, name), boxes[k]);
  }

  function type(texts) {
    entry.type(texts);
    draw();
  }

  const acts = {
    take(texts) {
      boxes[0].focus();
      type(texts);
    },
    setReach: (term, reach) => session.post("reach", { row: entry.id, term, reach }).catch(complain),
    skipTerms: moves.skipTerms,
  };

  function draw() {
    const { draft, shown, status, waits } = entry;
    element.dataset.status = badge.textContent = status;
    button.textContent = entry.isConfirmed && !waits ? "Undo" : "Confirm";
    button.ariaLabel = `${button.textContent} ${entry.forms[0].text}`;
    button.hidden = entry.state === "gone";
    if (entry.fault === EMPTY && shown.every((text) => text.trim())) entry.fault = "";
    const refusal = entry.fault && sentence({ message: entry.fault });
    if (fault.textContent !== refusal) fault.textContent = refusal;
    boxes.forEach((field, k) => {
      if (field.value !== shown[k]) field.value = shown[k];
      field.ariaInvalid = refusal ? "true" : null;
    });
    update(figures, draft && waits ? [score(draft.confidence), readiness(draft.ready)] : []);
    update(left, aboutSource(entry, session));
    update(right, aboutTranslation(entry, session, acts));
  }

  function confirm() {
    const blank = boxes.find(({ value }) => !value.trim());
    if (blank && entry.isTerm) return moves.step(1);
    if (!blank) {
      closeGrounds();
      return moves.confirm();
    }
    entry.fault = EMPTY;
    blank.focus();
    draw();
  }

  function press({ detail: clicks }) {
    if (clicks > 1) return; // A double click must not confirm and then undo.
    if (entry.waits) confirm();
    else moves.undo();
  }

  function closeGrounds() {
    if (panel.contains(document.activeElement)) boxes[panel.dataset.form].focus();
    panel.hidden = true;
    opener.ariaExpanded = false;
  }

  async function toggleGrounds(form) {
    if (!panel.hidden) return closeGrounds();
    const take = (text) => {
      closeGrounds();
      type(entry.shown.with(form, text));
    };
    const [asker, texts] = [document.activeElement, entry.shown];
    panel.dataset.form = form;
    panel.replaceChildren(make("p.muted", {}, "Loading…"));
    panel.hidden = false;
    opener.ariaExpanded = true;
    const retry = () => (closeGrounds(), toggleGrounds(form));
    panel.replaceChildren(...(await grounds(session, entry, form, take).catch((error) => [failure(error, retry)])));
    // The keys stay with somebody who has typed on meanwhile.
    if (document.activeElement === asker && same(texts, entry.shown)) (panel.querySelector("button") ?? panel).focus();
  }

  function onBoxKey(event, k) {
    if (event.key === "Enter" && !event.shiftKey && !isComposing(event)) {
      event.preventDefault();
      if (event.repeat) return; // A key that is held down must not accept drafts unseen.
      if (boxes[k + 1] && !event.ctrlKey && !event.metaKey) boxes[k + 1].focus();
      else confirm();
    } else if (!MODIFIERS.includes(event.key)) {
      entry.hold();
    }
  }

  function onRowKey(event) {
    if (isComposing(event)) return;
    if (event.altKey && ["ArrowDown", "ArrowUp"].includes(event.key)) {
      moves.step(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "F2" && !entry.isTerm) {
      toggleGrounds(Math.max(0, boxes.indexOf(event.target)));
    } else if (event.key === "Escape" && !panel.hidden) {
      closeGrounds();
    } else if (event.key === "Escape" && !entry.sent) {
      entry.dropTyping();
      entry.fault = "";
      draw();
    } else {
      return;
    }
    event.preventDefault();
  }

  function focus() {
    boxes[0].focus({ preventScroll: true });
    element.scrollIntoView({ block: "center" });
  }

  draw();
  return { element, focus, draw };
}
