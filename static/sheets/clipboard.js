// Copying a cell, and pasting a block from a spreadsheet as ordinary edits.
import { insert } from "./commands.js";
import { toast } from "./dom.js";

const MOST_ROWS = 500;

export function listenToClipboard(grid) {
  const { box } = grid.editor;
  box.addEventListener("copy", (event) => {
    if (grid.editor.isOpen) return;
    const text = grid.rows.text(grid.row, grid.column);
    event.clipboardData.setData("text/plain", /[\n\t"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    event.preventDefault();
  });
  box.addEventListener("paste", (event) => {
    if (grid.editor.isOpen || !grid.sheet.isEditable) return;
    event.preventDefault();
    paste(grid, parseBlock(event.clipboardData.getData("text/plain")));
  });
}

// Tabs between cells and line ends between rows. A cell that holds either is in quotes.
export function parseBlock(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
  const source = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const block = [[]];
  for (let end = "\t"; end; ) {
    const [, quoted, bare, after] = cell.exec(source);
    const needsQuotes = /[\n\t"]/.test(quoted ?? "");
    block.at(-1).push(bare ?? (needsQuotes ? quoted.replaceAll('""', '"') : `"${quoted}"`));
    if ((end = after) === "\n") block.push([]);
  }
  return block;
}

// The first line goes in the active row, unless it would replace hidden text. The rest become new rows, but a
// column of ratings or the like is filled downwards. A blank to the left means "as above".
function paste(grid, block) {
  const { texts, history } = grid.sheet;
  const columns = grid.view.columns.slice(grid.view.columns.indexOf(grid.column));
  if (block.length > MOST_ROWS) return toast(texts.tooLong);
  if (block.some((line) => line.slice(columns.length).some((text) => text.trim()))) return toast(texts.tooWide);
  const fillsDown = !grid.column.isProse && grid.column.key !== "number";
  const sent = [];
  let row = grid.row;
  for (const [index, line] of block.entries()) {
    const cells = line.map((text, at) => [columns[at], text]).filter(([column, text]) => column && text.trim());
    if (index > 0 || cells.some(([column]) => grid.rows.hidesText(row, column))) {
      const below = index > 0 && fillsDown && grid.rows.list[grid.rows.indexes.get(row.id) + 1];
      if (!below && !cells.length) continue;
      row = below || newRow(grid, row, cells, sent);
    }
    if (cells.some(([column]) => !column.isEditable)) toast(texts.calculatedSkipped);
    for (const [column, text] of cells) {
      if (column.isEditable) sent.push(grid.set(row, column, text).op.id);
    }
  }
  history.record(sent);
  grid.sheet.redraw();
}

function newRow(grid, above, cells, sent) {
  grid.sheet.layRows();
  const differs = ([column, text]) => text.trim() !== grid.rows.text(above, column);
  const level = Math.min(grid.levels.length - 1, ...cells.filter(differs).map(([column]) => column.level));
  const { op } = insert(grid, level, above);
  sent.push(op.id);
  grid.sheet.layRows();
  const row = grid.rows.get(op.path.at(-1));
  // A new guide word under a blank variable keeps the variable.
  const firstGiven = cells[0][0].index;
  for (const column of grid.columns.filter((other) => other.index < firstGiven && other.level === level && other.isProse)) {
    const text = grid.rows.text(above, column);
    if (text && level < grid.levels.length - 1) sent.push(grid.set(row, column, text).op.id);
  }
  return row;
}
