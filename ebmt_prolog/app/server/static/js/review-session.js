// The page's end of a review. The server holds the review, and tells of each change to it.

import { call, json } from "./api.js";
import { Entry, same } from "./review-entry.js";

const RETRY_MS = 2000;

export class Session {
  entries = new Map();
  /** The server's last word on the review as a whole. */
  about = null;
  /** Why the server cannot be asked, if it cannot. */
  trouble = null;
  #version = 0;
  #isOpen = true;
  #onChange;

  /** `onChange` gets the entries that have changed. */
  constructor(id, onChange) {
    this.id = id;
    this.#onChange = onChange;
  }

  async get(action, query = {}) {
    return call(`api/reviews/${encodeURIComponent(this.id)}${action && `/${action}`}`, query);
  }

  async post(action, body = {}) {
    return (await call(`api/reviews/${encodeURIComponent(this.id)}/${action}`, {}, json(body))).json();
  }

  /** With `wait`, the server answers only when there is news, or after a second. */
  async catchUp(wait = false) {
    const news = await (await this.get("", { seen: this.#version, wait })).json();
    this.trouble = null;
    this.#take(news);
  }

  async listen() {
    while (this.#isOpen) {
      try {
        await this.catchUp(true);
      } catch (error) {
        this.trouble = error;
        this.#tell([]);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  leave() {
    this.#isOpen = false;
  }

  #tell(entries) {
    if (this.#isOpen) this.#onChange(entries);
  }

  #take({ rows, ...about }) {
    if (about.version < this.#version) return; // A later answer has overtaken it.
    [this.#version, this.about] = [about.version, about];
    for (const row of rows) {
      const known = this.entries.get(row.id);
      this.entries.set(row.id, known ? Object.assign(known, row) : new Entry(this.id, row));
    }
    this.#tell(rows.map(({ id }) => this.entries.get(id)));
  }

  /** Asks once all that was asked before of these entries is answered. Resolves to the refusals. */
  #ask(entries, action, body) {
    const answer = Promise.all(entries.map(({ settled }) => settled)).then(async () => {
      try {
        const { refusals, ...news } = await this.post(action, { ...body(), seen: this.#version });
        this.#take(news);
        return refusals;
      } catch ({ message }) {
        return Object.fromEntries(entries.map(({ id }) => [id, message]));
      }
    });
    for (const entry of entries) entry.settled = answer;
    return answer;
  }

  /** The entries count as confirmed at once. One that is refused gets its text back, and its `fault`. */
  async confirm(entries, shown) {
    const answers = entries.map(({ id, shown: texts, seenDraft: draft }) => ({ id, texts, draft }));
    const wasConfirmed = entries.map(({ isConfirmed }) => isConfirmed);
    for (const entry of entries) Object.assign(entry, { sent: entry.shown, fault: "" });
    this.#tell(entries);
    const refusals = await this.#ask(entries, "confirm", () => ({
      answers: answers.map((answer, k) => ({ ...answer, replaces: wasConfirmed[k] ? entries[k].texts : null })),
      shown: shown().map(({ id }) => id),
    }));
    entries.forEach((entry, k) => {
      const { texts } = answers[k];
      if (entry.sent !== texts) return; // It has been confirmed again since.
      const isAsSent = same(entry.shown, texts);
      Object.assign(entry, { sent: null, fault: refusals[entry.id] ?? "" });
      if (isAsSent && entry.fault) entry.type(texts);
      else if (isAsSent) entry.dropTyping();
    });
    this.#tell(entries);
  }

  /** A correction stays in its box, unconfirmed, so undoing by mistake loses nothing. */
  async undo(entries) {
    const texts = entries.map(({ shown }) => shown);
    const refusals = await this.#ask(entries, "undo", () => ({ rows: entries.map(({ id }) => id) }));
    entries.forEach((entry, k) => {
      entry.fault = refusals[entry.id] ?? "";
      entry.release();
      if (!same(texts[k], entry.shown)) entry.type(texts[k]);
    });
    this.#tell(entries);
  }
}
