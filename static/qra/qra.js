// Buttons and dialogs work through the sheet's own handling of data-post and data-dialog.

// The server loads its libraries now, so that the first change need not wait for them.
const prepare = document.querySelector("body:not(.read-only) [data-prepare]")?.dataset.prepare;
if (prepare) fetch(prepare).catch(() => null);

// A result that needs no new dispersion is asked for as soon as its tab shows that it is out of date.
let asked = "";
function refresh() {
  const button = document.querySelector("body:not(.read-only) [data-refresh]");
  const url = button?.dataset.post ?? "";
  if (url && url !== asked) button.click();
  asked = url;
}
new MutationObserver(refresh).observe(document.querySelector("[data-part=panel]"), { childList: true });
refresh();

// A click on the map ranks the scenarios there.
document.addEventListener(
  "click",
  (event) => {
    const map = event.target.closest("[data-ranking]");
    if (!map) return;
    const frame = map.querySelector("clipPath rect");
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
    const metres = map.dataset.span / frame.width.baseVal.value;
    const query = new URLSearchParams({
      x_m: Math.round(Number(map.dataset.west) + (x - frame.x.baseVal.value) * metres),
      y_m: Math.round(Number(map.dataset.north) - (y - frame.y.baseVal.value) * metres),
    });
    map.dataset.dialog = `${map.dataset.ranking}?${query}`;
  },
  { capture: true },
);
