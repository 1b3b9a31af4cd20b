// The entries of a file, least confident first, and the way from one to the next.

import { make } from "./dom.js";
import { number } from "./figures.js";
import { row } from "./review-row.js";

/** Thousands of text areas would make typing slow, so rows are made as they are needed. */
const BATCH = 100;

/** `onChange` is called when an entry is confirmed or reopened, `onDone` when none is left. */
export function table(inFileOrder, name, languages, { onChange, onDone }) {
  const entries = inFileOrder.toSorted((a, b) => (a.confidence ?? -1) - (b.confidence ?? -1));
  const rows = [];
  const body = make("tbody");
  const more = make("button.more", { onclick: () => go(rows.length) });

  function showUpTo(place) {
    const end = Math.min(entries.length, (Math.floor(place / BATCH) + 1) * BATCH);
    for (let k = rows.length; k < end; k += 1) {
      const moves = { onChange, onConfirmed: () => goOn(k), step: (by) => go(k + by) };
      rows.push(row(entries[k], languages, moves));
      body.append(rows[k].element);
    }
    more.hidden = rows.length === entries.length;
    more.textContent = `Show more (${number(entries.length - rows.length)} left)`;
  }

  function go(place) {
    if (!entries[place]) return;
    showUpTo(place);
    rows[place].focus();
  }

  /** To the next entry that waits, and after the last to those that were skipped. */
  function goOn(place) {
    const waits = (entry) => !entry.confirmed || entry.isEdited;
    const later = entries.findIndex((entry, k) => k > place && waits(entry));
    const next = later < 0 ? entries.findIndex(waits) : later;
    if (next < 0) onDone();
    else go(next);
  }

  const headings = ["Confidence", "Source", "Translation", "State"].map((text) => make("th", { scope: "col" }, text));
  const grid = make("table", { ariaLabel: `Entries of ${name}` }, make("thead", {}, make("tr", {}, headings)), body);
  showUpTo(0);
  // The list of files is announced as it changes, but a hundred rows must not be read aloud.
  return { element: make("div", { ariaLive: "off" }, grid, more), start: () => go(0) };
}
