// Text that could not be saved stays on show here until its writer decides. It never takes the focus.
import { element } from "./dom.js";

const box = document.getElementById("problems");
let shown = "";

export function showProblems(sheet) {
  // Also those of other sheets, which may have been deleted and have no page to show them on.
  const failed = sheet.outbox.entries.filter((entry) => entry.state === "failed");
  const ids = failed.map((entry) => entry.op.id).join();
  if (ids === shown) return;
  shown = ids;
  box.hidden = failed.length === 0;
  box.replaceChildren(...failed.map((entry) => problem(sheet, entry)));
}

function problem(sheet, entry) {
  const { texts, outbox } = sheet;
  const { op, answer, url, page, title, label, row } = entry;
  const isHere = entry.sheet === sheet.about.sheet;
  const button = (text, action) => {
    const onclick = () => {
      action();
      sheet.grid?.goTo(sheet.grid.row?.id);
    };
    return element("button", { type: "button", className: "btn btn-slim", onclick }, text);
  };
  const quote = (heading, text) => element("div", {}, heading, element("blockquote", { className: "text" }, text));
  const send = (changes) => {
    outbox.drop(entry);
    const again = outbox.add({ ...op, ...changes }, { url, page, title, label, row, sheet: entry.sheet });
    if (isHere) sheet.history.record([again.op.id]);
  };

  const isConflict = answer.status === "conflict";
  const reason = answer.error ?? texts[answer.status];
  const column = sheet.grids.find((grid) => grid.key === op.grid)?.columns.find(({ key }) => key === op.column);
  const buttons = isConflict
    ? [
        button(texts.keepMine, () => send({ base: answer.theirs })),
        button(texts.keepTheirs, () => {
          outbox.giveWay(entry);
          sheet.live.read();
        }),
        column?.isMultiline && button(texts.keepBoth, () => send({ base: answer.theirs, value: `${answer.theirs}\n${op.value}` })),
      ]
    : [
        isHere && sheet.gridWith(row) && button(texts.show, () => sheet.gridWith(row).goTo(row, column)),
        button(texts.retry, () => send({})),
        button(texts.discard, () => outbox.drop(entry)),
      ];
  return element(
    "div",
    { className: "problem" },
    element("div", {}, element("b", {}, `${texts.failed}: ${isHere ? "" : `${title}, `}${label}`), element("div", {}, reason)),
    isConflict ? quote([texts.theirs, answer.who].filter(Boolean).join(", "), answer.theirs) : "",
    quote(texts.mine, op.value),
    element("div", { className: "buttons" }, ...buttons.filter(Boolean)),
  );
}
