// Sentences of the memory, to start from while the source is empty.

import { get } from "./api.js";
import { $, make } from "./dom.js";
import { written } from "./text.js";
import { filler } from "./view.js";

const LONGEST = 70;

function button(text) {
  const onclick = () => {
    $("source").value = text;
    $("source").focus();
    $("source").dispatchEvent(new Event("input"));
  };
  return make("button", { onclick }, written("source", text));
}

export const offerSamples = filler(
  $("samples"),
  () => get("api/rules", { limit: 40 }),
  ({ rules }) => {
    const texts = rules.flatMap(({ examples }) => examples.slice(-1)).map(({ source }) => source);
    return [...new Set(texts)].filter(({ length }) => length < LONGEST).slice(0, 4).map(button);
  },
);
