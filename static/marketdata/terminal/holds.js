// Remainders held after a breach of a collar. One click sends the order that confirms one.

import { everyTick, msUntil, showCountdown } from "../clock.js";
import { Rows, byId, fill, slot } from "./drawing.js";
import { cancellation } from "./orders.js";
import { Submission } from "./submission.js";
import { SHORT_CODES } from "./ticket_form.js";
import { describeOrder } from "./wording.js";

const ORIGIN = ["account", ...SHORT_CODES, "electronic_access"];

export function startHolds(firm) {
  const rows = new Rows(byId("holds"), "hold-row", (order) => order.number, drawRow);
  const submission = new Submission(byId("holds-notice"), firm);
  // Sent after the deadline, the same terms would be a new order and confirm nothing.
  const isHeld = (order) => msUntil(order.held.until) > 0;
  const draw = () => rows.show(firm.signedOut ? [] : firm.holds.filter(isHeld));

  function drawRow(row, order) {
    const { symbol, held } = order;
    fill(row, { order: describeOrder({ ...held.terms, symbol }), rule: held.rule ?? "" });
    fill(row, { left: showCountdown(msUntil(held.until)) });
    slot(row, "confirm").hidden = !firm.canChange(order);
  }

  rows.onClick(
    "[data-slot=confirm]",
    (order) => isHeld(order) && submission.send(confirmation(order)),
  );
  rows.onClick("[data-slot=cancel]", (order) => submission.send(cancellation(order)));
  firm.on("holds rights", draw);
  everyTick(draw);
}

/** The id comes from the held order, so two clicks, or two colleagues, still make one order. */
function confirmation(order) {
  const id = `web-confirms-${order.number}`;
  const origin = Object.fromEntries(ORIGIN.map((name) => [name, order[name]]));
  const body = { id, symbol: order.symbol, ...order.held.terms, ...origin, confirm: true };
  return { method: "POST", path: "orders/", body, orderId: id, title: describeOrder(body) };
}
