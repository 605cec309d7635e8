// The order book as a ladder: asks above, bids below. A click offers a level to the ticket.

import { MISSING, scale, showQuantity } from "../figures.js";
import { Rows, byId, fill, oncePerFrame, slot } from "./drawing.js";
import { describeOrder } from "./wording.js";

export function startDepth(market, firm, ticket) {
  const root = byId("depth");
  const [asks, bids] = ["asks", "bids"].map((id) => {
    const rows = new Rows(byId(id), "depth-row", (level) => level.price, drawRow);
    rows.onClick("tr", ({ taker, price, total }) =>
      ticket.take({ side: taker, price, qty: total }),
    );
    return rows;
  });

  function drawRow(row, { price, qty, orders, total, share, taker, isOwn }) {
    fill(row, {
      price: price === null ? gettext("Market") : market.showPrice(price),
      qty: showQuantity(qty),
      orders: showQuantity(orders),
    });
    slot(row, "own").hidden = !isOwn;
    row.title = describeOrder({ side: taker, qty: total, symbol: market.symbol, price });
    row.style.setProperty("--share", `${100 * share}%`);
  }

  /** Each level with the quantity down to it, which is what an order at its price could take. */
  function levels(side, prices = [], counts) {
    const own = firm.orders.results.filter(
      (order) => order.symbol === market.symbol && order.side === side && isInBook(order),
    );
    let total = 0;
    return prices.map(([price, qty], index) => ({
      price,
      qty,
      orders: counts[index],
      total: (total += qty),
      taker: side === "buy" ? "sell" : "buy",
      isOwn: own.some((order) => order.limit === price),
    }));
  }

  function draw() {
    const quote = market.quote ?? {};
    const buying = levels("buy", quote.bids, quote.bid_orders);
    const selling = levels("sell", quote.asks, quote.ask_orders);
    const largest = Math.max(...[...buying, ...selling].map(({ qty }) => qty));
    for (const level of [...buying, ...selling]) level.share = level.qty / largest;
    const [bid, ask] = [buying[0]?.price, selling[0]?.price];
    const spread = bid && ask ? scale(ask) - scale(bid) : 0n;
    fill(root, {
      middle: quote.top ? gettext("TOP") : gettext("Spread"),
      figure: quote.top
        ? `${market.showPrice(quote.top)} × ${showQuantity(quote.tov)}`
        : spread > 0n
          ? market.showPrice(spread)
          : MISSING,
    });
    bids.show(buying);
    asks.show(selling.reverse());
  }

  const redraw = oncePerFrame(draw);
  market.on("select quote", redraw);
  firm.on("orders", redraw);
}

/** Waiting stops and orders that are kept for an auction are live, but not in the book. */
function isInBook({ status, stop, validity }) {
  return status === "open" && !stop && !["vfa", "vfc"].includes(validity);
}
