// Saving a translation, blocking a rule and undoing either.

import { direction, events, post } from "./api.js";
import { complain, notify } from "./notice.js";

const underway = new Set();

/** Resolves to whether the change was made. `actions` gives the notice's buttons from the answer. */
async function change(path, body, message, actions) {
  // A double click must not save twice, or one Undo would not take it back.
  const key = JSON.stringify([path, body]);
  if (underway.has(key)) return false;
  underway.add(key);
  try {
    const answer = await post(path, body);
    notify(message, actions(answer));
  } catch (error) {
    complain(error);
    return false;
  } finally {
    underway.delete(key);
  }
  events.dispatchEvent(new Event("change"));
  return true;
}

/** `body` is a call to forget, and `name` says what it takes back. */
export function undo(body, name) {
  const own = { ...direction(), ...body };
  const redo = () => change("api/forget", { ...own, undo: !own.undo }, `Restored: ${name}.`, () => ({}));
  return change("api/forget", own, `Undone: ${name}.`, () => ({ Redo: redo }));
}

export const pairName = ({ source, target }) => `“${source}” → “${target}”`;

export function save({ source, target, ...way }) {
  const undoing = ({ id }) => ({ Undo: () => undo({ ...way, example: id }, pairName({ source, target })) });
  return change("api/add", { source, target, ...way }, "Saved. Similar sentences now follow it.", undoing);
}

export function block(rule) {
  const body = { ...direction(), rule };
  const undoing = () => ({ Undo: () => undo({ ...body, undo: true }, "the block of the rule") });
  return change("api/forget", body, "The rule is blocked.", undoing);
}
