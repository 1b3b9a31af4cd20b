// The choice of direction and of view.

import * as alignment from "./alignment.js";
import { call, events, state } from "./api.js";
import * as concordance from "./concordance.js";
import * as corrections from "./corrections.js";
import { $, make } from "./dom.js";
import "./file.js";
import { complain } from "./notice.js";
import * as rules from "./rules.js";
import * as translate from "./translate.js";

const VIEWS = { translate, rules, concordance, alignment, corrections };
const all = (selector) => [...document.querySelectorAll(selector)];

let directions = [];
let view = null;

const refresh = () => VIEWS[view.dataset.view]?.refresh();

function show() {
  const sections = all("[data-view]");
  view = sections.find(({ dataset }) => `#${dataset.view}` === location.hash) ?? sections[0];
  for (const section of sections) section.hidden = section !== view;
  for (const link of all("nav a")) link.ariaCurrent = link.hash === `#${view.dataset.view}` ? "page" : null;
  view.querySelector("textarea, input:not([type=number]):not([hidden]), button")?.focus();
  refresh();
}

function choose() {
  const { model, source, target } = directions[$("direction").selectedIndex];
  Object.assign(state, { model: model.name, from: source.code, calibrated: model.calibrated });
  for (const [side, { code, name }] of Object.entries({ source, target })) {
    for (const label of all(`[data-language=${side}]`)) label.textContent = name;
    for (const field of all(`[data-lang=${side}]`)) field.lang = code;
  }
  $("source-pieces").lang = source.code;
  events.dispatchEvent(new Event("direction"));
}

async function start() {
  const { models, read_only } = await (await call("api/models", {})).json();
  state.readOnly = read_only;
  document.body.classList.toggle("read-only", read_only);
  $("read-only").hidden = !read_only;
  directions = models.flatMap((model) =>
    [0, 1].map((k) => ({ model, source: model.languages[k], target: model.languages[1 - k] })),
  );
  for (const { model, source, target } of directions) {
    const which = models.length > 1 && ` (${model.name})`;
    $("direction").append(make("option", {}, `${source.name} → ${target.name}`, which));
  }
  $("direction").onchange = () => {
    choose();
    refresh();
  };
  $("swap").onclick = () => {
    events.dispatchEvent(new Event("swap"));
    $("direction").selectedIndex ^= 1;
    $("direction").onchange();
  };
  addEventListener("hashchange", show);
  events.addEventListener("change", refresh);
  choose();
  show();
}

start().catch(complain);
