// The buttons above the sheet, and those that the server puts in it.
import { run } from "./commands.js";
import { element, toast } from "./dom.js";
import { request } from "./server.js";
import { lasting } from "./storage.js";

export function setUpToolbar(sheet) {
  for (const button of document.querySelectorAll("[data-command]")) {
    button.addEventListener("click", () => {
      if (!sheet.grid) return document.getElementById("keys").showModal();
      sheet.grid.goTo(sheet.grid.row?.id);
      run(button.dataset.command, sheet.grid);
    });
  }
  for (const button of document.querySelectorAll(".toolbar [aria-controls]")) setUpSidePanel(button);
  for (const grid of sheet.grids) setUpColumns(sheet, grid);

  const choice = document.querySelector("#drawing select");
  choice?.addEventListener("change", showDrawing);

  document.addEventListener("click", (event) => {
    const { post, dialog } = event.target.closest("[data-post], [data-dialog]")?.dataset ?? {};
    if (post) postAndGo(sheet, post);
    if (dialog) sheet.dialog.open(dialog);
  });
}

async function postAndGo(sheet, url) {
  await sheet.whenSent();
  const response = await request(url, {}).catch(() => null);
  if (response?.json?.next) location.assign(response.json.next);
  else if (response?.status === 204) sheet.live.read();
  else toast(response?.json?.error ?? sheet.texts[response?.status === 403 ? "forbidden" : "dialogFailed"]);
}

function setUpSidePanel(button) {
  const panel = document.getElementById(button.getAttribute("aria-controls"));
  const key = `silapp:panel:${panel.id}`;
  const show = (isOpen) => {
    panel.hidden = !isOpen;
    button.ariaExpanded = String(isOpen);
    if (isOpen && panel.id === "drawing") showDrawing();
  };
  button.addEventListener("click", () => {
    show(panel.hidden);
    lasting.write(key, !panel.hidden);
  });
  show(lasting.read(key) ?? false);
}

function showDrawing() {
  const frame = document.querySelector("#drawing iframe");
  const url = document.querySelector("#drawing select")?.value;
  if (url && frame.getAttribute("src") !== url) frame.src = url;
}

// Hiding a column is only a matter of this browser's view. The server never hears of it.
function setUpColumns(sheet, grid) {
  const key = `silapp:hidden:${sheet.kind}:${grid.key}:${sheet.isProjector}`;
  const hidden = new Set(lasting.read(key) ?? []);
  const show = () => grid.showColumns(grid.columns.filter((column) => column.index === 0 || !hidden.has(column.key)));
  const menu = document.getElementById("column-menu");
  const title = grid.section.querySelector("h2");
  if (title) menu.append(element("span", { className: "dropdown-header" }, title.textContent));
  for (const column of grid.columns.slice(1)) {
    const onchange = ({ target }) => {
      hidden[target.checked ? "delete" : "add"](column.key);
      lasting.write(key, [...hidden]);
      show();
    };
    const box = element("input", { type: "checkbox", checked: !hidden.has(column.key), onchange });
    menu.append(element("label", { className: "dropdown-item" }, box, column.label));
  }
  show();
}
