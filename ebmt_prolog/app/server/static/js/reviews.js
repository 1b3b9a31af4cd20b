// The list of reviews: the project's languages, and the files that this browser has dropped.

import { call, json } from "./api.js";
import { $, make, refill, storage } from "./dom.js";
import { counted, number } from "./figures.js";
import { complain } from "./notice.js";
import { review } from "./review.js";

const POLL_MS = 1000;
const KINDS = { gap: "gap", draft: "draft", stale: "stale translation", unfinished: "unfinished text" };

let leave = null;
let timer;
let drawn = null;

const dropped = () => storage("localStorage", (kept) => kept.getItem("dropped")) ?? "";

export function keepDropped(id) {
  storage("localStorage", (kept) => kept.setItem("dropped", `${id} ${dropped()}`));
}

/** Opens a review, or without one, the list. A reload comes back to it. */
export function open(id) {
  leave?.();
  storage("sessionStorage", (kept) => kept.setItem("review", id ?? ""));
  $("overview").hidden = Boolean(id);
  $("open-review").hidden = !id;
  $("open-review").replaceChildren();
  leave = id ? review($("open-review"), id, () => open(null)) : null;
  (id ? $("open-review") : $("main")).focus({ preventScroll: true });
  refresh();
}

async function close({ id, name }) {
  if (!confirm(`Close ${name}? Whatever you have not downloaded is lost.`)) return;
  try {
    await call(`api/reviews/${id}/close`, {}, json({}));
    storage("localStorage", (kept) => kept.setItem("dropped", dropped().replace(`${id} `, "")));
  } catch (error) {
    complain(error);
  }
  refresh();
}

function line(about) {
  const { id, name, languages, counts, errors, download } = about;
  const left = Object.entries(KINDS).filter(([kind]) => counts?.[kind]);
  const total = left.reduce((sum, [kind]) => sum + counts[kind], counts?.finished ?? 0);
  const work = left.map(([kind, noun]) => counted(counts[kind], noun)).join(", ") || "Nothing to review";
  return make("li.review-line", {}, [
    make("button.offer", { onclick: () => open(id) }, `${name} (${languages.join(" → ")})`),
    make("span", {}, counts ? work : "Reading…"),
    make("progress", { max: total || 1, value: counts?.finished ?? 0, ariaHidden: true }),
    make("span.muted", {}, counts && `${number(counts.finished)} of ${number(total)} finished`),
    make("span", {}, download && make("button.small", { onclick: () => close(about), ariaLabel: `Close ${name}` }, "Close")),
    ...errors.map((error) => make("p.fault", {}, error)),
  ]);
}

const list = async () => (await (await call("api/reviews", { dropped: dropped() })).json()).reviews;

/** The server reads the files in the background, so the list is asked for again while it is in sight. */
export async function refresh() {
  clearTimeout(timer);
  if (!$("overview").checkVisibility()) return;
  const reviews = await list().catch(() => null);
  if (reviews && drawn !== JSON.stringify(reviews)) refill($("reviews"), reviews.map(line));
  drawn = JSON.stringify(reviews);
  clearTimeout(timer);
  timer = setTimeout(refresh, POLL_MS);
}

/** Goes back to this tab's review, or to a project's only language. Resolves to whether there is a project. */
export async function resume() {
  const reviews = await list();
  const languages = reviews.filter(({ download }) => !download);
  const last = storage("sessionStorage", (kept) => kept.getItem("review")) ?? (languages.length === 1 && languages[0].id);
  if (reviews.some(({ id }) => id === last)) open(last);
  return languages.length > 0;
}
