// Asks the server what has changed: every second, and at once after an edit of our own.
import { request } from "./server.js";

const EVERY_MS = 1000;
const EVERY_MS_FOLLOWING = 400;
const EVERY_MS_HIDDEN = 5000;

export class Live {
  trouble = null;
  #isReading = false;
  #isWantedAgain = false;
  #timer;

  constructor(sheet, version) {
    this.sheet = sheet;
    this.version = version;
    document.addEventListener("visibilitychange", () => document.hidden || this.read());
    this.#wait();
  }

  async read() {
    if (this.#isReading) return void (this.#isWantedAgain = true);
    this.#isReading = true;
    const { outbox, urls, tab, isProjector } = this.sheet;
    const sent = outbox.entries.filter((entry) => entry.state === "sent");
    const query = `since=${encodeURIComponent(this.version)}${tab && `&tab=${tab}`}${isProjector ? "&cursors" : ""}`;
    const response = await request(`${urls.changes}?${query}`).catch((error) => error);
    this.trouble = response.json ? null : (response.reason ?? (response.status === 404 ? "forbidden" : "offline"));
    this.#isReading = false;
    this.#wait();
    if (response.json) {
      this.version = response.json.version;
      outbox.settle(sent);
      this.sheet.receive(response.json, sent.length > 0);
    }
    this.sheet.showSaveState();
  }

  #wait() {
    const usual = document.hidden ? EVERY_MS_HIDDEN : this.sheet.isProjector ? EVERY_MS_FOLLOWING : EVERY_MS;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.read(), this.#isWantedAgain ? 0 : usual);
    this.#isWantedAgain = false;
  }
}
