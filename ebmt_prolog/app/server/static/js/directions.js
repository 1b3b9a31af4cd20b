// The choice of model and direction, which the browser remembers.

import { call, events, state } from "./api.js";
import { $, all, make, storage } from "./dom.js";
import { language } from "./text.js";

const KEY = "direction";
const menu = $("direction");

let directions = [];

function choose() {
  Object.assign(state, directions[menu.selectedIndex]);
  for (const label of all("[data-language]")) label.textContent = state[label.dataset.language].name;
  for (const field of all("[data-lang]")) Object.assign(field, language(field.dataset.lang));
  storage("localStorage", (kept) => kept.setItem(KEY, menu.value));
  events.dispatchEvent(new Event("direction"));
  events.dispatchEvent(new Event("chosen"));
}

/** A project has no model until one of its languages is opened. */
export async function loadDirections() {
  const { models, read_only } = await (await call("api/models", {})).json();
  state.readOnly = read_only;
  document.body.classList.toggle("read-only", read_only);
  document.body.classList.toggle("no-model", !models.length);
  $("read-only").hidden = !read_only;
  directions = models.flatMap((model) =>
    [0, 1].map((k) => ({ model, source: model.languages[k], target: model.languages[1 - k] })),
  );
  const last = menu.value || storage("localStorage", (kept) => kept.getItem(KEY));
  const options = directions.map(({ model, source, target }) => {
    const value = `${model.name}/${source.code}`;
    const which = models.length > 1 && ` (${model.name})`;
    return make("option", { value, selected: value === last }, `${source.name} → ${target.name}`, which);
  });
  menu.replaceChildren(...options);
  if (models.length) choose();
}

export async function selectDirection({ model, from }) {
  const value = `${model}/${from}`;
  if (![...menu.options].some((option) => option.value === value)) await loadDirections();
  if (menu.value === value) return;
  menu.value = value;
  choose();
}

menu.onchange = choose;
$("swap").onclick = () => {
  events.dispatchEvent(new Event("swap"));
  menu.selectedIndex ^= 1;
  choose();
};
