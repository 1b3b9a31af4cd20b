// Filling a part of the page from the server.

import { events, latest } from "./api.js";
import { make, refill } from "./dom.js";

export const sentence = ({ message }) => message.replace(/^./u, (c) => c.toUpperCase()).replace(/\.?$/, ".");

export function failure(error, retry, tag = "p") {
  const button = make("button.small", { onclick: retry }, "Try again");
  return make(`${tag}.failure`, {}, make("span", { role: "alert" }, sentence(error)), button);
}

/**
 * A function that fills `element` with what `draw` makes of the answer to `load`, or with why it
 * failed. `clear` resets whatever else `draw` changes. An answer that was overtaken is dropped.
 */
export function filler(element, load, draw, clear = () => {}) {
  let drawn;
  const refresh = latest(element, async (isWanted) => {
    try {
      const answer = await load();
      // Drawing the same again would close what the user has opened.
      if (!isWanted() || drawn === JSON.stringify(answer)) return;
      drawn = JSON.stringify(answer);
      refill(element, draw(answer));
    } catch (error) {
      if (!isWanted()) return;
      drawn = undefined;
      clear();
      refill(element, [failure(error, refresh, element.tagName === "UL" ? "li" : "p")]);
    }
  });
  // The buttons of the old direction would act on the new one.
  events.addEventListener("direction", () => {
    drawn = undefined;
    element.replaceChildren();
    clear();
  });
  return refresh;
}
