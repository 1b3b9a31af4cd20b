// Starting up, and the choice of view.

import * as alignment from "./alignment.js";
import { events, state } from "./api.js";
import * as concordance from "./concordance.js";
import * as corrections from "./corrections.js";
import { loadDirections } from "./directions.js";
import { $, all } from "./dom.js";
import "./file.js";
import * as review from "./reviews.js";
import * as rules from "./rules.js";
import * as translate from "./translate.js";
import { failure } from "./view.js";

const VIEWS = { translate, rules, concordance, alignment, review, corrections };

/** For each view, where it was scrolled to and what had the focus when it was left. */
const places = new Map(all("[data-view]").map((section) => [section, { top: 0, focus: null }]));
let view = null;
let home = "translate";

const refresh = () => VIEWS[view.dataset.view].refresh();
const named = (name) => [...places.keys()].find(({ dataset }) => dataset.view === name);

function show() {
  if (view) places.get(view).top = scrollY;
  view = (state.model && named(location.hash.slice(1))) || named(home);
  for (const section of places.keys()) section.hidden = section !== view;
  for (const link of all("nav a")) link.ariaCurrent = link.hash === `#${view.dataset.view}` ? "page" : null;
  document.title = `${view.ariaLabel} · ebmt-prolog`;
  const { top, focus } = places.get(view);
  const first = [focus, view.querySelector("[data-first]"), $("main")].find((each) => each?.checkVisibility());
  first.focus({ preventScroll: true });
  scrollTo(0, top);
  refresh();
}

async function start() {
  for (const [section, place] of places) section.addEventListener("focusin", ({ target }) => (place.focus = target));
  await loadDirections();
  if (await review.resume()) home = "review";
  addEventListener("hashchange", show);
  events.addEventListener("change", refresh);
  events.addEventListener("chosen", refresh);
  show();
}

start().catch((error) => $("main").prepend(failure(error, () => location.reload())));
