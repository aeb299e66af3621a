// What keys and menus do to rows. Most act on the level of the active column.
import { toast } from "./dom.js";
import { forRow, newId } from "./server.js";
import { lasting } from "./storage.js";

const TAKEN = "silapp:taken";

export function run(name, grid) {
  grid.editor.finish();
  grid.rows.hold(null);
  if (name in FOR_READERS) FOR_READERS[name](grid);
  else if (grid.sheet.isEditable && (grid.row || NEED_NO_ROW.includes(name))) FOR_WRITERS[name](grid);
}

// Sends an insert and returns it. The new row shares the levels above `level` with `row`.
export function insert(grid, level, row, above = false) {
  const path = grid.levels.map((_, at) => (row && at < level ? row.sent.path[at] : newId()));
  return grid.send({ type: "insert", path, beside: row?.sent.path[level], above });
}

export function insertAt(grid, level, { row = grid.row, above = false, column } = {}) {
  grid.editor.finish();
  if (grid.isFixed) return;
  const { op } = insert(grid, row ? level : 0, row, above);
  grid.sheet.history.record([op.id]);
  grid.sheet.redraw();
  const first = grid.view.columns.find((other) => other.isEditable && other.key !== "number" && other.level >= level);
  grid.goTo(op.path.at(-1), column ?? first);
}

export function append(grid) {
  insertAt(grid, 0, { row: grid.rows.list.at(-1) ?? null });
}

function send(grid, op) {
  grid.sheet.history.record([grid.send(op).op.id]);
  grid.sheet.redraw();
}

function here(grid) {
  return { level: grid.column.level, target: grid.rows.target(grid.row, grid.column) };
}

function take(grid, isMove) {
  const { plant, kind, texts } = grid.sheet;
  const { level, target } = here(grid);
  lasting.write(TAKEN, { plant, kind, grid: grid.key, level, source: target, isMove });
  toast(`${grid.levels[level]}: ${texts.taken}`);
}

function move(grid, up) {
  send(grid, { type: "move", ...here(grid), up });
  grid.sheet.keepInView = true;
}

function nest(grid, type) {
  if (grid.indented) send(grid, { type, target: grid.row.id });
  grid.sheet.keepInView = true;
}

const NEED_NO_ROW = ["undo", "redo", "insertBelow", "insertAbove", "placeBranch"];

const FOR_READERS = {
  help: () => document.getElementById("keys").showModal(),
  problems: () => document.querySelector("#problems button")?.focus(),
  history: (grid) => grid.row && location.assign(forRow(grid.sheet.urls.history, grid.row.id)),
};

const FOR_WRITERS = {
  insertBelow: (grid) => insertAt(grid, grid.column.level),
  insertAbove: (grid) => insertAt(grid, grid.column.level, { above: true }),
  duplicate: (grid) => send(grid, { type: "duplicate", ...here(grid) }),
  moveUp: (grid) => move(grid, true),
  moveDown: (grid) => move(grid, false),
  indent: (grid) => nest(grid, "indent"),
  outdent: (grid) => nest(grid, "outdent"),
  renumber: (grid) => grid.isNumbered && send(grid, { type: "renumber" }),
  undo: (grid) => grid.sheet.history.undo(),
  redo: (grid) => grid.sheet.history.redo(),
  copyBranch: (grid) => take(grid, false),
  cutBranch: (grid) => take(grid, true),

  clear(grid) {
    if (grid.canEdit && !grid.hidesText) grid.sheet.history.record([grid.set(grid.row, grid.column, "").op.id]);
    grid.sheet.redraw();
  },

  remove(grid) {
    toast(grid.sheet.texts.deleted);
    send(grid, { type: "delete", ...here(grid) });
  },

  placeBranch(grid) {
    const taken = lasting.read(TAKEN);
    const { plant, kind, texts } = grid.sheet;
    if (!taken) return toast(texts.nothingTaken);
    if (taken.plant !== plant || taken.kind !== kind || taken.grid !== grid.key) return toast(texts.wrongSheet);
    const { level, source, isMove } = taken;
    if (isMove) lasting.remove(TAKEN);
    send(grid, { type: "place", level, source, beside: grid.row?.sent.path[level], is_move: isMove });
  },
};
