// Every edit is stored in the browser before it is sent, and stays until the server has answered.
// Edits go one at a time and in order. The server knows each by its id, so sending twice does no harm.
//
// An entry's state is "draft" (still being typed), "queued", "failed" (waits for the user) or "sent".
// A sent entry is kept in memory until the sheet has been read again, so that its text never flickers.
import { Unreachable, newId, request } from "./server.js";
import { lasting } from "./storage.js";

const RETRY_MS = 1000;
const TRIES_WHEN_BROKEN = 3;
const SIGN_OF_LIFE_MS = 1000;
const ABANDONED_AFTER_MS = 5000;

export const sameCell = (a, b) =>
  a.type === "set" && b.type === "set" && a.target === b.target && a.column === b.column;

const isDraft = (entry) => entry?.state === "draft";

export class Outbox extends EventTarget {
  trouble = null;
  canStore = true;
  #prefix;
  #isSending = false;
  #lastOrder = 0;

  constructor(user) {
    super();
    this.#prefix = `silapp:edit:${user}:`;
    const stored = lasting.keys(this.#prefix).map(lasting.read).filter(Boolean).sort((a, b) => a.order - b.order);
    this.entries = stored.filter((entry) => !isDraft(entry));
    this.#lastOrder = stored.at(-1)?.order ?? 0;
    for (const draft of stored.filter(isDraft)) this.#adoptIfAbandoned(this.#prefix + draft.op.id);
    setInterval(() => this.entries.filter(isDraft).forEach((draft) => this.store(draft)), SIGN_OF_LIFE_MS);
  }

  // `about` tells where the edit belongs: url, sheet, page, title and label.
  add(op, about, state = "queued") {
    const entry = { ...about, op: { ...op, id: newId() }, state: "draft" };
    this.entries.push(entry);
    if (state === "draft") this.store(entry);
    else this.commit(entry);
    return entry;
  }

  commit(entry) {
    // New text in a cell that failed takes over what that edit was based on.
    const failed = this.entries.find((other) => other !== entry && other.state === "failed" && sameCell(other.op, entry.op));
    if (failed) this.#supersede(failed, entry);
    this.entries = [...this.entries.filter((other) => other !== entry), entry];
    Object.assign(entry, { state: "queued", order: undefined, answer: undefined });
    this.store(entry);
    this.#announce();
    queueMicrotask(() => this.start());
  }

  store(entry) {
    entry.order ??= this.#lastOrder = Math.max(Date.now(), this.#lastOrder + 1);
    entry.storedAt = Date.now();
    this.canStore = lasting.write(this.#prefix + entry.op.id, entry);
  }

  drop(entry) {
    lasting.remove(this.#prefix + entry.op.id);
    this.entries = this.entries.filter((other) => other !== entry);
    this.#announce();
  }

  // The other writer's text stands. It is shown from here until the sheet, which may not have it yet, is read again.
  giveWay(entry) {
    lasting.remove(this.#prefix + entry.op.id);
    Object.assign(entry, { state: "sent", answer: { status: "saved", text: entry.answer.theirs } });
    this.#announce();
  }

  // Call when the sheet has been read after these were sent.
  settle(entries) {
    this.entries = this.entries.filter((entry) => !entries.includes(entry));
  }

  unsaved() {
    return this.entries.filter((entry) => entry.state !== "sent");
  }

  async start() {
    if (this.#isSending) return;
    this.#isSending = true;
    let broken = 0;
    for (let entry; (entry = this.entries.find((found) => found.state === "queued")); ) {
      const answer = await this.#send(entry);
      broken = answer?.status === "broken" ? broken + 1 : 0;
      if (!answer || (broken && broken < TRIES_WHEN_BROKEN)) {
        this.#announce();
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      } else {
        broken = 0;
        this.#answered(entry, answer);
      }
    }
    this.#isSending = false;
  }

  // Another window may still be typing it. If that one wakes up, the new id keeps this from passing for its later text.
  #adoptIfAbandoned(key) {
    const draft = lasting.read(key);
    if (!isDraft(draft)) return;
    if (Date.now() - draft.storedAt < ABANDONED_AFTER_MS) {
      setTimeout(() => this.#adoptIfAbandoned(key), SIGN_OF_LIFE_MS);
    } else {
      this.add(draft.op, draft);
      lasting.remove(key);
    }
  }

  async #send(entry) {
    try {
      const response = await request(entry.url, entry.op);
      this.trouble = null;
      return response.json ?? { status: [403, 404].includes(response.status) ? "forbidden" : "broken" };
    } catch (error) {
      if (!(error instanceof Unreachable)) return { status: "broken" };
      this.trouble = error.reason;
      return null;
    }
  }

  #answered(entry, answer) {
    const next = this.entries.slice(this.entries.indexOf(entry) + 1).find((other) => sameCell(other.op, entry.op));
    entry.answer = answer;
    if (answer.status === "saved") {
      entry.state = "sent";
      lasting.remove(this.#prefix + entry.op.id);
      // The server may have tidied the text, as 532 to 5,3,2, and the next edit of the cell builds on that.
      if (next && answer.text !== undefined && next.op.base === entry.op.value) {
        next.op.base = answer.text;
        this.store(next);
      }
    } else if (next) {
      this.#supersede(entry, next);
      this.store(next);
    } else if (entry.op.type === "set") {
      entry.state = "failed";
      this.store(entry);
    } else {
      this.drop(entry);
    }
    this.dispatchEvent(new CustomEvent("answer", { detail: entry }));
    this.#announce();
  }

  #supersede(failed, next) {
    next.op.base = failed.op.base;
    lasting.remove(this.#prefix + failed.op.id);
    this.entries = this.entries.filter((entry) => entry !== failed);
  }

  #announce() {
    this.dispatchEvent(new Event("change"));
  }
}
