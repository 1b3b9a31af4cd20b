// What stands under an entry's boxes: other texts to take, what has changed, and what was learned.

import { state } from "./api.js";
import { differences } from "./differences.js";
import { make } from "./dom.js";
import { counted } from "./figures.js";
import { same } from "./review-entry.js";
import { choiceHints } from "./review-forms.js";
import { inLanguage } from "./text.js";

const TERM_SAMPLES = 2;
const REACHES = {
  near: ["in similar texts", { everywhere: "Use it everywhere", none: "Take it back" }],
  everywhere: ["in the whole project", { near: "Only in similar texts", none: "Take it back" }],
  none: ["taken back", { near: "Use it after all" }],
};

const joined = (texts) => texts.join(" | ");
const line = (kind, label, ...content) => make(`li.${kind}`, {}, make("span.label", {}, label), " ", ...content);
const text = (language, content) => make("bdi", inLanguage(language), content);

/** The other remarks are warnings. */
const isOrigin = (remark) => /^(nearest example|exact match|background|from [^:]+):/.test(remark);
const isolated = (remark) => remark.split(/( => )/).map((part, k) => (k % 2 ? " → " : make("bdi", {}, part)));

export function aboutSource(entry, { about, entries }) {
  const [from] = about.languages;
  const uses = entry.uses.map((id) => entries.get(id).forms.at(-1).text).sort((a, b) => a.length - b.length);
  const origins = entry.waits ? (entry.draft?.remarks.filter(isOrigin) ?? []) : [];
  const now = joined([...new Set(entry.forms.map((form) => form.text))]);
  return [
    entry.old_source && line("old-source", "Source was", text(from, differences(entry.old_source, now))),
    entry.note && line("note", "Note", make("bdi", {}, entry.note)),
    entry.isTerm && make("li", {}, `In ${counted(entry.uses.length, "text")}, such as:`),
    ...uses.slice(0, TERM_SAMPLES).map((use) => make("li.brief", {}, text(from, use))),
    ...choiceHints(entry.forms).map((hint) => make("li", {}, hint)),
    ...origins.map((remark) => make("li.brief", { title: remark }, isolated(remark))),
  ].filter(Boolean);
}

/** `acts` has `take(texts)`, `setReach(term, reach)` and `skipTerms()`. */
export function aboutTranslation(entry, { about }, acts) {
  const [from, into] = about.languages;
  const listed = [entry.shown];

  /** Each text once, and none that the boxes already hold. */
  function offer(kind, label, texts) {
    if (!texts?.some(Boolean) || listed.some((other) => same(other, texts))) return null;
    listed.push(texts);
    const shown = text(into, joined(texts));
    const choice = { onclick: () => acts.take(texts), title: "Put this in the box" };
    return line(kind, label, texts.length === entry.forms.length ? make("button.offer", choice, shown) : shown);
  }

  function change({ source, old, new: now, reach }) {
    const [extent, choices] = REACHES[reach];
    const buttons = Object.entries(choices).map(([to, name]) =>
      make("button.small", { onclick: () => acts.setReach(source, to) }, name),
    );
    const was = old ? [", not ", text(into, old)] : [];
    const said = make("span", {}, text(from, source), " is ", text(into, now), was, ` (${extent})`);
    return line("lesson", "Learned", said, buttons);
  }

  if (entry.status === "confirmed") {
    const unlearned = entry.unlearned && make("li.fault", {}, `Saved, but not learned: ${entry.unlearned}`);
    return [unlearned, ...(state.readOnly ? [] : entry.changes.map(change))].filter(Boolean);
  }
  if (entry.isConfirmed) return [];
  if (entry.isTerm) {
    const skip = make("button.offer", { onclick: acts.skipTerms }, "Skip all terms");
    return [offer("keep", "Leave as", [entry.forms[0].text]), make("li", {}, skip)].filter(Boolean);
  }
  const isRedrafted = entry.draft && entry.earlier.length > 0 && !same(entry.earlier, entry.draft.texts);
  const theirs = entry.old_source ? "Old translation" : "Unfinished text";
  const held = entry.draft && about.download ? "Not in the download unless confirmed:" : "Held back:";
  return [
    entry.unfinished.length > 0 && same(entry.shown, entry.unfinished) && line("theirs", theirs, "is in the box"),
    offer("theirs", theirs, entry.unfinished),
    offer("new-draft", "Draft", entry.draft?.texts),
    isRedrafted && redraft(entry, into),
    !isRedrafted && offer("in-file", "Draft in the file", entry.in_file),
    ...entry.rivals.map((rival) => offer("rival", "In the memory", [rival])),
    entry.held && make("li.held", {}, `${entry.draft ? held : "No draft:"} ${entry.held}`),
    ...(entry.draft?.remarks ?? []).filter((remark) => !isOrigin(remark)).map((remark) => make("li.warning", {}, remark)),
  ].filter(Boolean);
}

function redraft({ earlier, draft }, language) {
  const [old, now] = [earlier, draft.texts].map(joined);
  const [before, after] = [differences(old, now), differences(now, old)];
  return line("redraft", "Drafted again", make("del", {}, text(language, before)), " ", text(language, after));
}
