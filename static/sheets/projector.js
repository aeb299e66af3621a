// A writer's page tells the server where its cursor is, and the projector goes there.
import { element } from "./dom.js";
import { request } from "./server.js";
import { thisTab } from "./storage.js";

const TELL_AFTER_MS = 250;
const FOLLOWED = "silapp:followed";

let telling = null;
let told = "";

export function tellCursor(sheet) {
  telling ??= setTimeout(() => {
    telling = null;
    const { key, row, column } = sheet.grid;
    const place = { grid: key, row: row?.id, column: column.key };
    if (!row || JSON.stringify(place) === told) return;
    told = JSON.stringify(place);
    request(sheet.urls.cursor, place).catch(() => (told = ""));
  }, TELL_AFTER_MS);
}

let shown = "";

// The cursors come with the most recently moved first.
export function follow(sheet, cursors) {
  const choice = document.getElementById("follow");
  for (const { user, name } of cursors) {
    if (![...choice.options].some((option) => option.value === user)) choice.add(element("option", { value: user }, name));
  }
  choice.onchange = () => thisTab.write(FOLLOWED, choice.value);
  const followed = (choice.value = thisTab.read(FOLLOWED) ?? "");
  const cursor = cursors.find(({ user }) => !followed || user === followed);
  if (!cursor || JSON.stringify(cursor) === shown) return;
  if (cursor.page !== sheet.urls.page) return location.replace(`${cursor.page}?projector`);
  const grid = sheet.gridWith(cursor.row);
  if (!grid) return;
  shown = JSON.stringify(cursor);
  grid.goTo(cursor.row, grid.columns.find(({ key }) => key === cursor.column), { focus: false });
}
