// A file under review: its table, its progress and its download.

import { call, json, state } from "./api.js";
import { $, make } from "./dom.js";
import { counted, number } from "./figures.js";
import { complain, notify } from "./notice.js";
import { Entry } from "./review-entry.js";
import { table } from "./review-table.js";

/** For each open file, a function that says whether closing it would lose work. */
const open = new Set();

addEventListener("beforeunload", (event) => {
  if ([...open].some((holdsWork) => holdsWork())) event.preventDefault();
});

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** The server keeps nothing, so the upload goes to it again, with a draft or null for each gap. */
async function render({ query, body }, drafts) {
  const response = await call("api/review/file", {}, json({ ...query, content: await base64(body), drafts }));
  return response.blob();
}

function summary({ languages, entries, unfillable, untouched }) {
  const empty = { ...unfillable };
  for (const { why_empty } of entries) if (why_empty) empty[why_empty] = (empty[why_empty] ?? 0) + 1;
  const left = Object.entries(empty).map(([reason, count]) => `${number(count)} left empty, ${reason}`);
  const filled = entries.filter(({ why_empty }) => !why_empty).length;
  return [languages.join(" → "), `${number(filled)} filled`, ...left, `${number(untouched)} untouched`].join(" · ");
}

/** What the reviewer must know before the download goes into an app. */
function cautions({ is_new, only_confirmed, drafts_ship }, { query: { existing_name }, hasThreshold }) {
  const drafts = hasThreshold ? "Drafts that you do not confirm" : "Of the drafts that you do not confirm, only the surest";
  const lines = [
    existing_name && `The download is your existing translation, ${existing_name}, with the new texts added.`,
    is_new && "You gave no existing translation, so the download holds only the new texts. Do not put it in place of one.",
    only_confirmed && "This format has no place for our marks, so the download gets only the entries that you confirm.",
    drafts_ship && `${drafts} go into the download. They are marked, but an app built with it shows them.`,
  ].filter(Boolean);
  return lines.length ? [make("ul.cautions", {}, lines.map((line) => make("li", {}, line)))] : [];
}

/** What a download has, or lacks, that the reviewer may not expect. */
function surprises({ drafts_ship }, entries) {
  const edits = entries.filter(({ isEdited }) => isEdited).length;
  const drafts = entries.filter(({ confirmed, whyEmpty }) => !confirmed && !whyEmpty);
  const written = drafts.filter(({ forFile }) => forFile).length;
  const held = drafts.length - written;
  return [
    edits && `It lacks ${counted(edits, "edit")} that you have not confirmed.`,
    held && `It leaves out ${counted(held, "unreviewed draft")}.`,
    written && drafts_ship && `It holds ${counted(written, "unreviewed draft")}, which the app would show.`,
  ].filter(Boolean);
}

function keys() {
  const key = (name, effect) => make("li", {}, make("kbd", {}, name), ` ${effect}`);
  return make("ul.keys.muted", { ariaLabel: "Keys" }, [
    key("Enter", "confirm and go on"),
    key("Shift+Enter", "break the line"),
    key("Alt+↓", "next"),
    key("Alt+↑", "previous"),
    key("Esc", "undo the typing"),
    key("Ctrl+S", "download"),
  ]);
}

/** Turns `card` into the review of `upload`. `sheet` is what the server made of it. */
export function review(card, upload, sheet) {
  const { name, model } = upload.query;
  const file = {
    // The file's own direction, whatever the menu says now or later.
    direction: { model, from: sheet.languages[0] },
    // As in the commands, an app gets only the sure drafts, unless the reviewer gave a threshold.
    takes: (draft) => !sheet.only_confirmed && (!sheet.drafts_ship || upload.hasThreshold || draft.is_fit),
    // Only the file knows its codes and what its encoding can hold, so a correction is written on trial.
    async tryOut(entry, draft) {
      if (sheet.needs_trial) await render(upload, entries.map((each) => (each === entry ? draft : null)));
    },
  };
  const entries = sheet.entries.map((record) => new Entry(record, file));
  const confirmedWork = () => JSON.stringify(entries.map(({ confirmed }) => confirmed));
  let downloaded = confirmedWork();
  let address = null;
  const holdsWork = () => confirmedWork() !== downloaded || entries.some(({ isEdited }) => isEdited);

  async function download() {
    if (save.ariaDisabled) return;
    save.ariaDisabled = true;
    try {
      // An entry that was confirmed a moment ago may still be with the server.
      await Promise.allSettled(entries.map(({ checking }) => checking));
      const work = confirmedWork();
      const blob = await render(upload, entries.map(({ forFile }) => forFile));
      URL.revokeObjectURL(address);
      address = URL.createObjectURL(blob);
      make("a", { href: address, download: sheet.download_name }).click();
      downloaded = work;
      const warnings = surprises(sheet, entries);
      notify([`Downloaded ${sheet.download_name}.`, ...warnings].join(" "), null, warnings.length > 0);
    } catch (error) {
      complain(error);
    } finally {
      save.ariaDisabled = null;
    }
  }

  function close() {
    if (holdsWork() && !confirm(`Close ${name}? Your work on it is not downloaded.`)) return;
    open.delete(holdsWork);
    URL.revokeObjectURL(address);
    card.remove();
    $("choose").focus();
  }

  function count() {
    meter.value = entries.filter(({ confirmed }) => confirmed).length;
    progress.textContent = `${number(meter.value)} of ${number(entries.length)} reviewed`;
  }

  const meter = make("progress", { max: entries.length || 1, ariaHidden: true });
  const progress = make("span.progress", { role: "status" });
  const save = make("button.primary", { onclick: download }, `Download ${sheet.download_name}`);
  const shut = make("button", { onclick: close, ariaLabel: `Close ${name}` }, "Close");
  const title = make("div.actions", {}, make("h2", {}, name), meter, progress, save, shut);
  const rows = table(entries, name, sheet.languages, { onChange: count, onDone: () => save.focus() });
  const caveat = state.readOnly && " · This page is read-only, so corrections go into the file but are not learned.";

  card.classList.add("review");
  card.tabIndex = -1; // So that Ctrl+S still works after a click beside the boxes.
  card.replaceChildren(
    make("div.toolbar", {}, title, entries.length > 0 && keys()),
    make("p.summary.muted", {}, summary(sheet), caveat),
    ...cautions(sheet, upload),
    entries.length ? rows.element : make("p", {}, "There is nothing to review."),
  );
  card.onkeydown = (event) => {
    // AltGr is Ctrl+Alt on Windows, and AltGr+S is a letter in some layouts.
    if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    download();
  };
  open.add(holdsWork);
  count();
  // A file may take minutes, and must not take the keys from somebody who is typing elsewhere.
  if (!document.activeElement.matches("input, textarea, .review *")) rows.start();
}
