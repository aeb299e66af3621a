// One grid: which cell is active, and moving between cells.
import { listenToClipboard } from "./clipboard.js";
import { append } from "./commands.js";
import { Editor } from "./editor.js";
import { showHints } from "./hints.js";
import { onKey } from "./keys.js";
import { Rows } from "./rows.js";
import { forRow } from "./server.js";
import { Suggestions } from "./suggestions.js";
import { View } from "./view.js";

export class Grid {
  #rowId = null;
  #rowIndex = 0;
  #activeCell = null;

  constructor(sheet, description) {
    Object.assign(this, description, { sheet });
    this.columns.forEach((column, index) => (column.index = index));
    this.section = document.querySelector(`[data-grid="${this.key}"]`);
    this.rows = new Rows(this);
    this.view = new View(this.section.querySelector(".grid"), this, this.rows, sheet.texts);
    this.editor = new Editor(this);
    this.suggestions = new Suggestions(this);
    this.column = this.columns.find((column) => column.isEditable && column.key !== "number") ?? this.columns[0];
    this.#listen();
  }

  get row() {
    return this.rows.get(this.#rowId);
  }

  get hasFocus() {
    return document.activeElement === this.editor.box;
  }

  get canEdit() {
    return this.sheet.isEditable && this.column.isEditable;
  }

  get hidesText() {
    return this.rows.hidesText(this.row, this.column);
  }

  showColumns(columns) {
    this.editor.finish();
    this.view.showColumns(columns);
    if (!columns.includes(this.column)) this.column = columns[0];
    this.#mark(false);
  }

  draw(entries) {
    const hadFocus = this.hasFocus;
    this.rows.lay(entries);
    // The refusal tells the writer at once that the row has been deleted.
    if (this.rows.gone) this.editor.save();
    this.view.draw();
    const { list } = this.rows;
    this.section.querySelector("[data-empty]").hidden = list.length > 0;
    this.#rowId = (this.row ?? list[Math.min(this.#rowIndex, list.length - 1)])?.id ?? null;
    this.#mark(hadFocus);
    if (hadFocus && !this.row) this.section.querySelector("[data-append]")?.focus();
  }

  goTo(rowId, column = this.column, { focus = true, block = "nearest" } = {}) {
    this.editor.finish();
    this.editor.goesOn = false;
    if (!this.rows.get(rowId)) return;
    const isLeaving = rowId !== this.#rowId;
    this.#rowId = rowId;
    if (isLeaving) this.rows.hold(null);
    if (isLeaving && this.rows.gone) this.sheet.redraw();
    if (this.view.columns.includes(column)) this.column = column;
    this.sheet.activate(this);
    this.#mark(focus);
    this.#activeCell.scrollIntoView({ block, inline: "nearest" });
    this.showHints();
  }

  goBy(down, right) {
    this.editor.finish();
    const { list } = this.rows;
    const { columns } = this.view;
    const within = (items, index) => items[Math.max(0, Math.min(index, items.length - 1))];
    this.goTo(within(list, this.#rowIndex + down).id, within(columns, columns.indexOf(this.column) + right));
  }

  // The next cell that someone would type in. False at either end.
  goToNext(step) {
    this.editor.finish();
    const { list } = this.rows;
    const { columns } = this.view;
    const here = this.#rowIndex * columns.length + columns.indexOf(this.column);
    for (let at = here + step; at >= 0 && at < list.length * columns.length; at += step) {
      const [row, column] = [list[Math.floor(at / columns.length)], columns[at % columns.length]];
      if (column.isEditable && column.key !== "number" && column.level >= row.start) {
        this.goTo(row.id, column);
        return true;
      }
    }
    return false;
  }

  // Enter on a cell: edit it, or open what it leads to.
  open() {
    if (this.canEdit) this.editor.begin();
    else if (this.column.dialog) this.sheet.dialog.open(forRow(this.column.dialog, this.row.id));
    else this.#activeCell.querySelector("a, button")?.click();
  }

  set(row, column, value, { base = this.rows.text(row, column), state } = {}) {
    const op = { type: "set", column: column.key, target: this.rows.target(row, column), base, value };
    return this.send(op, { state, label: this.#label(row, column), row: row.id });
  }

  send(op, { state, ...more } = {}) {
    return this.sheet.outbox.add({ ...op, grid: this.key }, { ...this.sheet.about, ...more }, state);
  }

  showHints() {
    showHints(this, this.hasFocus || (this.sheet.isProjector && this.sheet.grid === this));
  }

  // Only the grid that had the focus last shows its active cell.
  showActive() {
    this.#activeCell?.classList.toggle("active", this.sheet.grid === this);
  }

  #label(row, column) {
    const number = (this.isNumbered && this.rows.text(row, this.columns[0])) || this.rows.indexes.get(row.id) + 1;
    return `${this.sheet.texts.row} ${number}, ${column.label.replace("\n", " ")}`;
  }

  #mark(focus) {
    const cell = this.row && this.view.cell(this.#rowId, this.column);
    if (cell !== this.#activeCell) this.#activeCell?.classList.remove("active");
    this.#activeCell = cell;
    if (!cell) return;
    this.#rowIndex = this.rows.indexes.get(this.#rowId);
    this.showActive();
    const label = `${this.#label(this.row, this.column)}: ${cell.firstChild.textContent}`;
    this.editor.moveTo(cell, label, { isEditable: this.canEdit, focus });
  }

  #listen() {
    const { box } = this.editor;
    box.addEventListener("keydown", (event) => onKey(event, this));
    box.addEventListener("focus", () => {
      this.sheet.activate(this);
      this.showHints();
    });
    box.addEventListener("blur", () => this.showHints());
    listenToClipboard(this);
    this.section.querySelector("[data-append]")?.addEventListener("click", () => append(this));

    let wasActive = false;
    this.view.body.addEventListener("mousedown", (event) => {
      const place = event.button === 0 && event.target !== box && this.view.placeOf(event.target);
      if (!place) return;
      event.preventDefault();
      wasActive = this.hasFocus && place.row === this.#rowId && place.column === this.column;
      if (!event.target.closest("a, button")) this.goTo(place.row, place.column);
    });
    this.view.body.addEventListener("click", (event) => {
      if (event.target.closest("a, button, textarea") || this.editor.isOpen) return;
      if ((wasActive && this.canEdit) || (this.column.dialog && !this.canEdit)) this.open();
    });
  }
}
