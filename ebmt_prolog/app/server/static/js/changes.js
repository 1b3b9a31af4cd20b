// Saving a translation, blocking a rule and undoing either.

import { direction, events, post } from "./api.js";
import { complain, notify } from "./notice.js";

const underway = new Set();

/** Resolves to whether the change was made. `undoing` turns the answer into a call to forget. */
async function change(path, body, message, undoing) {
  const own = direction();
  // A double click must not save twice, or one Undo would not take it back.
  const key = JSON.stringify([path, own, body]);
  if (underway.has(key)) return false;
  underway.add(key);
  try {
    const answer = await post(path, body);
    notify(message, undoing && (() => undo({ ...own, ...undoing(answer) })));
  } catch (error) {
    complain(error);
    return false;
  } finally {
    underway.delete(key);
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
