// The marks beside a symbol, such as "bd". They change with the day, or when staff place one.

import { get, refresher } from "./api.js";
import { Emitter } from "./emitter.js";

const REFRESH_MS = 60_000;
const MOST = 1000;

/** Keeps the marks of the chosen and the watched instruments current. Emits "change". */
export class Marks extends Emitter {
  #market;
  #latest = new Map();
  #watched = [];

  constructor(market) {
    super();
    this.#market = market;
    let phase;
    market.on("quote", () => {
      if (phase && market.quote?.phase !== phase) this.#load();
      phase = market.quote?.phase;
    });
    setInterval(this.#load, REFRESH_MS);
  }

  watch(symbols) {
    this.#watched = symbols;
  }

  /** Fill `element` with an instrument's marks. Each explains itself on hover. */
  draw(element, instrument) {
    const marks = this.#latest.get(instrument.symbol) ?? instrument.marks;
    const shown = JSON.stringify(marks);
    if (element.dataset.shown === shown) return;
    element.dataset.shown = shown;
    element.replaceChildren(
      ...marks.map(({ code, explanation }) =>
        Object.assign(document.createElement("abbr"), { textContent: code, title: explanation }),
      ),
    );
  }

  #load = refresher(async () => {
    const symbols = [this.#market.symbol, ...this.#watched];
    const { results } = await get("instruments/", { symbols, page_size: MOST });
    this.#latest = new Map(results.map(({ symbol, marks }) => [symbol, marks]));
    this.emit("change");
  });
}
