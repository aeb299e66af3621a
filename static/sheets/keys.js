// What each key does. templates/sheets/keys.html tells the user the same.
import { insertAt, run } from "./commands.js";

const PAGE = 10;
const FAR = 1e9;

// These work whether or not a cell is being edited.
const ANYWHERE = {
  "Ctrl+Enter": "insertBelow",
  "Ctrl+Shift+Enter": "insertAbove",
  "Ctrl+D": "duplicate",
  "Alt+ArrowUp": "moveUp",
  "Alt+ArrowDown": "moveDown",
  F8: "problems",
};

const IN_AN_OUTLINE = {
  "Alt+ArrowRight": "indent",
  "Alt+ArrowLeft": "outdent",
};

const BETWEEN_CELLS = {
  "Ctrl+Z": "undo",
  "Ctrl+Y": "redo",
  "Ctrl+Shift+Z": "redo",
  "Ctrl+Delete": "remove",
  "Ctrl+Backspace": "remove",
  "Alt+C": "copyBranch",
  "Alt+X": "cutBranch",
  "Alt+V": "placeBranch",
  "Alt+H": "history",
  Delete: "clear",
  Backspace: "clear",
  "?": "help",
};

const STEPS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -FAR],
  End: [0, FAR],
  "Ctrl+Home": [-FAR, 0],
  "Ctrl+End": [FAR, 0],
  "Ctrl+ArrowUp": [-FAR, 0],
  "Ctrl+ArrowDown": [FAR, 0],
  "Shift+Enter": [-1, 0],
};

const IS_MAC = /Mac|iPad/.test(navigator.platform);
let lastKey = "";

function nameOf(event) {
  if (event.key === "?") return "?";
  // With Option, a Mac reports the symbol that the key would type.
  const plain = IS_MAC && event.altKey ? event.code.replace(/^(Key|Digit)/, "") : event.key;
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...held.filter(Boolean), plain.length === 1 ? plain.toUpperCase() : plain].join("+");
}

export function onKey(event, grid) {
  if (event.isComposing || ["Shift", "Control", "Alt", "Meta"].includes(event.key)) return;
  const key = nameOf(event);
  // Escape and then Tab is the way out of the grid.
  const isLeaving = lastKey === "Escape" && event.key === "Tab" && !grid.editor.isOpen;
  lastKey = grid.editor.isOpen ? "" : key;
  if (!isLeaving && (anywhere(key, grid) || (grid.editor.isOpen ? editing : betweenCells)(key, grid))) {
    event.preventDefault();
  } else if (typesText(event) && !grid.editor.isOpen && grid.canEdit && grid.hidesText) {
    insertAt(grid, grid.column.level, { column: grid.column });
  }
}

// Ctrl with Alt is how Windows reports AltGr.
function typesText({ key, ctrlKey, altKey, metaKey }) {
  return (key.length === 1 || key === "Dead") && !metaKey && (IS_MAC ? !ctrlKey : ctrlKey === altKey);
}

function anywhere(key, grid) {
  const level = /^Alt\+[1-9]$/.test(key) ? Number(key.at(-1)) - 1 : -1;
  // Option with a digit types @ or £ on a Nordic Mac.
  const isLevel = grid.levels[level] && grid.sheet.isEditable && !(IS_MAC && grid.editor.isOpen);
  if (isLevel) insertAt(grid, level);
  else if (key in ANYWHERE) run(ANYWHERE[key], grid);
  // Option with an arrow moves by a word on a Mac.
  else if (key in IN_AN_OUTLINE && grid.indented && !(IS_MAC && grid.editor.isOpen)) run(IN_AN_OUTLINE[key], grid);
  else if (key !== "Tab" && key !== "Shift+Tab") return false;
  else {
    const wasEditing = grid.editor.isOpen;
    grid.suggestions.take();
    return grid.goToNext(key === "Tab" ? 1 : -1) || (grid.editor.goesOn = wasEditing);
  }
  return true;
}

function editing(key, grid) {
  const { editor, suggestions } = grid;
  if (suggestions.isOpen && (key === "ArrowDown" || key === "ArrowUp")) {
    suggestions.step(key === "ArrowDown" ? 1 : -1);
  } else if (key === "Escape") {
    if (suggestions.isOpen) suggestions.close();
    else editor.cancel();
  } else if (key === "Enter") {
    if (!suggestions.take()) grid.goBy(1, 0);
  } else if (key === "Shift+Enter" || key === "Alt+Enter") {
    suggestions.take();
    if (grid.column.isMultiline) editor.insert("\n");
  } else if (editor.isQuick && key.startsWith("Arrow")) {
    grid.goBy(...STEPS[key]);
  } else {
    return false;
  }
  return true;
}

function betweenCells(key, grid) {
  if (key in STEPS) grid.goBy(...STEPS[key]);
  else if (key in BETWEEN_CELLS) run(BETWEEN_CELLS[key], grid);
  else if (key === "Enter" || key === "F2") grid.open();
  else return false;
  return true;
}
