// Saving a translation, blocking or keeping a rule, and undoing each.

import { direction, events, post } from "./api.js";
import { complain, notify } from "./notice.js";

const underway = new Set();

/** Resolves to whether the change was made. `actions` gives the notice's buttons from the answer.
 * `message` may be a function that resolves to it. */
async function change(path, body, message, actions) {
  // A double click must not save twice, or one Undo would not take it back.
  const key = JSON.stringify([path, body]);
  if (underway.has(key)) return false;
  underway.add(key);
  try {
    const answer = await post(path, body);
    notify(message.call ? await message() : message, actions(answer));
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

/** `text` is the segment whose proof has the rule, if any. */
export async function block(rule, text) {
  const body = { ...direction(), rule };
  const request = { ...direction(), text, explain: false, min_confidence: 0, min_ready: 0 };
  const draft = async () => text && (await post("api/translate", request).catch(() => ({}))).translation;
  const before = await draft();
  const unchanged = "The rule is blocked, but the draft is unchanged: other rules give the same words.";
  const message = async () => (before && before === (await draft()) ? unchanged : "The rule is blocked.");
  const undoing = () => ({ Undo: () => undo({ ...body, undo: true }, "the block of the rule") });
  return change("api/forget", body, message, undoing);
}

export function keep(rule) {
  const body = { ...direction(), rule };
  const Undo = () => change("api/keep", { ...body, undo: true }, "The clause is out of rules.pl again.", () => ({}));
  return change("api/keep", body, "The rule is now your own clause in rules.pl.", () => ({ Undo }));
}
