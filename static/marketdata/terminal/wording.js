// Orders and the rulebook's vocabulary in words.

import { showDay, showTime } from "../clock.js";
import { showPrice, showQuantity } from "../figures.js";
import { byId } from "./drawing.js";

const LABELS = JSON.parse(byId("terminal-labels").textContent);

/** Fill a translated sentence's named blanks. */
export const say = (sentence, values) => interpolate(sentence, values, true);

/** The flags of the trades that are made outside the book, and so move no price. */
export const SPECIAL_MARKS = { block: "B", biso: "S", tender: "T", buy_back: "R" };

/** A side, order type, validity, phase or kind of trade, with a capital. */
export function label(word) {
  return LABELS[word][0].toUpperCase() + LABELS[word].slice(1);
}

/** "Buy 100 DEMO at 60.05". Terms without a side are a cross order's. */
export function describeOrder({ side = "cross", qty, symbol, price, type = "limit" }) {
  const values = { side: label(side), qty: showQuantity(qty), symbol, type: LABELS[type] };
  if (!price) return say(gettext("%(side)s %(qty)s %(symbol)s, %(type)s"), values);
  const priced = { ...values, price: showPrice(price) };
  return say(gettext("%(side)s %(qty)s %(symbol)s at %(price)s"), priced);
}

/** An order's type and validity, with every condition that it has. */
export function describeTerms(order) {
  const term = (sentence, figure, show) => figure && say(sentence, { figure: show(figure) });
  const showUntil = order.validity === "gtt" ? showTime : showDay;
  return [
    label(order.type),
    term(gettext("stop %(figure)s"), order.stop, showPrice),
    order.type === "peg" && term(gettext("cap %(figure)s"), order.price, showPrice),
    term(gettext("shows %(figure)s"), order.display, showQuantity),
    term(gettext("at least %(figure)s"), order.min_qty, showQuantity),
    order.all_or_none && LABELS.all_or_none,
    term(gettext("until %(figure)s"), order.until, showUntil) || LABELS[order.validity],
  ]
    .filter(Boolean)
    .join(" · ");
}

/** What an accepted command did, from the order in its receipt. */
export function describeOutcome(order) {
  const filled = order.filled
    ? say(gettext("%(qty)s filled."), { qty: showQuantity(order.filled) })
    : "";
  const rest = {
    open: order.filled ? gettext("The rest was accepted.") : gettext("Accepted."),
    held: gettext("The remainder was held for your confirmation."),
  };
  return [filled, rest[order.status] ?? order.removal_message].filter(Boolean).join(" ");
}
