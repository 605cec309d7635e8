// The firm's own trades.

import { showWhen } from "../clock.js";
import { showPrice, showQuantity } from "../figures.js";
import { Rows, byId, fill, slot, tint } from "./drawing.js";
import { SPECIAL_MARKS, label, say } from "./wording.js";

export function startTrades(firm) {
  const rows = new Rows(byId("trade-rows"), "trade-row", (trade) => trade.number, drawRow);
  firm.on("trades", () => rows.show(firm.trades));
}

function drawRow(row, { number, at, symbol, side, qty, price, value, kind, cancelled_at }) {
  row.classList.toggle("struck", Boolean(cancelled_at));
  if (kind in SPECIAL_MARKS) symbol = `${SPECIAL_MARKS[kind]} · ${symbol}`;
  fill(row, { at: showWhen(at), symbol, side: label(side) });
  fill(row, { qty: showQuantity(qty), price: showPrice(price) });
  tint(slot(row, "side"), side);
  row.title = say(gettext("Trade %(number)s, worth %(value)s"), {
    number,
    value: showPrice(value),
  });
  if (cancelled_at) row.title = gettext("Cancelled");
}
