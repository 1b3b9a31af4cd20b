// The choice of model and direction, which the browser remembers.

import { events, state } from "./api.js";
import { $, all, make } from "./dom.js";
import { language } from "./text.js";

const KEY = "direction";

/** A browser that refuses storage throws on any use of it. */
function storage(action) {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

function choose(chosen) {
  Object.assign(state, chosen);
  for (const label of all("[data-language]")) label.textContent = state[label.dataset.language].name;
  for (const field of all("[data-lang]")) Object.assign(field, language(field.dataset.lang));
  storage((kept) => kept.setItem(KEY, $("direction").value));
  events.dispatchEvent(new Event("direction"));
}

export function offerDirections(models, onChange) {
  const menu = $("direction");
  const directions = models.flatMap((model) =>
    [0, 1].map((k) => ({ model, source: model.languages[k], target: model.languages[1 - k] })),
  );
  const last = storage((kept) => kept.getItem(KEY));
  for (const { model, source, target } of directions) {
    const value = `${model.name}/${source.code}`;
    const which = models.length > 1 && ` (${model.name})`;
    menu.append(make("option", { value, selected: value === last }, `${source.name} → ${target.name}`, which));
  }
  menu.onchange = () => {
    choose(directions[menu.selectedIndex]);
    onChange();
  };
  $("swap").onclick = () => {
    events.dispatchEvent(new Event("swap"));
    menu.selectedIndex ^= 1;
    menu.onchange();
  };
  choose(directions[menu.selectedIndex]);
}
