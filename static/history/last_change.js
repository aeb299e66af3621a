// Tells who last changed the cell where one stands. It asks only when the caret has come to rest.
import { forRow, request } from "../sheets/server.js";

const REST_MS = 500;
const line = document.getElementById("last-change");
let timer;
let asked = 0;

function moved() {
  asked += 1;
  line.hidden = true;
  clearTimeout(timer);
  timer = setTimeout(show, REST_MS);
}

async function show() {
  const cell = document.activeElement.closest(".cell");
  if (!cell || cell.matches(".editing, .calculated") || document.body.dataset.state !== "saved") return;
  const turn = asked;
  const url = `${forRow(line.dataset.url, cell.parentNode.dataset.row)}?grid=${cell.closest("[data-grid]").dataset.grid}`;
  const answer = (await request(url).catch(() => null))?.json;
  const text = answer?.texts[cell.dataset.column];
  if (turn !== asked || !text) return;
  Object.assign(line, { textContent: text, title: text, href: answer.history, hidden: false });
}

if (line) {
  const grids = document.getElementById("scroller");
  grids.addEventListener("focusin", moved);
  grids.addEventListener("input", moved);
  // Someone else's edit redraws the cell, and one's own changes the state of the page.
  const isHere = ({ target }) => target === document.body || target.closest(".cell.active");
  const observer = new MutationObserver((changes) => changes.some(isHere) && moved());
  observer.observe(grids, { childList: true, subtree: true });
  observer.observe(document.body, { attributeFilter: ["data-state"] });
  moved();
}
