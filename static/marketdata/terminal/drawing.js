// Drawing into the page's templates. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);
export const slot = (root, name) => root.querySelector(`[data-slot="${name}"]`);

/** Set the text of the elements under `root` that `data-slot` names. */
export function fill(root, texts) {
  for (const [name, text] of Object.entries(texts)) {
    const element = slot(root, name);
    if (element.textContent !== text) element.textContent = text;
  }
}

/** Colour an element "buy", "sell", "up", "down" and so on. Its text must say the same. */
export function tint(element, tone) {
  if (element.dataset.tone !== tone) element.dataset.tone = tone;
}

/** `draw`, put off until the next frame and run once however often it was asked for. */
export function oncePerFrame(draw) {
  let due = false;
  return () => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      draw();
    });
  };
}

/** A list whose rows outlive a redraw, so that a click or the focus stays on its item. */
export class Rows {
  #parent;
  #template;
  #key;
  #draw;
  #rows = new Map();
  #items = new WeakMap();

  constructor(parent, templateId, key, draw) {
    this.#parent = parent;
    this.#template = byId(templateId).content.firstElementChild;
    this.#key = key;
    this.#draw = draw;
  }

  show(items) {
    const keys = new Set(items.map(this.#key));
    for (const [key, row] of this.#rows) {
      if (keys.has(key)) continue;
      if (row.contains(document.activeElement)) this.#parent.closest("[tabindex]")?.focus();
      row.remove();
      this.#rows.delete(key);
    }
    let next = this.#parent.firstElementChild;
    for (const item of items) {
      const row = this.#rows.get(this.#key(item)) ?? this.#template.cloneNode(true);
      this.#rows.set(this.#key(item), row);
      this.#items.set(row, item);
      this.#draw(row, item);
      if (row === next) next = row.nextElementSibling;
      else this.#parent.insertBefore(row, next);
    }
  }

  /** Call `listener(item, row)` for a click on whatever matches `selector` in a row. */
  onClick(selector, listener) {
    this.#parent.addEventListener("click", ({ target }) => {
      const row = [...this.#parent.children].find((child) => child.contains(target));
      if (row && target.closest(selector)) listener(this.#items.get(row), row);
    });
  }
}
