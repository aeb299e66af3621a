// Children that are strings become text, never markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Beside a cell, on whichever side has room, and inside the window.
export function placeBeside(popup, cell, { above = false } = {}) {
  const box = cell.getBoundingClientRect();
  popup.style.left = "0";
  const { offsetWidth: width, offsetHeight: height } = popup;
  const fitsBelow = box.bottom + height + 4 <= innerHeight;
  const fitsAbove = box.top - height - 4 >= 0;
  const goesAbove = fitsAbove && (above || !fitsBelow);
  popup.style.top = `${goesAbove ? box.top - height - 3 : box.bottom + 3}px`;
  popup.style.left = `${Math.max(4, Math.min(box.left, innerWidth - width - 20))}px`;
}

let toastTimer;

export function toast(text) {
  const box = document.getElementById("toast");
  box.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.textContent = ""), 4000 + 30 * text.length);
}
