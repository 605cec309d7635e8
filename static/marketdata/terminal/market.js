// The public side: the chosen instrument, and the quotes and trades of those that are followed.

import { Connection } from "../connection.js";
import { placesOf, showPrice } from "../figures.js";
import { get, instrumentPath, refresher } from "./api.js";
import { Emitter } from "./emitter.js";

/**
 * Emits "state", and "quotes" for any instrument. For the chosen one it emits "select", "quote",
 * "trade", "class", and "history" once every later trade is sure to be heard, so that the past
 * can be loaded.
 */
export class Market extends Emitter {
  quotes = new Map();
  instrument;
  connection;
  #watched = [];
  #wanted = null;
  #needsHistory = true;

  constructor(instrument) {
    super();
    this.instrument = instrument;
    this.connection = new Connection("/ws/market/", {
      onMessage: (message) => this.#hear(message),
      onState: () => this.emit("state"),
      onFresh: () => {
        this.#needsHistory = true;
        this.#subscribe();
      },
    });
  }

  get symbol() {
    return this.instrument.symbol;
  }

  /** The chosen instrument's quote. Undefined until it comes, and once it no longer trades. */
  get quote() {
    return this.quotes.get(this.symbol);
  }

  /** A price of the chosen instrument, with as many places as its tick. */
  showPrice(price) {
    return showPrice(price, this.quote && placesOf(this.quote.tick));
  }

  watch(symbols) {
    this.#watched = symbols;
    this.#subscribe();
  }

  select(instrument) {
    this.#wanted = instrument.symbol;
    if (instrument.symbol === this.symbol) return;
    this.instrument = instrument;
    this.#needsHistory = true;
    this.#subscribe();
    this.emit("select");
  }

  /** Select by symbol, unless another choice is made in the meantime. Rejects with a Refusal. */
  async open(symbol) {
    this.#wanted = symbol;
    const instrument = symbol === this.symbol ? this.instrument : await get(instrumentPath(symbol));
    if (this.#wanted === symbol) this.select(instrument);
  }

  #follows(symbol) {
    return symbol === this.symbol || this.#watched.includes(symbol);
  }

  #subscribe() {
    for (const symbol of this.quotes.keys()) {
      if (!this.#follows(symbol)) this.quotes.delete(symbol);
    }
    this.connection.send({ op: "subscribe", symbols: [this.symbol, ...this.#watched] });
  }

  #hear(message) {
    const { event, symbol } = message;
    if (event === "subscribed" && this.#needsHistory && message.symbols.includes(this.symbol)) {
      this.#needsHistory = false;
      this.emit("history");
    } else if (event === "trade" && symbol === this.symbol) {
      this.emit("trade", message);
    } else if (event === "trade_cancelled" && symbol === this.symbol) {
      this.emit("history");
    } else if ((event === "quote" || event === "delisted") && this.#follows(symbol)) {
      const classBefore = this.quote?.class ?? this.instrument.class;
      if (event === "quote") this.quotes.set(symbol, message);
      else this.quotes.delete(symbol);
      this.emit("quotes");
      if (symbol === this.symbol) this.emit("quote");
      if (this.quote && this.quote.class !== classBefore) this.#loadClass();
    }
  }

  /** A debut ends overnight, and the Board can move an instrument, while the page stays open. */
  #loadClass = refresher(async () => {
    const instrument = await get(instrumentPath(this.symbol));
    if (instrument.symbol !== this.symbol) return;
    this.instrument = instrument;
    this.emit("class");
  });
}
