// On every page: edits that a worksheet left unsent are sent from here, and a form is sent only once.
import { Outbox } from "./sheets/outbox.js";
import { element } from "./sheets/dom.js";

const notice = document.getElementById("unsent");
const user = document.body.dataset.user;

if (notice && user) {
  const outbox = new Outbox(user);
  const show = () => {
    const sheets = new Map(outbox.unsaved().map((entry) => [entry.page, entry.title]));
    const links = [...sheets].map(([href, title]) => element("a", { href, className: "me-2" }, title));
    notice.lastElementChild.replaceChildren(...links);
    notice.hidden = sheets.size === 0;
  };
  outbox.addEventListener("change", show);
  outbox.start();
  show();
}

const DOUBLE_CLICK_MS = 1500;
let lastSent = { form: null, at: 0 };

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.closest("dialog")) return;
  if (lastSent.form === form && event.timeStamp - lastSent.at < DOUBLE_CLICK_MS) event.preventDefault();
  else lastSent = { form, at: event.timeStamp };
});

const mainForm = document.querySelector("main form[novalidate]");
const firstField = "input:not([type=hidden], [disabled]), textarea, select";
(mainForm?.querySelector("[aria-invalid=true]") ?? mainForm?.querySelector(firstField))?.focus({ preventScroll: !mainForm.querySelector("[aria-invalid=true]") });
