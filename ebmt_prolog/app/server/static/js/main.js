// Starting up, and the choice of view.

import * as alignment from "./alignment.js";
import { call, events, state } from "./api.js";
import * as concordance from "./concordance.js";
import * as corrections from "./corrections.js";
import { offerDirections } from "./directions.js";
import { $, all } from "./dom.js";
import "./file.js";
import * as rules from "./rules.js";
import * as translate from "./translate.js";
import { failure } from "./view.js";

const VIEWS = { translate, rules, concordance, alignment, corrections };

let view = null;

const refresh = () => VIEWS[view.dataset.view]?.refresh();

function show() {
  const sections = all("[data-view]");
  view = sections.find(({ dataset }) => `#${dataset.view}` === location.hash) ?? sections[0];
  for (const section of sections) section.hidden = section !== view;
  for (const link of all("nav a")) link.ariaCurrent = link.hash === `#${view.dataset.view}` ? "page" : null;
  document.title = `${view.ariaLabel} · ebmt-prolog`;
  (view.querySelector("[data-first]") ?? $("main")).focus();
  refresh();
}

async function start() {
  const { models, read_only } = await (await call("api/models", {})).json();
  state.readOnly = read_only;
  document.body.classList.toggle("read-only", read_only);
  $("read-only").hidden = !read_only;
  offerDirections(models, refresh);
  addEventListener("hashchange", show);
  events.addEventListener("change", refresh);
  show();
}

start().catch((error) => $("main").prepend(failure(error, () => location.reload())));
