// One entry of a review: what the server says of it, and what has been typed into it since.

import { storage } from "./dom.js";

export const same = (texts, others) => texts.length === others.length && texts.every((text, k) => text === others[k]);

export class Entry {
  /** The texts that are on their way to the file, or null. */
  sent = null;
  /** Resolves when the server has answered all that was asked about this entry. */
  settled = Promise.resolve();
  /** Why it was refused. */
  fault = "";
  /** The texts and the draft as they were when the reviewer began on it, so no new draft disturbs them. */
  #held = null;
  #isTyped = false;
  #storageKey;

  constructor(review, record) {
    Object.assign(this, record);
    this.#storageKey = `typed ${review} ${this.id}`;
    const typed = storage("localStorage", (kept) => JSON.parse(kept.getItem(this.#storageKey)));
    if (typed && !same(typed, this.texts)) this.type(typed);
  }

  get isTerm() {
    return !this.file;
  }

  get isConfirmed() {
    return Boolean(this.sent) || ["saving", "confirmed"].includes(this.state);
  }

  /** What the boxes hold unless something is typed. A person's text comes before any draft. */
  get offered() {
    if (this.isConfirmed) return this.sent ?? this.texts;
    const fits = (texts) => texts?.length === this.forms.length;
    return [this.unfinished, this.draft?.texts, this.in_file].find(fits) ?? this.forms.map(() => "");
  }

  get shown() {
    return this.#held?.texts ?? this.offered;
  }

  /** The draft that the reviewer has had before them. */
  get seenDraft() {
    return this.#held?.draft ?? this.draft?.texts ?? [];
  }

  get isEdited() {
    return this.#isTyped && !same(this.shown, this.offered);
  }

  get waits() {
    return this.state !== "gone" && (!this.isConfirmed || this.isEdited);
  }

  get isReady() {
    return this.is_ready && this.waits && !this.#isTyped;
  }

  get status() {
    if (this.state === "gone") return "changed in the file";
    if (this.isEdited) return "edited";
    if (this.isConfirmed) return this.state === "confirmed" && same(this.texts, this.sent ?? this.texts) ? "confirmed" : "saving";
    if (this.isTerm) return "unknown term";
    if (this.unfinished.length) return this.old_source ? "source changed" : "unfinished";
    if (!this.is_drafted) return "drafting";
    return this.draft ? "draft" : "empty";
  }

  hold() {
    this.#held ??= { texts: this.offered, draft: this.seenDraft };
  }

  /** Lets new drafts in again, unless something has been typed. */
  release() {
    if (!this.#isTyped) this.#held = null;
  }

  /** The browser keeps the typing too, until the file has it. */
  type(texts) {
    this.#held = { texts, draft: this.seenDraft };
    this.#isTyped = true;
    storage("localStorage", (kept) => kept.setItem(this.#storageKey, JSON.stringify(texts)));
  }

  dropTyping() {
    this.#isTyped = false;
    this.release();
    storage("localStorage", (kept) => kept.removeItem(this.#storageKey));
  }
}
