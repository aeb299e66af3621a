// Draws a grid. Elements are kept by row id and changed only where they differ, so focus and scroll stay put.
import { element } from "./dom.js";

const LONG = 60;
const SAVED_SHOWN_MS = 2000;
const EM_PER_WIDTH = 0.55;

export class View {
  #elements = new Map();
  #drawn = new WeakMap();

  constructor(root, grid, rows, texts) {
    Object.assign(this, { root, grid, rows, texts });
    this.head = element("div", { className: "grid-head", role: "row" });
    this.body = element("div", { className: "grid-rows", role: "rowgroup" });
    root.append(this.head, this.body);
  }

  showColumns(columns) {
    this.columns = columns;
    const total = columns.reduce((sum, column) => sum + column.width, 0);
    this.root.style.setProperty("--columns", columns.map((column) => `minmax(0, ${column.width}fr)`).join(" "));
    this.root.style.setProperty("--least-width", `${total * EM_PER_WIDTH}em`);
    this.head.replaceChildren(...this.#headings());
    for (const row of this.#elements.values()) this.#hide(row);
  }

  draw() {
    const { list, indexes } = this.rows;
    this.root.classList.toggle("long", list.length > LONG);
    for (const [id, old] of this.#elements) {
      if (indexes.has(id)) continue;
      old.remove();
      this.#elements.delete(id);
    }
    let next = this.body.firstChild;
    for (const row of list) {
      const line = this.#elements.get(row.id) ?? this.#create(row);
      this.#update(line, row);
      line.classList.toggle("gone", row.id === this.rows.gone);
      // Moving the row that has the focus would take it away, so the others move around it.
      if (line === next || line.contains(document.activeElement)) next = line.nextSibling;
      else this.body.insertBefore(line, next);
    }
  }

  cell(rowId, column) {
    return this.#elements.get(rowId)?.children[column.index];
  }

  placeOf(node) {
    const cell = node.closest(".cell");
    if (!cell) return null;
    return { row: cell.parentNode.dataset.row, column: this.grid.columns[[...cell.parentNode.children].indexOf(cell)] };
  }

  // Draws a cell afresh, after the editor has shown other text in it.
  redraw(rowId, column) {
    const cell = this.cell(rowId, column);
    if (!cell) return;
    this.#drawn.delete(cell);
    this.#drawn.delete(cell.parentNode);
  }

  *#headings() {
    const hasGroups = this.columns.some((column) => column.group);
    for (const [index, column] of this.columns.entries()) {
      if (column.group && column.group !== this.columns[index - 1]?.group) {
        const end = this.columns.findIndex((other, at) => at > index && other.group !== column.group);
        const group = element("div", { className: "group", ariaHidden: "true" }, column.group);
        group.style.gridArea = `1 / ${index + 1} / 2 / ${(end < 0 ? this.columns.length : end) + 1}`;
        yield group;
      }
      const heading = element("div", { role: "columnheader", className: this.#classes(column) }, column.label);
      heading.style.gridArea = `${column.group ? 2 : 1} / ${index + 1} / ${hasGroups ? 3 : 2}`;
      yield heading;
    }
  }

  #classes(column) {
    return `${column.isCentred ? "centred" : ""} ${this.grid.isNumbered && column.index === 0 ? "pinned" : ""}`;
  }

  #create(row) {
    this.blank ??= element(
      "div",
      { className: "grid-row", role: "row" },
      ...this.grid.columns.map((column) => {
        const kind = `${column.isEditable ? "" : "calculated"} ${column.dialog ? "opens" : ""}`;
        const cell = element("div", { role: "gridcell", className: `cell ${kind} ${this.#classes(column)}` });
        cell.dataset.column = column.key;
        cell.classList.toggle("indented", column.key === this.grid.indented);
        cell.append(element("div", { className: "shown" }));
        return cell;
      }),
    );
    const line = this.blank.cloneNode(true);
    line.dataset.row = row.id;
    if (this.columns.length < this.grid.columns.length) this.#hide(line);
    this.#elements.set(row.id, line);
    return line;
  }

  #hide(line) {
    for (const column of this.grid.columns) line.children[column.index].hidden = !this.columns.includes(column);
  }

  #update(line, row) {
    const edits = this.grid.columns.map((column) => this.rows.edit(row, column));
    const before = this.#drawn.get(line);
    const hasEdits = edits.some(Boolean);
    if (before?.sent === row.sent && before.start === row.start && !before.hasEdits && !hasEdits) return;
    this.#drawn.set(line, { sent: row.sent, start: row.start, hasEdits });
    // Running text does not enter into results.
    const inputs = edits.filter((edit, index) => edit && !this.grid.columns[index].isProse);
    line.classList.toggle("input-waiting", inputs.length > 0);
    line.classList.toggle("input-failed", inputs.some((edit) => edit.state === "failed"));
    line.classList.toggle("begins", row.start === 0);
    line.classList.toggle("flagged", row.sent.flagged);
    if ("depth" in row.sent) line.style.setProperty("--depth", row.sent.depth);
    let cell = line.firstChild;
    for (const column of this.grid.columns) {
      if (column.level < row.start || before) cell.classList.toggle("continued", column.level < row.start);
      this.#updateCell(cell, row, column, edits[column.index]);
      cell = cell.nextSibling;
    }
  }

  #updateCell(cell, row, column, edit) {
    const content = edit ? this.rows.text(row, column) : row.sent.cells[column.index];
    const state = !edit ? "" : edit.state === "failed" ? "failed" : "saving";
    const before = this.#drawn.get(cell);
    if (before?.content === content && before.state === state) return;
    this.#drawn.set(cell, { content, state });
    const [text, html, tone] = typeof content === "string" ? [content] : content;
    if (!cell.classList.contains("editing")) {
      // The server has escaped it.
      if (html !== undefined) cell.firstChild.innerHTML = html;
      else cell.firstChild.textContent = text;
    }
    if (cell.dataset.tone) cell.classList.remove(`tone-${cell.dataset.tone}`);
    if (tone) cell.classList.add(`tone-${(cell.dataset.tone = tone)}`);
    if (state || cell.dataset.state) this.#showState(cell, state, edit);
  }

  #showState(cell, state, edit) {
    cell.querySelector(".cell-error")?.remove();
    cell.dataset.state = state || (cell.dataset.state === "saving" ? "saved" : "");
    if (state === "failed") {
      cell.firstChild.after(element("div", { className: "cell-error" }, edit.answer.error ?? this.texts.failed));
    } else if (cell.dataset.state === "saved") {
      setTimeout(() => cell.dataset.state === "saved" && delete cell.dataset.state, SAVED_SHOWN_MS);
    }
  }
}
