// The text box that sits in the active cell. Each keystroke goes to the outbox as a draft.
import { element } from "./dom.js";

const PAUSE_MS = 1500;

export class Editor {
  // While a cell is being edited: its place, the text it had, what the next save builds on, and the draft.
  #open = null;
  #pause;
  // Tab had nowhere to go, so what is typed next must not replace what was just written.
  goesOn = false;

  constructor(grid) {
    this.grid = grid;
    this.box = element("textarea", { className: "cell-editor", autocomplete: "off", spellcheck: false, rows: 1 });
    this.box.addEventListener("input", () => this.#typed());
    // Another window may have taken the focus in mid-sentence, and the sentence goes on afterwards.
    this.box.addEventListener("blur", () => (document.hasFocus() ? this.finish() : this.save()));
    addEventListener("pagehide", () => this.save());
    grid.sheet.outbox.addEventListener("answer", ({ detail }) => this.#rebase(detail));
  }

  get isOpen() {
    return this.#open !== null;
  }

  // Begun by typing over the cell, so that arrows leave it as in a spreadsheet.
  get isQuick() {
    return this.#open?.isQuick ?? false;
  }

  moveTo(cell, label, { isEditable, focus }) {
    this.box.ariaLabel = label;
    this.box.readOnly = !isEditable;
    if (this.box.parentNode !== cell) cell.append(this.box);
    if (focus) this.box.focus({ preventScroll: true });
  }

  begin({ isQuick = false } = {}) {
    const { row, column, rows } = this.grid;
    const text = rows.text(row, column);
    rows.hold(row);
    this.#open = { row, column, isQuick, original: text, base: text, draft: null, saves: [] };
    if (!isQuick) this.box.value = text;
    this.box.parentNode.classList.add("editing");
    this.#mirror();
    if (!isQuick) this.grid.suggestions.update();
  }

  insert(text, start = this.box.selectionStart, end = this.box.selectionEnd) {
    this.box.setRangeText(text, start, end, "end");
    this.#typed();
  }

  save() {
    const open = this.#open;
    clearTimeout(this.#pause);
    if (!open?.draft) return;
    const { draft } = open;
    open.draft = null;
    if (draft.op.value === draft.op.base) return this.grid.sheet.outbox.drop(draft);
    open.base = draft.op.value;
    open.saves.push(draft.op.id);
    this.grid.sheet.outbox.commit(draft);
  }

  finish() {
    const open = this.#open;
    if (!open) return;
    this.save();
    this.#open = null;
    this.box.value = "";
    this.box.parentNode?.classList.remove("editing");
    this.grid.suggestions.close();
    this.grid.sheet.history.record(open.saves);
    this.grid.view.redraw(open.row.id, open.column);
    this.grid.sheet.redraw();
  }

  // Escape is near other keys, so a sentence that it throws away is saved first, and Ctrl+Z brings it back.
  cancel() {
    const { original, column } = this.#open;
    const isSentence = this.box.value !== original && /\S+\s+\S+\s+\S/.test(this.box.value);
    if (column.isProse && isSentence) {
      this.finish();
      this.begin();
    }
    this.box.value = original;
    this.#typed();
    this.finish();
  }

  #typed() {
    if (!this.#open) {
      this.begin({ isQuick: true });
      if (this.goesOn && this.#open.original) this.box.value = `${this.#open.original} ${this.box.value}`;
    }
    const open = this.#open;
    const value = this.box.value;
    if (open.draft) {
      open.draft.op.value = value;
      this.grid.sheet.outbox.store(open.draft);
    } else {
      open.draft = this.grid.set(open.row, open.column, value, { base: open.base, state: "draft" });
    }
    this.#mirror();
    this.grid.suggestions.update();
    this.grid.sheet.showSaveState();
    clearTimeout(this.#pause);
    if (open.column.isProse) this.#pause = setTimeout(() => this.save(), PAUSE_MS);
  }

  // The hidden copy gives the row its height.
  #mirror() {
    this.box.parentNode.firstChild.textContent = `${this.box.value}\u200b`;
  }

  #rebase({ op, answer }) {
    const open = this.#open;
    const isThisCell = open && op.column === open.column.key && op.target === this.grid.rows.target(open.row, open.column);
    if (isThisCell && answer.text !== undefined && open.base === op.value) open.base = answer.text;
  }
}
