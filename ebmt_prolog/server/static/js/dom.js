// Building the page. Strings only ever become text nodes, so a corpus cannot add markup.

export const DOUBTFUL = 0.5;

export const $ = (id) => document.getElementById(id);

/** An element from "tag.class.class", its properties and its children. */
export function make(name, properties, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes.filter(Boolean));
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Two texts and an arrow. Each text keeps its own direction. */
export function arrowed(source, target, arrow = "→") {
  const sides = [source, target].map((side) => make("bdi", {}, side));
  return make("span", {}, sides[0], make("span.arrow", {}, arrow), sides[1]);
}

export function score(confidence) {
  const percent = `${Math.round(100 * confidence)}%`;
  const fill = make("span");
  fill.style.width = percent;
  const parts = [make("span.bar", {}, fill), make("span.number", {}, percent)];
  return make(`span.score.${confidence < DOUBTFUL ? "low" : ""}`, { title: "Confidence" }, parts);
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
    make("span", { dir: "auto" }, marked(source, source_span)),
    make("span", { dir: "auto" }, marked(target, target_span)),
  );
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}
