// What the ticket says beside its fields.

import { MISSING, orderValue, scale, showPrice, showQuantity } from "../figures.js";
import { label, say } from "./wording.js";

/** Why nothing can be sent now, or null. */
export function obstacleTo(side, quote, { signedOut, rights: { refusal } }) {
  if (signedOut) return gettext("Your session has ended.");
  if (refusal) return refusal.rule ? `${refusal.message} (${refusal.rule})` : refusal.message;
  if (!quote) return gettext("There is no quote for this instrument.");
  const phase = { phase: label(quote.phase) };
  if (!quote.ticket.orders.length)
    return say(gettext("%(phase)s: no orders are taken now."), phase);
  if (side === "cross" && !quote.ticket.cross) {
    return say(gettext("%(phase)s: cross orders are not taken now."), phase);
  }
  return null;
}

export function adviceOn(quote, modifiedOrder) {
  const { only_price: price, market_makers_only: makersOnly } = quote.ticket;
  if (makersOnly) return gettext("Only market makers' orders are taken before the opening.");
  if (price)
    return say(gettext("Trading at last takes limit orders at %(price)s only."), { price });
  const executed = modifiedOrder ? modifiedOrder.filled + modifiedOrder.annulled : 0;
  if (!executed) return "";
  const qty = showQuantity(executed);
  return say(gettext("The quantity is the new total, with the %(qty)s already filled."), { qty });
}

/** The closed section's summary, so that a client's code never goes with the next order unseen. */
export function accountOf({ fields: { account, client_code: client, electronic_access: access } }) {
  const parts = [account.selectedOptions[0].text, client.value.trim()];
  return [...parts, access.checked && gettext("electronic access")].filter(Boolean).join(" · ");
}

/** The units and the order's value, by the name of their slot. */
export function figuresOf(form, { instrument: { par, currency }, quote }) {
  const { tick, trading_unit: unit = 1 } = quote ?? {};
  const [qty, price] = [form.peek("qty"), form.peek("price") ?? form.peek("stop")];
  const amount = (scaled) => `${showPrice(scaled)} ${currency}`;
  return {
    unit: unit > 1 ? say(gettext("unit %(unit)s"), { unit: showQuantity(unit) }) : "",
    quoted: par ? gettext("% of par") : currency,
    tick: tick ? say(gettext("Tick %(tick)s"), { tick }) : "",
    "value-label": par ? gettext("Value before interest") : gettext("Value"),
    value: qty && price ? amount(orderValue(price, qty, par)) : MISSING,
    nominal: qty && par ? amount(orderValue(scale(par), qty)) : MISSING,
  };
}
