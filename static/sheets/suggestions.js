// Completions of the line being typed. None is taken unless it has been chosen.
import { element, placeBeside } from "./dom.js";
import { request } from "./server.js";

const PAUSE_MS = 120;

export class Suggestions {
  #list = document.getElementById("suggestions");
  #options = [];
  #chosen = -1;
  #asked = 0;
  #pause;

  constructor(grid) {
    this.grid = grid;
  }

  get isOpen() {
    return this.#options.length > 0;
  }

  update() {
    this.#choose(-1);
    clearTimeout(this.#pause);
    const asked = ++this.#asked;
    if (this.grid.column.suggests) this.#pause = setTimeout(() => this.#ask(asked), PAUSE_MS);
  }

  close() {
    clearTimeout(this.#pause);
    this.#asked++;
    if (this.isOpen) this.#show([]);
  }

  step(by) {
    const places = this.#options.length + 1;
    this.#choose(((this.#chosen + 1 + by + places) % places) - 1);
  }

  take(index = this.#chosen) {
    if (index < 0) return false;
    this.grid.editor.insert(this.#options[index], ...this.#line());
    this.close();
    return true;
  }

  #line() {
    const { value, selectionStart } = this.grid.editor.box;
    const end = value.indexOf("\n", selectionStart);
    return [value.slice(0, selectionStart).lastIndexOf("\n") + 1, end < 0 ? value.length : end];
  }

  async #ask(asked) {
    const { row, column, rows, editor, key, columns, sheet } = this.grid;
    const typed = editor.box.value.slice(...this.#line());
    const beside = column.index ? rows.text(row, columns[column.index - 1]) : "";
    const query = new URLSearchParams({ grid: key, column: column.key, typed: typed.slice(0, 200), beside: beside.slice(0, 200) });
    const response = await request(`${sheet.urls.suggestions}?${query}`).catch(() => null);
    if (asked === this.#asked) this.#show((response?.json?.suggestions ?? []).filter((option) => option !== typed));
  }

  #show(options) {
    this.#options = options;
    this.#list.replaceChildren(
      ...options.map((option, index) => {
        const item = element("li", { id: `suggestion-${index}`, role: "option" }, option);
        item.addEventListener("mousedown", (event) => {
          event.preventDefault();
          this.take(index);
        });
        return item;
      }),
    );
    this.#choose(-1);
    this.#list.hidden = !this.isOpen;
    if (this.isOpen) placeBeside(this.#list, this.grid.editor.box);
  }

  #choose(index) {
    this.#chosen = index;
    [...this.#list.children].forEach((item, at) => (item.ariaSelected = String(at === index)));
    const { box } = this.grid.editor;
    if (index < 0) return box.removeAttribute("aria-activedescendant");
    box.setAttribute("aria-activedescendant", `suggestion-${index}`);
    this.#list.children[index].scrollIntoView({ block: "nearest" });
  }
}
