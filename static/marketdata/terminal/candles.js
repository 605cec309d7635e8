// The chosen instrument's candles: history from the API, carried on by the trades of the socket.

import { instrumentPath, refresher, request, requireComplete } from "./api.js";
import { Emitter } from "./emitter.js";
import { SPECIAL_MARKS } from "./wording.js";

const MOST_EARLY_TRADES = 10_000;

/** Emits "reset" when all of `bars` is new, and "bar" with the one that a trade changed. */
export class Candles extends Emitter {
  bars = [];
  interval;
  #market;
  /** The number of the last trade in `bars`, or null while history is awaited. */
  #lastTrade = null;
  #early = [];

  constructor(market, interval) {
    super();
    this.#market = market;
    this.interval = interval;
    market.on("select", () => this.#clear());
    market.on("trade", (trade) => this.#add(trade));
    market.on("history", () => {
      this.#lastTrade = null;
      this.#load();
    });
  }

  get isLoaded() {
    return this.#lastTrade !== null;
  }

  choose(interval) {
    this.interval = interval;
    this.#clear();
    this.#load();
  }

  #clear() {
    [this.bars, this.#lastTrade, this.#early] = [[], null, []];
    this.emit("reset");
  }

  #load = refresher(async () => {
    const path = () => `${instrumentPath(this.#market.symbol)}candles/?interval=${this.interval}`;
    const asked = path();
    this.#lastTrade = null;
    const { data, headers } = await request("GET", asked);
    if (asked !== path()) return;
    this.bars = data.map(({ start, open, high, low, close, volume }) => ({
      start,
      time: this.#periodOf(start),
      open: Number(open),
      high: Number(high),
      low: Number(low),
      close: Number(close),
      volume,
    }));
    this.#lastTrade = Number(headers.get("Last-Trade"));
    this.emit("reset");
    for (const trade of this.#early.splice(0)) this.#add(trade);
    requireComplete(headers);
  });

  #add(trade) {
    if (trade.kind in SPECIAL_MARKS) return;
    if (!this.isLoaded && this.#early.length < MOST_EARLY_TRADES) this.#early.push(trade);
    if (!this.isLoaded || trade.number <= this.#lastTrade) return;
    const [time, price] = [this.#periodOf(trade.at), Number(trade.price)];
    if (!this.bars.length || this.bars.at(-1).time < time) {
      this.bars.push({ start: trade.at, time, open: price, high: price, low: price, volume: 0 });
    }
    const bar = this.bars.at(-1);
    bar.high = Math.max(bar.high, price);
    bar.low = Math.min(bar.low, price);
    bar.close = price;
    bar.volume += trade.qty;
    this.#lastTrade = trade.number;
    this.emit("bar", bar);
  }

  /** The chart knows only UTC, so it is given Warsaw's wall-clock time as if that were UTC. */
  #periodOf(iso) {
    const start = this.interval === "1d" ? `${iso.slice(0, 10)}T00:00` : iso.slice(0, 16);
    return Date.parse(`${start}Z`) / 1000;
  }
}
