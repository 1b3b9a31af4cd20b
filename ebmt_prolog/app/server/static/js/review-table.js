// A review's entries, a page at a time: filtering, searching, and the way from one to the next.

import { state } from "./api.js";
import { isComposing, make, storage } from "./dom.js";
import { counted, number } from "./figures.js";
import { notify } from "./notice.js";
import { row } from "./review-row.js";
import { sentence } from "./view.js";

/** Thousands of text areas would make typing slow. */
const PAGE = 25;
/** How many entries of the next page are kept drafted too. */
const AHEAD = 3;

const isOpen = (entry) => entry.waits && !entry.isTerm;
const FILTERS = {
  all: ["All", (entry) => entry.state !== "gone" || entry.isEdited],
  waiting: ["Not confirmed", isOpen],
  terms: ["Unknown terms", (entry) => entry.isTerm],
  ready: ["Ready drafts", (entry) => entry.isReady],
  redrafted: ["Drafted again", (entry) => isOpen(entry) && entry.earlier.length > 0],
  written: ["Drafts in the files", (entry) => isOpen(entry) && entry.in_file.some(Boolean)],
  theirs: ["Stale or unfinished", (entry) => isOpen(entry) && entry.unfinished.length > 0],
  edited: ["Edited or refused", (entry) => entry.isEdited || Boolean(entry.fault)],
  confirmed: ["Confirmed", (entry) => entry.isConfirmed],
};
const ORDERS = {
  teaching: ["Most instructive first", (entry) => entry.rank],
  file: ["In the files' order", (entry) => entry.place],
  doubt: ["Least confident first", (entry) => (entry.isTerm ? entry.rank : (entry.draft?.confidence ?? 0))],
};

const folded = (text) => text.toLowerCase().replaceAll("’", "'");
const searchable = (entry) =>
  folded([entry.file, entry.key, entry.note, ...entry.forms.map(({ text }) => text), ...entry.shown].join("\n"));

function menu(ariaLabel, choices) {
  return make("select", { ariaLabel }, Object.entries(choices).map(([value, [name]]) => make("option", { value }, name)));
}

/** `onDone` is called when no entry of the list is left. */
export function table(session, onDone) {
  const placeKey = `place ${session.id}`;
  const search = make("input", { type: "search", dir: "auto", ariaLabel: "Search the entries", placeholder: "Search keys and texts" });
  const [filter, order] = [menu("Show", FILTERS), menu("Order", ORDERS)];
  const accept = make("button.accept", { onclick: acceptReady });
  const undoButton = make("button", { onclick: undoLast, title: "Alt+Z", ariaLabel: "Undo the last confirmation" }, "Undo");
  const range = make("span.muted", { role: "status" });
  const turner = (name, by) => make("button.small", { onclick: () => go(start + by) }, name);
  const [previous, next] = [turner("Previous", -PAGE), turner("Next", PAGE)];
  const body = make("tbody");
  /** The entries that passed the filter when it was chosen. Confirming one does not take it away. */
  let list = [];
  let start = 0;
  let rows = new Map();
  let current = null;
  let known = 0;
  /** This tab's confirmations, each a list of entries. */
  const history = [];

  const all = () => [...session.entries.values()].filter(({ isTerm }) => !(isTerm && state.readOnly));

  function choose() {
    const [[, passes], [, rank], wanted] = [FILTERS[filter.value], ORDERS[order.value], folded(search.value.trim())];
    list = all().filter((entry) => passes(entry) && (!wanted || searchable(entry).includes(wanted)));
    list.sort((a, b) => rank(a) - rank(b));
    known = session.entries.size;
    showPage(0);
  }

  function showPage(first) {
    [start, rows] = [first, new Map()];
    body.replaceChildren();
    fillPage();
    remember(current);
    count();
  }

  function fillPage() {
    const hasSeveralFiles = new Set(all().map(({ file }) => file).filter(Boolean)).size > 1;
    const moves = (entry) => ({
      confirm: () => confirm(entry),
      undo: () => undo([entry]),
      step: (by) => go(list.indexOf(entry) + by),
      skipTerms: () => go(list.findIndex(isOpen)),
      onFocus: () => remember(entry),
      hasSeveralFiles,
    });
    for (const entry of list.slice(start + rows.size, start + PAGE)) {
      rows.set(entry, row(entry, session, moves(entry)));
      body.append(rows.get(entry).element);
    }
    askForDrafts();
  }

  function remember(entry) {
    current = entry;
    const place = { entry: entry?.id, search: search.value, filter: filter.value, order: order.value };
    storage("sessionStorage", (kept) => kept.setItem(placeKey, JSON.stringify(place)));
  }

  /** The page's entries in the order that the reviewer will come to them. */
  function shown() {
    const [page, at] = [list.slice(start, start + PAGE + AHEAD), Math.max(0, list.indexOf(current) - start)];
    return [...page.slice(at), ...page.slice(0, at)];
  }

  function askForDrafts(model_has_changed = false) {
    // The session reports a server that does not answer.
    session.post("show", { shown: shown().map(({ id }) => id), model_has_changed }).catch(() => {});
  }

  function go(place) {
    if (!list[place]) return;
    current = list[place];
    if (!rows.has(current)) showPage(place - (place % PAGE));
    rows.get(current).focus();
  }

  function reveal(entry) {
    if (!list.includes(entry)) {
      [filter.value, search.value] = ["all", ""];
      choose();
    }
    go(list.indexOf(entry));
  }

  /** The focus moves before the server is asked, so that no key is lost. */
  function confirm(entry) {
    if (entry.waits) send([entry]);
    const place = list.indexOf(entry);
    const later = list.findIndex((other, k) => k > place && other.waits);
    const following = later < 0 ? list.findIndex(isOpen) : later;
    if (following < 0) onDone();
    else go(following);
  }

  async function send(entries) {
    history.push(entries);
    await session.confirm(entries, shown);
    reportRefusals(entries, "Not saved");
  }

  /** The reviewer has moved on, and may have the row out of sight. */
  function reportRefusals(entries, outcome) {
    const [first, ...others] = entries.filter(({ fault }) => fault);
    if (!first) return false;
    const which = others.length ? counted(others.length + 1, "entry", "entries") : `“${first.forms[0].text.slice(0, 60)}”`;
    notify(`${outcome}: ${which}. ${sentence({ message: first.fault })}`, { Show: () => reveal(first) }, true);
    return true;
  }

  async function undo(entries) {
    reveal(entries[0]);
    await session.undo(entries);
    if (!reportRefusals(entries, "Not undone") && entries.length > 1) notify(`Undone: ${counted(entries.length, "confirmation")}.`);
  }

  const lastConfirmed = () => history.findLast((entries) => entries.some(({ isConfirmed }) => isConfirmed));

  function undoLast({ detail: clicks }) {
    const last = lastConfirmed();
    if (!last || clicks > 1) return;
    history.splice(history.lastIndexOf(last));
    undo(last.filter(({ isConfirmed }) => isConfirmed));
  }

  /** The first press lists them, so that none is accepted unseen. */
  function acceptReady({ detail: clicks }) {
    if (clicks > 1 || accept.ariaDisabled === "true") return;
    if (filter.value === "ready") return send(list.filter(({ isReady }) => isReady));
    filter.value = "ready";
    choose();
  }

  function count() {
    const entries = all();
    for (const option of filter.options) {
      const [name, passes] = FILTERS[option.value];
      const label = `${name} (${number(entries.filter(passes).length)})`;
      if (option.text !== label) option.text = label;
    }
    const isListed = filter.value === "ready";
    const ready = (isListed ? list : entries).filter(({ isReady }) => isReady).length;
    accept.textContent = isListed ? `Accept these ${number(ready)}` : `Accept ${counted(ready, "ready draft")}…`;
    accept.classList.toggle("primary", isListed);
    accept.ariaDisabled = !ready;
    undoButton.ariaDisabled = !lastConfirmed();
    const extent = `${number(start + 1)} to ${number(start + rows.size)} of ${number(list.length)}`;
    const said = list.length ? extent : "No entry matches.";
    if (range.textContent !== said) range.textContent = said;
    previous.ariaDisabled = start === 0;
    next.ariaDisabled = start + PAGE >= list.length;
  }

  function update(changed) {
    for (const entry of changed) rows.get(entry)?.draw();
    // Entries that the files have gained join the end, so that nothing moves under the reviewer.
    const gained = [...session.entries.values()].slice(known).filter(FILTERS[filter.value][1]);
    known = session.entries.size;
    list.push(...(search.value ? [] : gained));
    if (rows.size < Math.min(PAGE, list.length - start)) fillPage();
    count();
  }

  search.oninput = filter.onchange = order.onchange = choose;
  search.onkeydown = (event) => {
    if (event.key !== "Enter" || isComposing(event)) return;
    event.preventDefault();
    go(0);
  };

  const place = storage("sessionStorage", (kept) => JSON.parse(kept.getItem(placeKey)));
  if (place) [search.value, filter.value, order.value] = [place.search, place.filter, place.order];
  choose();
  const headings = ["Confidence", "Source", "Translation", "State"].map((text) => make("th", { scope: "col" }, text));
  const grid = make("table", { ariaLabel: "Entries" }, make("thead", {}, make("tr", {}, headings)), body);
  return {
    controls: make("div.actions.controls", {}, search, filter, order, accept, undoButton),
    element: make("div", {}, grid, make("div.actions.pages", {}, range, previous, next)),
    begin: () => go(Math.max(0, list.findIndex((entry) => (place?.entry ? entry.id === place.entry : entry.waits)))),
    find: () => search.select(),
    undoLast,
    update,
    askForDrafts,
  };
}
