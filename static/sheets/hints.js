// Shows class descriptions and the matrix beside the cell being rated, with the row's own marked.
import { placeBeside } from "./dom.js";

export function showHints(grid, isWanted) {
  const box = grid.section.querySelector(".hints");
  const cell = grid.row && grid.view.cell(grid.row.id, grid.column);
  const hint = isWanted && cell && grid.column.hint;
  box.hidden = !hint;
  if (!hint) return;
  for (const part of box.querySelectorAll("[data-hint]")) part.hidden = !part.dataset.hint.split(" ").includes(hint);
  // The place in the matrix is a result, and belongs to the rating that the server has.
  const isWaiting = cell.parentNode.classList.contains("input-waiting");
  const marks = grid.row.sent.marks.filter((mark) => !(isWaiting && mark.startsWith("cell-")));
  for (const part of box.querySelectorAll("[data-mark]")) part.classList.toggle("marked", marks.includes(part.dataset.mark));
  // Suggestions open below.
  placeBeside(box, cell, { above: grid.column.suggests });
}
