// The order ticket: new orders, cross orders and modifications.

import { MISSING, Unreadable, orderValue, scale, showPrice, showQuantity } from "../figures.js";
import { orderPath } from "./api.js";
import { byId, fill, slot, tint } from "./drawing.js";
import { Submission, newOrderId } from "./submission.js";
import { TicketForm } from "./ticket_form.js";
import { describeOrder, describeOutcome, label, say } from "./wording.js";

const MODIFIABLE = ["qty", "price", "type", "validity", "stop", "until", "display"];
/** The field to correct, for refusals that name a rule and no field. */
const FIELD_OF = {
  price_limit: "price",
  at_last_price: "price",
  cross_price: "price",
  limit_before_stop: "price",
  stop_reached: "stop",
  volume_limit: "qty",
  value_limit: "qty",
  min_nominal: "qty",
  min_cross_value: "qty",
  min_iceberg_value: "qty",
  already_filled: "qty",
  min_display: "display",
  until_date: "until_date",
  until_time: "until_time",
  type_not_allowed: "type",
  type_change: "type",
  validity_not_allowed: "validity",
  validity_change: "validity",
};

export class Ticket {
  #root = byId("ticket");
  #form = new TicketForm(this.#root);
  #market;
  #firm;
  #submission;
  /** The order that is being modified, if any. */
  #original = null;
  /** A click in the book suggests a quantity, but never replaces one that was typed. */
  #qtyIsTyped = false;
  #isUntouched = true;

  constructor(market, firm) {
    this.#market = market;
    this.#firm = firm;
    this.#submission = new Submission(byId("ticket-notice"), firm, () => this.#draw());
    market.on("select", () => this.#start());
    market.on("quote", () => this.#draw(this.#isUntouched));
    firm.on("rights", () => this.#draw());
    this.#listen();
    this.#draw();
  }

  /** Begin an order on a side. */
  focus(side) {
    if (this.#original) this.#start();
    this.#form.fields.side.value = side;
    this.#edited();
    this.#focusQuantity();
  }

  /** Fill in the order that would trade with a level of the book. A modification takes its price. */
  take({ side, price, qty }) {
    const { fields } = this.#form;
    if (price) fields.price.value = price;
    if (!this.#original) {
      fields.side.value = side;
      if (price && fields.price.closest("[hidden]")) fields.type.value = "limit";
      if (!this.#qtyIsTyped) fields.qty.value = qty;
    }
    this.#edited(true);
    this.#focusQuantity();
  }

  /** The order must be in the chosen instrument. */
  modify(order) {
    this.#start(order);
    this.#focusQuantity();
  }

  #listen() {
    const root = this.#root;
    root.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
    root.addEventListener("input", ({ target }) => {
      if (target.name === "qty") this.#qtyIsTyped = target.value !== "";
      this.#edited(target.name === "type" || target.name === "validity");
    });
    root.addEventListener("keydown", (event) => {
      const { key, target, shiftKey, repeat } = event;
      if (key === "Enter" && repeat) event.preventDefault();
      if (key === "Escape") this.#submission.clear();
      if (key === "Escape" && this.#original) this.#start();
      if ((key === "ArrowUp" || key === "ArrowDown") && target.matches("[data-steps]")) {
        event.preventDefault();
        this.#step(target, key === "ArrowUp", shiftKey);
      }
    });
    root.addEventListener("click", (event) => {
      const { target, shiftKey, detail: clicks } = event;
      if (target.type === "submit" && clicks > 1) event.preventDefault();
      if (!target.dataset.step) return;
      this.#step(target.parentElement.querySelector("input"), target.dataset.step === "up", shiftKey);
    });
    slot(root, "leave").addEventListener("click", () => this.#start());
  }

  #start(original = null) {
    this.#original = original;
    this.#qtyIsTyped = false;
    this.#form.write({ ...original, min_qty: null, all_or_none: false });
    this.#edited(!original);
    this.#isUntouched = !original;
    this.#submission.clear();
  }

  #step(input, upwards, isLarge) {
    if (!this.#market.quote) return;
    this.#form.step(input, upwards, isLarge, this.#market.quote);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #focusQuantity() {
    this.#form.fields.qty.focus();
    this.#form.fields.qty.select();
  }

  /** A confirmation is for the terms that were sent, so any edit withdraws the question. */
  #edited(adapt = false) {
    this.#isUntouched = false;
    this.#form.blame(null);
    this.#submission.withdrawQuestion();
    this.#draw(adapt);
  }

  #submit() {
    if (slot(this.#root, "send").ariaDisabled === "true") return;
    this.#form.blame(null);
    try {
      const command = this.#original ? this.#modification() : this.#newOrder();
      this.#submission.send({ ...command, onRefused: (refusal) => this.#blame(refusal) });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.#submission.refuse(error.input?.labels[0].textContent ?? "", error.message);
      this.#form.blame(error.input);
    }
  }

  #newOrder() {
    const [form, id] = [this.#form, newOrderId()];
    const terms = { id, symbol: this.#market.symbol, ...form.readTerms() };
    const typed = form.fields.qty.value;
    const onDone = (receipt) => {
      // With its quantity gone, an order cannot be repeated by a stray Enter.
      if (form.fields.qty.value === typed && !this.#original) {
        form.fields.qty.value = "";
        this.#qtyIsTyped = false;
      }
      return terms.side ? describeOutcome(receipt) : gettext("Both sides are filled.");
    };
    const command = { method: "POST", title: describeOrder(terms), onDone };
    if (terms.side) {
      return { ...command, path: "orders/", orderId: id, body: { ...terms, ...form.readOrigin() } };
    }
    const body = { ...terms, buy: form.readOrigin(), sell: form.readOrigin("sell_") };
    return { ...command, path: "crosses/", orderId: `${id}.buy`, body };
  }

  /** Only what differs is sent, so that a colleague's change to another term stands. */
  #modification() {
    const [original, terms] = [this.#original, this.#form.readTerms()];
    const before = { ...original, until: original.until?.slice(0, 19) ?? null };
    const changed = MODIFIABLE.filter((name) => terms[name] !== before[name]);
    if (!changed.length) throw new Unreadable(gettext("Nothing has been changed yet."));
    return {
      method: "PATCH",
      path: orderPath(original.id),
      body: Object.fromEntries(changed.map((name) => [name, terms[name]])),
      title: describeOrder({ ...terms, symbol: original.symbol }),
      onDone: ({ events }) => {
        if (this.#original === original) this.#start();
        return events.find(({ event }) => event === "modified")?.kept_priority
          ? gettext("Modified. It kept its place in the queue.")
          : gettext("Modified, with a new time priority.");
      },
    };
  }

  #blame({ reason, field }) {
    const form = this.#form;
    const hasOne = (...names) => names.filter((name) => form.peek(name)).length === 1;
    let name = field ?? FIELD_OF[reason];
    if (reason === "tick" && hasOne("price", "stop")) name = form.peek("price") ? "price" : "stop";
    if (reason === "trading_unit" && hasOne("qty", "min_qty", "display")) name = "qty";
    if (form.fields[name] instanceof Element) form.blame(form.fields[name]);
  }

  #draw(adapt = false) {
    const [root, form, { quote, symbol }] = [this.#root, this.#form, this.#market];
    const [modifying, cross] = [Boolean(this.#original), form.side === "cross"];
    const obstacle = this.#obstacle();
    slot(root, "fields").hidden = slot(root, "footer").hidden = !this.#firm.canTrade;
    slot(root, "sides").disabled = slot(root, "origin").hidden = modifying;
    slot(root, "leave").hidden = !modifying;
    slot(root, "cross").hidden = !cross && !quote?.ticket.cross;
    slot(root, "buyer").hidden = slot(root, "seller").hidden = !cross;
    form.offer(quote?.ticket.orders ?? [], { adapt, modifying });
    form.fields.price.placeholder = quote?.ticket.only_price ?? "";
    const send = slot(root, "send");
    send.ariaDisabled = String(Boolean(obstacle) || this.#submission.isBusy);
    tint(send, form.side);
    fill(root, {
      heading: modifying ? gettext("Modify order") : gettext("New order"),
      send: modifying ? gettext("Send modification") : `${label(form.side)} ${symbol}`,
      advice: obstacle ?? this.#advice(),
      account: this.#account(),
      ...this.#figures(),
    });
  }

  /** Why nothing can be sent now, if that is so. */
  #obstacle() {
    const [{ quote }, { refusal }] = [this.#market, this.#firm.rights];
    if (this.#firm.signedOut) return gettext("Your session has ended.");
    if (refusal) return refusal.rule ? `${refusal.message} (${refusal.rule})` : refusal.message;
    if (!quote) return gettext("There is no quote for this instrument.");
    const phase = { phase: label(quote.phase) };
    if (!quote.ticket.orders.length) return say(gettext("%(phase)s: no orders are taken now."), phase);
    if (this.#form.side === "cross" && !quote.ticket.cross) {
      return say(gettext("%(phase)s: cross orders are not taken now."), phase);
    }
    return null;
  }

  #advice() {
    const { only_price: price, market_makers_only: makersOnly } = this.#market.quote.ticket;
    if (makersOnly) return gettext("Only market makers' orders are taken before the opening.");
    if (price) return say(gettext("Trading at last takes limit orders at %(price)s only."), { price });
    if (!this.#original?.filled) return "";
    const qty = showQuantity(this.#original.filled);
    return say(gettext("The quantity is the new total, with the %(qty)s already filled."), { qty });
  }

  /** The closed section's summary, so that one client's code is not sent with the next order unseen. */
  #account() {
    const { account, client_code: client, electronic_access: access } = this.#form.fields;
    const parts = [account.selectedOptions[0].text, client.value.trim()];
    return [...parts, access.checked && gettext("electronic access")].filter(Boolean).join(" · ");
  }

  #figures() {
    const { par, currency } = this.#market.instrument;
    const { tick, trading_unit: unit = 1 } = this.#market.quote ?? {};
    const [qty, price] = [this.#form.peek("qty"), this.#form.peek("price") ?? this.#form.peek("stop")];
    const amount = (scaled) => `${showPrice(scaled)} ${currency}`;
    slot(this.#root, "debt").hidden = !par;
    return {
      unit: unit > 1 ? say(gettext("unit %(unit)s"), { unit: showQuantity(unit) }) : "",
      quoted: par ? gettext("% of par") : currency,
      tick: tick ? say(gettext("Tick %(tick)s"), { tick }) : "",
      "value-label": par ? gettext("Value before interest") : gettext("Value"),
      value: qty && price ? amount(orderValue(price, qty, par)) : MISSING,
      nominal: qty && par ? amount(orderValue(scale(par), qty)) : MISSING,
    };
  }
}
