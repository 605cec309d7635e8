// The order ticket: new orders, cross orders and modifications.

import { Unreadable } from "../figures.js";
import { orderPath } from "./api.js";
import { byId, fill, slot, tint } from "./drawing.js";
import { Submission, newOrderId } from "./submission.js";
import { TicketForm } from "./ticket_form.js";
import { accountOf, adviceOn, figuresOf, obstacleTo } from "./ticket_notes.js";
import { describeOrder, describeOutcome, label } from "./wording.js";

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
  #form;
  #market;
  #firm;
  #submission;
  /** The order that is being modified, if any. */
  #original = null;
  /** A click in the book suggests a quantity, but never replaces one that was typed. */
  #qtyIsTyped = false;
  #isUntouched = true;

  constructor(market, firm) {
    this.#form = new TicketForm(this.#root, market);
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
      this.#step(
        target.parentElement.querySelector("input"),
        target.dataset.step === "up",
        shiftKey,
      );
    });
    slot(root, "origin").addEventListener("toggle", ({ target }) => {
      if (target.open && !target.querySelector("[aria-invalid]"))
        target.scrollIntoView({ block: "nearest" });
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
    this.#form.step(input, upwards, isLarge);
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
    const obstacle = obstacleTo(form.side, quote, this.#firm);
    slot(root, "fields").hidden = slot(root, "footer").hidden = !this.#firm.canTrade;
    slot(root, "sides").disabled = slot(root, "origin").hidden = modifying;
    slot(root, "leave").hidden = !modifying;
    slot(root, "debt").hidden = !this.#market.instrument.par;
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
      advice: obstacle ?? adviceOn(quote, this.#original),
      account: accountOf(form),
      ...figuresOf(form, this.#market),
    });
  }
}
