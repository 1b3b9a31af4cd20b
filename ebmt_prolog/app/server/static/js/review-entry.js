// What a reviewer has done with one entry of a file. review-row.js shows it.

import { call, events, json, state } from "./api.js";

const same = (texts, others) => texts.every((text, k) => text === others[k]);

/** Corrections are taught one by one, so that the later of two is the one that holds. */
let lessons = Promise.resolve();

export class Entry {
  /** The texts that the file gets as finished, or null. */
  confirmed = null;
  /** The check that is under way, or null. */
  checking = null;
  #record;
  #file;
  #wasCorrected = false;
  #unlearned = [];

  constructor(record, file) {
    this.#record = record;
    this.#file = file;
    this.forms = record.gap.requests;
    this.unfinished = record.gap.unfinished;
    this.whyEmpty = record.why_empty;
    this.confidence = record.draft?.confidence ?? null;
    this.ready = record.draft?.ready ?? null;
    this.remarks = record.draft?.remarks ?? [];
    this.drafted = this.whyEmpty ? this.forms.map(() => "") : record.draft.texts;
    this.typed = [...this.drafted];
  }

  /** Whether the boxes hold text that a download would not have. */
  get isEdited() {
    return !same(this.typed, this.confirmed ?? this.drafted);
  }

  get status() {
    if (this.isEdited) return "edited";
    if (this.confirmed) return same(this.confirmed, this.drafted) ? "accepted" : "corrected";
    return this.whyEmpty ? "empty" : "draft";
  }

  get forFile() {
    if (this.confirmed) return finished(this.confirmed);
    return this.whyEmpty || !this.#file.takes(this.#record.draft) ? null : this.#record.draft;
  }

  undoTyping() {
    this.typed = [...(this.confirmed ?? this.drafted)];
  }

  /** Rejects with the reason if the text would break the file. The text then stays as it is. */
  confirm() {
    return (this.checking ??= this.#check().finally(() => (this.checking = null)));
  }

  async #check() {
    const { gap, access_key_mark } = this.#record;
    const response = await call("api/review/check", {}, json({ gap, access_key_mark, texts: this.typed }));
    const { texts, examples } = await response.json();
    if (!same(texts, this.drafted)) await this.#file.tryOut(this, finished(texts));
    // Going back to the draft is taught too, or the model would keep the earlier correction.
    this.#wasCorrected ||= !same(texts, this.drafted);
    this.#unlearned = this.#wasCorrected && !state.readOnly ? examples : [];
    this.confirmed = texts;
    this.undoTyping();
  }

  /** Teaches what was last confirmed. Resolves to whether there was anything to teach. */
  teach() {
    const examples = this.#unlearned.splice(0);
    if (!examples.length) return Promise.resolve(false);
    const lesson = lessons.then(async () => {
      for (const example of examples) await call("api/add", {}, json({ ...this.#file.direction, ...example }));
      events.dispatchEvent(new Event("change"));
      return true;
    });
    lessons = lesson.catch(() => {});
    return lesson;
  }
}

const finished = (texts) => ({ texts, confidence: 1, is_confirmed: true });
