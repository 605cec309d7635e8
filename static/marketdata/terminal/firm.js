// The private side: the firm's orders and trades, and what this person may do with them.
//
// The socket only says that something changed. The rows come from the API, which waits for the
// journal, so a lost message can delay them but cannot make them wrong.

import { Connection } from "../connection.js";
import { api, get, refresher } from "./api.js";
import { Emitter } from "./emitter.js";

const MOST_ORDERS = 200;
const MOST_TRADES = 100;
const STATUSES = { live: ["open", "held"], ended: ["filled", "cancelled", "expired"] };

/** Emits "state", "rights", "orders", "holds", "trades", "fresh" and each private "event". */
export class Firm extends Emitter {
  rights;
  connection = null;
  signedOut = false;
  /** Which orders are listed: "live" or "ended", in one `symbol` or in all. */
  view = { kind: "live", symbol: null };
  orders = { results: [], count: 0, loading: true };
  holds = [];
  trades = [];
  #holdsMayHaveChanged = false;

  constructor(rights) {
    super();
    this.rights = rights;
    api.on("signed-out", () => this.#signOut());
    if (!rights.member) return;
    this.connection = new Connection("/ws/orders/", {
      onMessage: (message) => this.#hear(message),
      onState: () => this.emit("state"),
      onFresh: () => this.#catchUp(),
      // A browser is not told why a socket was refused.
      onLoss: this.#loadRights,
    });
  }

  get canTrade() {
    return !this.signedOut && !this.rights.refusal;
  }

  /** A sponsor can only cancel its client's orders, CODE~ID (Detailed Rules III § 3(2)). */
  canChange(order) {
    return this.canTrade && !/^\d+~/.test(order.id);
  }

  list(change) {
    this.view = { ...this.view, ...change };
    this.orders = { results: [], count: 0, loading: true };
    this.emit("orders");
    this.#loadOrders();
    if ("symbol" in change) this.#loadTrades();
  }

  #catchUp() {
    this.#loadRights();
    this.#loadOrders();
    this.#loadHolds();
    this.#loadTrades();
    this.emit("fresh");
  }

  #hear(message) {
    if (message.event === "hello") return;
    this.#loadOrders();
    if (["trade", "trade_cancelled"].includes(message.event)) this.#loadTrades();
    this.#holdsMayHaveChanged ||= message.event === "held";
    if (this.#holdsMayHaveChanged || this.holds.length) this.#loadHolds();
    this.emit("event", message);
  }

  #signOut() {
    this.signedOut = true;
    this.connection?.close();
    this.emit("rights");
    this.emit("state");
  }

  #query(size, statuses = [], symbol = this.view.symbol) {
    const filters = statuses.map((status) => ["status", status]);
    return [["page_size", size], ["symbol", symbol ?? ""], ...filters];
  }

  #loadRights = refresher(async () => {
    const rights = await get("trading-rights/").catch((refusal) => {
      if (refusal.status !== 403) throw refusal;
    });
    if (rights?.user !== this.rights.user) return this.#signOut();
    this.rights = rights;
    this.emit("rights");
  });

  #loadOrders = refresher(async () => {
    const view = this.view;
    const page = await get("orders/", this.#query(MOST_ORDERS, STATUSES[view.kind]));
    if (view !== this.view || this.signedOut) return;
    this.orders = page;
    this.emit("orders");
  });

  #loadHolds = refresher(async () => {
    this.#holdsMayHaveChanged = true;
    this.holds = (await get("orders/", this.#query(MOST_ORDERS, ["held"], null))).results;
    this.#holdsMayHaveChanged = false;
    this.emit("holds");
  });

  #loadTrades = refresher(async () => {
    const page = await get("trades/", this.#query(MOST_TRADES));
    if (this.signedOut) return;
    this.trades = page.results;
    this.emit("trades");
  });
}
