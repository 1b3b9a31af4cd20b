// Filling a view's list from the server.

import { latest } from "./api.js";
import { make } from "./dom.js";
import { sentence } from "./notice.js";

/** A function that fills `element` with what `load` resolves to, or with why it failed. */
export function filler(element, load) {
  const tag = element.tagName === "UL" ? "li" : "p";
  return latest(element, async (isWanted) => {
    const nodes = await load().catch((error) => [make(`${tag}.empty.fault`, {}, sentence(error))]);
    if (isWanted()) element.replaceChildren(...nodes);
  });
}
