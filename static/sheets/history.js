// This tab's own steps, for undo and redo. A step is the ids of its edits, and the server takes them back.
import { toast } from "./dom.js";
import { thisTab } from "./storage.js";

const STEPS_KEPT = 200;

export class History {
  constructor(sheet) {
    this.sheet = sheet;
    this.key = `silapp:steps:${document.body.dataset.user}:${sheet.about.sheet}`;
    this.stacks = thisTab.read(this.key) ?? { done: [], undone: [] };
  }

  record(step) {
    if (!step.length) return;
    this.stacks = { done: [...this.stacks.done, step].slice(-STEPS_KEPT), undone: [] };
    thisTab.write(this.key, this.stacks);
  }

  undo() {
    this.#reverse(this.stacks.done, this.stacks.undone, this.sheet.texts.nothingToUndo);
  }

  redo() {
    this.#reverse(this.stacks.undone, this.stacks.done, this.sheet.texts.nothingToRedo);
  }

  #reverse(from, to, whenEmpty) {
    const { outbox, about } = this.sheet;
    const step = from.pop();
    if (!step) return toast(whenEmpty);
    // An edit that was never saved has nothing to take back but itself.
    for (const entry of outbox.entries) {
      if (entry.state === "failed" && step.includes(entry.op.id)) outbox.drop(entry);
    }
    to.push(step.reverse().map((change) => outbox.add({ type: "undo", change }, about).op.id));
    thisTab.write(this.key, this.stacks);
  }
}
