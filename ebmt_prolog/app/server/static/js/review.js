// An open review: its progress, its table and, for a dropped file, its download.

import { events, state } from "./api.js";
import { selectDirection } from "./directions.js";
import { $, make } from "./dom.js";
import { counted, number } from "./figures.js";
import { complain, notify } from "./notice.js";
import { Session } from "./review-session.js";
import { table } from "./review-table.js";
import { sentence } from "./view.js";

const KEYS = {
  Enter: "confirm and go on",
  "Alt+↓ ↑": "move",
  F2: "alternatives and proof",
  Esc: "undo the typing",
  "Alt+Z": "undo",
  "Ctrl+K": "search",
};

/** What the reviewer must know before a download goes into an app. */
function cautions({ download, errors }) {
  return [
    ...errors,
    download?.is_new && "You gave no existing translation, so the download holds only the new texts. Do not put it in place of one.",
    download?.only_confirmed && "This format has no place for our marks, so the download gets only the entries that you confirm.",
    download?.drafts_ship && "An app that is built with the download shows its unreviewed drafts. Each row says if its draft stays out.",
    state.readOnly && "This page is read-only, so corrections go into the file but are not learned.",
  ].filter(Boolean);
}

/** What a download has, or lacks, that the reviewer may not expect. */
function surprises({ drafts_ship }, entries) {
  const edits = entries.filter(({ isEdited }) => isEdited).length;
  const drafts = entries.filter(({ isConfirmed, draft }) => !isConfirmed && draft);
  const held = drafts.filter((entry) => entry.held).length;
  return [
    edits && `It lacks ${counted(edits, "edit")} that you have not confirmed.`,
    held && `It leaves out ${counted(held, "unreviewed draft")}.`,
    drafts.length > held && drafts_ship && `It holds ${counted(drafts.length - held, "unreviewed draft")}, which the app would show.`,
  ].filter(Boolean);
}

/** What the server is busy with: a sentence, the share that is done, and what can be done about it. */
function activity({ about, trouble }, total) {
  if (trouble) return { text: sentence(trouble), isFault: true };
  const { opening, backlog, is_paused } = about;
  if (opening?.error) return { text: sentence({ message: opening.error }), isFault: true, action: ["Try again", "start"] };
  if (opening) return { text: `${opening.stage}…`, share: opening.total ? opening.done / opening.total : null, action: ["Cancel", "stop"] };
  if (!backlog) return { text: "" };
  if (is_paused) return { text: "Only the rows on the page are being drafted.", action: ["Draft the rest", "start"] };
  return { text: `Drafting: ${number(backlog)} to go`, share: 1 - backlog / total, action: ["Stop", "stop"] };
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows the review with this id in `card`. `onBack` is called to go back to the list. Gives a way to leave. */
export function review(card, id, onBack) {
  const session = new Session(id, draw);
  const entries = () => [...session.entries.values()].filter(({ isTerm, state }) => !isTerm && state !== "gone");
  const back = make("button", { onclick: onBack, ariaLabel: "Back to the list" }, "←");
  const title = make("h2");
  const meter = make("progress", { ariaHidden: true, hidden: true });
  const progress = make("span.progress", { role: "status" });
  const save = make("button.primary", { onclick: download, hidden: true, title: "Ctrl+S" });
  const [busyText, busyMeter, busyButton] = [make("span"), make("progress", { ariaHidden: true }), make("button.small")];
  const toolbar = make("div.toolbar", {}, [
    make("div.actions", {}, back, title, make("div.actions.busy.muted", {}, busyText, busyMeter, busyButton), meter, progress, save),
  ]);
  const warnings = make("ul.cautions");
  const summary = make("p.summary.muted");
  let rows = null;
  let address = null;

  function draw(changed) {
    const all = entries();
    if (!session.about) return drawActivity(activity(session, 0));
    const { name, languages, direction, download: file, counts, unfillable } = session.about;
    setText(title, `${name} (${languages.join(" → ")})`);
    drawActivity(activity(session, all.length));
    const lines = cautions(session.about);
    if (warnings.textContent !== lines.join("")) warnings.replaceChildren(...lines.map((line) => make("li", {}, line)));
    if (!direction) return;
    const done = all.filter(({ waits }) => !waits).length;
    Object.assign(meter, { max: all.length || 1, value: done, hidden: false });
    setText(progress, `${number(done)} of ${number(all.length)} reviewed`);
    const left = Object.entries(unfillable).map(([reason, count]) => `${number(count)} left out, ${reason}`);
    setText(summary, [!all.length && "There is nothing to review.", `${number(counts.finished)} finished`, ...left].filter(Boolean).join(" · "));
    save.hidden = !file;
    if (file) setText(save, `Download ${file.name}`);
    if (rows) rows.update(changed);
    else if (all.length) begin();
  }

  function drawActivity({ text, share, action, isFault = false }) {
    setText(busyText, text);
    busyText.classList.toggle("fault", isFault);
    busyMeter.hidden = share === undefined;
    if (share === null) busyMeter.removeAttribute("value");
    else busyMeter.value = share ?? 0;
    busyButton.hidden = !action;
    setText(busyButton, action?.[0] ?? "");
    busyButton.onclick = () => session.post(action[1]).catch(complain);
  }

  function begin() {
    rows = table(session, onDone);
    const keys = Object.entries(KEYS).map(([name, effect]) => make("li", {}, make("kbd", {}, name), ` ${effect}`));
    toolbar.append(rows.controls);
    summary.before(make("ul.keys.muted", { ariaLabel: "Keys" }, keys));
    card.append(rows.element);
    // The other views then show this language. A dropped file leaves the menu to the next one.
    if (!session.about.download) selectDirection(session.about.direction).catch(complain);
    // Opening may take minutes, and must not take the keys from somebody who is typing elsewhere.
    if (!document.activeElement.matches("input, textarea")) rows.begin();
  }

  function onDone() {
    const left = entries().filter(({ waits }) => waits).length;
    notify(left ? `This list is done. Others have ${counted(left, "entry", "entries")} left.` : "Every entry is reviewed.");
    if (!left && session.about.download) save.focus();
  }

  async function download() {
    if (save.ariaDisabled) return;
    save.ariaDisabled = true;
    try {
      // An entry that was confirmed a moment ago may still be on its way.
      await Promise.all(entries().map(({ settled }) => settled));
      if (session.about.backlog && !session.about.is_paused) notify("The download begins when drafting ends, or is stopped.");
      const blob = await (await session.get("file")).blob();
      await session.catchUp();
      const { download: file } = session.about;
      URL.revokeObjectURL(address);
      address = URL.createObjectURL(blob);
      make("a", { href: address, download: file.name }).click();
      const remarks = surprises(file, entries());
      notify([`Downloaded ${file.name}.`, ...remarks].join(" "), {}, remarks.length > 0);
    } catch (error) {
      complain(error);
    } finally {
      save.ariaDisabled = null;
    }
  }

  card.onkeydown = (event) => {
    // AltGr is Ctrl+Alt on Windows, and AltGr+S is a letter in some layouts.
    const command = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if (command === "s" && session.about?.download) download();
    else if (command === "s") notify("Each entry is saved when you confirm it.");
    else if (command === "k") rows?.find();
    else if (event.altKey && !event.ctrlKey && event.key === "z" && !$("undo") && !event.repeat) rows?.undoLast({});
    else return;
    event.preventDefault();
  };
  card.replaceChildren(toolbar, warnings, summary);
  drawActivity({ text: "Opening…" });
  session.listen();

  // A rule that is blocked, or a correction in another view, may bear on any row.
  const onChange = () => rows?.askForDrafts(true);
  events.addEventListener("change", onChange);
  return () => {
    session.leave();
    events.removeEventListener("change", onChange);
    URL.revokeObjectURL(address);
  };
}
