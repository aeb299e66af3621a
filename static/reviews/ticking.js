// The box in a list's heading ticks every row that is left to review.
for (const all of document.querySelectorAll("[data-tick-all]")) {
  const follow = () => {
    for (const box of all.form.querySelectorAll("[data-left]")) box.checked = all.checked;
  };
  all.addEventListener("change", follow);
  // It may have been ticked while this script was loading.
  if (all.checked) follow();
}
