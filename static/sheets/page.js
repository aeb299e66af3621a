// A sheet's page. It draws what the server has calculated, and calculates nothing itself.
import { Dialog } from "./dialog.js";
import { toast } from "./dom.js";
import { Grid } from "./grid.js";
import { History } from "./history.js";
import { Live } from "./live.js";
import { Outbox } from "./outbox.js";
import { showProblems } from "./problems.js";
import { follow, tellCursor } from "./projector.js";
import { setUpToolbar } from "./toolbar.js";

const WAIT_FOR_SENDING_MS = 3000;

class Sheet {
  // The grid that had the focus last.
  grid = null;
  keepInView = false;
  #isRedrawDue = false;
  #isDrawing = false;

  constructor({ sheet, title, content, grids, ...setup }) {
    Object.assign(this, setup);
    this.about = { sheet, title, url: this.urls.operation, page: this.urls.page };
    this.outbox = new Outbox(document.body.dataset.user);
    this.history = new History(this);
    this.dialog = new Dialog(this);
    this.live = new Live(this, content.version);
    this.grids = grids.map((grid) => new Grid(this, grid));
    this.grid = this.grids[0];
    setUpToolbar(this);
    this.receive(content);
    this.#listen();
    this.outbox.start();
    if (!this.#goToRow(location.hash) && !this.isProjector) this.grid?.editor.box.focus({ preventScroll: true });
  }

  receive({ grids, parts = {}, cursors }, hasSettled = false) {
    for (const [name, html] of Object.entries(parts)) document.querySelector(`[data-part="${name}"]`).innerHTML = html;
    if (grids) for (const grid of this.grids) grid.rows.receive(grids[grid.key]);
    if (grids || hasSettled) this.redraw();
    if (hasSettled && this.keepInView && !this.grid.editor.isOpen) this.grid.goTo(this.grid.row?.id);
    if (hasSettled) this.keepInView = false;
    if (cursors) follow(this, cursors);
  }

  get entries() {
    return this.outbox.entries.filter((entry) => entry.sheet === this.about.sheet);
  }

  layRows() {
    for (const grid of this.grids) grid.rows.lay(this.entries);
  }

  redraw() {
    if (this.#isDrawing) return this.#redrawSoon();
    this.#isDrawing = true;
    for (const grid of this.grids) {
      grid.draw(this.entries);
      grid.showHints();
    }
    this.#isDrawing = false;
    showProblems(this);
    this.showSaveState();
  }

  activate(grid) {
    this.grid = grid;
    for (const each of this.grids) each.showActive();
    if (this.isEditable) tellCursor(this);
  }

  gridWith(rowId) {
    return this.grids.find((grid) => grid.rows.get(rowId));
  }

  async whenSent() {
    const until = Date.now() + WAIT_FOR_SENDING_MS;
    while (this.entries.some((entry) => entry.state === "queued") && Date.now() < until) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  showSaveState() {
    const box = document.getElementById("save-state");
    const states = this.outbox.entries.map((entry) => entry.state);
    const isBusy = states.some((state) => state !== "failed");
    const trouble = (isBusy && this.outbox.trouble) || this.live.trouble || (isBusy && !this.outbox.canStore && "noStorage");
    const state = trouble || (isBusy ? "saving" : states.length ? "failed" : "saved");
    if (document.body.dataset.state === state) return;
    document.body.dataset.state = state;
    if (trouble) toast(this.texts[state]);
    if (!box) return;
    box.textContent = box.title = this.isEditable || trouble ? this.texts[state] : "";
    box.classList.toggle("urgent", state !== "saved" && state !== "saving");
    document.getElementById("log-in").hidden = state !== "login";
  }

  #redrawSoon() {
    if (this.#isRedrawDue) return;
    this.#isRedrawDue = true;
    queueMicrotask(() => {
      this.#isRedrawDue = false;
      this.redraw();
    });
  }

  // A link may also name a cause or a deviation.
  #goToRow(hash) {
    for (const grid of this.grids) {
      const row = grid.rows.list.find(({ sent }) => sent.path.includes(hash.slice(1)));
      if (!row) continue;
      grid.goTo(row.id, grid.column, { block: "center" });
      return true;
    }
    // The server knows which tab has the row.
    const id = encodeURIComponent(hash.slice(1));
    if (this.tab && id && !location.search.includes(id)) location.replace(`?row=${id}${this.isProjector ? "&projector" : ""}#${id}`);
    return false;
  }

  #listen() {
    this.outbox.addEventListener("change", () => this.#redrawSoon());
    this.outbox.addEventListener("answer", ({ detail: { op, answer } }) => {
      if (op.type !== "set" && answer.status !== "saved") toast(answer.error ?? this.texts[answer.status]);
      if (!this.outbox.entries.some((entry) => entry.state === "queued")) this.live.read();
    });
    document.addEventListener("click", (event) => {
      const link = event.target.closest("a[href^='#']");
      if (link && this.#goToRow(link.getAttribute("href"))) event.preventDefault();
    });
    addEventListener("hashchange", () => this.#goToRow(location.hash));
    addEventListener("beforeunload", (event) => {
      if (!this.outbox.canStore && this.outbox.unsaved().length) event.preventDefault();
    });
    document.getElementById("scroller").addEventListener("scroll", () => this.grid?.showHints(), { passive: true });
  }
}

new Sheet(JSON.parse(document.getElementById("setup").textContent));
