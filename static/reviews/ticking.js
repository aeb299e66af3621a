// The box in a list's heading ticks every row that is left to review.
for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("[data-left]")) box.checked = all.checked;
  });
}
