// Building the page. Strings only ever become text nodes, so a corpus cannot add markup.

export const $ = (id) => document.getElementById(id);

export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** An element from "tag.class.class", its properties and its children. */
export function make(name, properties, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes.filter(Boolean));
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Replaces the children. If one held the focus, the one now in its place takes it. */
export function refill(element, nodes) {
  const place = [...element.children].findIndex((child) => child.contains(document.activeElement));
  element.replaceChildren(...nodes);
  if (place < 0) return;
  const heir = element.children[place] ?? element.lastElementChild ?? element;
  heir.tabIndex = -1;
  heir.focus({ preventScroll: true });
}

/** A browser that refuses storage throws on any use of it, even on naming it. */
export function storage(name, action) {
  try {
    return action(window[name]);
  } catch {
    return null;
  }
}

/** Whether an input method has the key. Safari ends a composition before it reports the key. */
export const isComposing = (event) => event.isComposing || event.keyCode === 229;

/** Enter submits from a text area too, and Shift+Enter breaks the line. */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || isComposing(event)) return;
    if (!event.target.matches("textarea")) return;
    event.preventDefault();
    form.requestSubmit();
  });
}
