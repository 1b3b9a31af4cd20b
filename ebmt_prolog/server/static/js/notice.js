// The message at the foot of the window, and the changes that it offers to undo.

import { direction, events, post } from "./api.js";
import { $, make } from "./dom.js";

export const sentence = ({ message }) => `${message[0].toUpperCase()}${message.slice(1)}.`;

export function notify(text, undo, isFault = false) {
  const close = () => $("notice").replaceChildren();
  const buttons = [make("button.small", { onclick: close, ariaLabel: "Close" }, "×")];
  if (undo) buttons.unshift(make("button.small", { onclick: undo }, "Undo"));
  $("notice").classList.toggle("fault", isFault);
  $("notice").replaceChildren(make("span", {}, text), ...buttons);
}

export const complain = (error) => notify(sentence(error), null, true);

/** Resolves to whether the change was made. `undoing` turns the answer into a call to forget. */
async function change(path, body, message, undoing) {
  const own = direction();
  try {
    const answer = await post(path, body);
    notify(message, undoing && (() => undo({ ...own, ...undoing(answer) })));
  } catch (error) {
    complain(error);
    return false;
  }
  events.dispatchEvent(new Event("change"));
  return true;
}

export const undo = (body) => change("api/forget", body, "Undone.");

export function save(source, target) {
  const message = "Saved. Similar sentences now follow it.";
  return change("api/add", { source, target }, message, ({ id }) => ({ example: id }));
}

export function block(rule) {
  return change("api/forget", { rule }, "The rule is blocked.", () => ({ rule, undo: true }));
}
