// The chosen instrument's latest trades.

import { showWhen } from "../clock.js";
import { showQuantity } from "../figures.js";
import { instrumentPath, refresher, request, requireComplete } from "./api.js";
import { Rows, byId, fill, oncePerFrame, slot, tint } from "./drawing.js";
import { SPECIAL_MARKS, label } from "./wording.js";

const LENGTH = 60;
const MARKS = { buy: "▲", sell: "▼", auction: "A", at_last: "L", cross: "X", ...SPECIAL_MARKS };

export function startTape(market) {
  const rows = new Rows(byId("tape-rows"), "tape-row", (trade) => trade.number, drawRow);
  const draw = oncePerFrame(() => rows.show(trades));
  let trades = [];

  function drawRow(row, { at, price, qty, kind, aggressor, cancelled_at }) {
    row.classList.toggle("struck", Boolean(cancelled_at));
    row.title = cancelled_at ? gettext("Cancelled") : "";
    const cause = kind === "continuous" ? aggressor : kind;
    const mark = MARKS[cause] ?? "";
    fill(row, { at: showWhen(at), price: market.showPrice(price), qty: showQuantity(qty), mark });
    slot(row, "mark").title = slot(row, "mark").ariaLabel = cause ? label(cause) : "";
    tint(slot(row, "price"), cause ?? "");
    tint(slot(row, "mark"), cause ?? "");
  }

  function merge(more) {
    const byNumber = new Map([...trades, ...more].map((trade) => [trade.number, trade]));
    trades = [...byNumber.values()].sort((a, b) => b.number - a.number).slice(0, LENGTH);
    draw();
  }

  market.on("select", () => {
    trades = [];
    draw();
  });
  market.on("trade", (trade) => merge([trade]));
  market.on(
    "history",
    refresher(async () => {
      const path = `${instrumentPath(market.symbol)}trades/?page_size=${LENGTH}`;
      const { data, headers } = await request("GET", path);
      merge(data.results.filter(({ symbol }) => symbol === market.symbol));
      requireComplete(headers);
    }),
  );
}
