// A grid's rows as the server last sent them, with this browser's unsent edits laid over.
export class Rows {
  #byId = new Map();
  #order = [];
  #held = null;

  constructor(grid) {
    this.grid = grid;
    this.list = [];
    this.indexes = new Map();
    this.edits = new Map();
    // The id of the held row, once it has been deleted.
    this.gone = null;
  }

  receive({ order, rows }) {
    for (const row of rows) this.#byId.set(row.path.at(-1), row);
    if (order) {
      this.#order = order;
      this.#byId = new Map(order.map((id) => [id, this.#byId.get(id)]));
    }
  }

  lay(entries) {
    let rows = this.#order.map((id) => this.#byId.get(id));
    this.edits = new Map();
    for (const entry of withoutUndone(entries)) {
      const { op } = entry;
      if (op.grid !== this.grid.key || entry.state === "draft") continue;
      if (op.type === "set") this.edits.set(`${op.target} ${op.column}`, entry);
      if (op.type === "delete") rows = rows.filter((row) => row.path[op.level] !== op.target);
      if (op.type === "insert" && !this.#byId.has(op.path.at(-1))) {
        rows.splice(placeOf(op, rows), 0, this.#blank(op.path, rows));
      }
    }
    const held = this.get(this.#held);
    this.gone = held && !rows.some((row) => row.path.at(-1) === held.id) ? held.id : null;
    if (this.gone) rows.splice(this.indexes.get(held.id), 0, held.sent);
    this.list = rows.map((row, index) => ({ id: row.path.at(-1), sent: row, start: startOf(row, rows[index - 1]) }));
    this.indexes = new Map(this.list.map((row, index) => [row.id, index]));
  }

  // The row being typed in stays on show if someone deletes it, or the rest of the sentence would replace another row's.
  hold(row) {
    this.#held = row?.id;
  }

  get(id) {
    return this.list[this.indexes.get(id)];
  }

  target(row, column) {
    return row.sent.path[column.level];
  }

  edit(row, column) {
    return this.edits.size ? this.edits.get(`${this.target(row, column)} ${column.key}`) : undefined;
  }

  text(row, column) {
    const edit = this.edit(row, column);
    if (edit) return edit.answer?.text ?? edit.op.value;
    const cell = row.sent.cells[column.index];
    return typeof cell === "string" ? cell : cell[0];
  }

  // The cell looks blank, but stands for text that is shown on a row above.
  hidesText(row, column) {
    return column.level < row.start && this.text(row, column) !== "";
  }

  #blank(path, rows) {
    const cells = this.grid.columns.map(
      ({ level, index }) => rows.find((row) => row.path[level] === path[level])?.cells[index] ?? "",
    );
    return { path, cells, marks: [], flagged: false };
  }
}

function withoutUndone(entries) {
  const undone = new Set();
  for (const { op } of [...entries].reverse()) {
    if (op.type === "undo" && !undone.has(op.id)) undone.add(op.change);
  }
  return entries.filter(({ op }) => !undone.has(op.id));
}

// The highest level that begins on this row.
function startOf(row, above) {
  return above ? row.path.findIndex((id, level) => id !== above.path[level]) : 0;
}

// As the server will place it: beside the given record, or else last under its nearest ancestor.
function placeOf({ path, beside, above }, rows) {
  if (above) {
    const first = rows.findIndex((row) => row.path.includes(beside));
    if (first >= 0) return first;
  }
  for (const id of [beside, ...[...path].reverse()]) {
    const last = rows.findLastIndex((row) => row.path.includes(id));
    if (last >= 0) return last + 1;
  }
  return rows.length;
}
