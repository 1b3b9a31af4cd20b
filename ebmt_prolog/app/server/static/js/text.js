// Text in the two languages, each running its own way.

import { state } from "./api.js";
import { make } from "./dom.js";

const LEFTWARDS = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

/** The language decides, since a Hebrew message may well begin with "%s" or a Latin name. */
function flow(tag) {
  try {
    const { script } = new Intl.Locale(tag).maximize();
    if (script) return LEFTWARDS.includes(script) ? "rtl" : "ltr";
  } catch {
    // A model's code need not be a valid tag.
  }
  return "auto";
}

/** The properties of an element that holds text of the "source" or "target" side. */
export const language = (side) => inLanguage(state[side].code);

/** The same for a language that is named by its code, whichever direction is chosen. */
export function inLanguage(code) {
  const lang = code.replaceAll("_", "-");
  return { lang, dir: flow(lang) };
}

export const written = (side, content) => make("bdi", language(side), content);

/** Two texts and an arrow: on one line if they fit, and otherwise one under the other. */
export function arrowed(source, target, arrow = "→") {
  const second = make("span", {}, make("span.arrow", {}, arrow), written("target", target));
  return make("span.pair", {}, written("source", source), second);
}

/** The server counts code points, where a JavaScript string counts UTF-16 units. */
function marked(text, span) {
  if (!span) return text;
  const letters = [...text];
  const cut = (start, end) => letters.slice(start, end).join("");
  return [cut(0, span[0]), make("mark", {}, cut(...span)), cut(span[1])];
}

export function example({ id, source, target, source_span, target_span }) {
  return make(
    "div.example",
    {},
    make("span.muted", { title: "Example" }, `#${id}`),
    written("source", marked(source, source_span)),
    written("target", marked(target, target_span)),
  );
}
