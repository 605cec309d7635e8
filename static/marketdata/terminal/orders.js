// The firm's orders, with modify, cancel and cancel-all.

import { showWhen } from "../clock.js";
import { showPrice, showQuantity } from "../figures.js";
import { orderPath } from "./api.js";
import { Rows, byId, fill, oncePerFrame, slot, tint } from "./drawing.js";
import { Submission } from "./submission.js";
import { describeOrder, describeTerms, label, say } from "./wording.js";

export function cancellation(order) {
  const title = say(gettext("Cancel “%(order)s”"), { order: describeOrder(order) });
  return { method: "DELETE", path: orderPath(order.id), title, onDone: () => null };
}

export function startOrders(market, firm, ticket) {
  const root = byId("orders");
  const rows = new Rows(byId("order-rows"), "order-row", (order) => order.number, drawRow);
  const submission = new Submission(byId("orders-notice"), firm);
  const onlyChosen = byId("only-chosen");

  function drawRow(row, order) {
    fill(row, {
      at: showWhen(order.accepted_at),
      symbol: order.symbol,
      side: label(order.side),
      qty: showQuantity(order.qty),
      filled: showQuantity(order.filled),
      limit: showPrice(order.limit),
      terms: describeTerms(order),
      status: order.status === "open" ? "" : label(`order_${order.status}`),
    });
    tint(slot(row, "side"), order.side);
    tint(slot(row, "status"), order.status === "held" ? "warn" : "");
    slot(row, "status").title = order.removal_message;
    slot(row, "terms").title = [
      describeTerms(order),
      label(`account_${order.account}`),
      order.id,
    ].join("\n");
    drawActions(row, order);
  }

  /** Without a quote the action is offered, and the exchange says if it cannot be done. */
  function drawActions(row, order) {
    const { modify = true, cancel = true } = market.quotes.get(order.symbol)?.ticket ?? {};
    slot(row, "modify").hidden = !(modify && order.status === "open" && firm.canChange(order));
    slot(row, "cancel").hidden = !(cancel && order.open_qty && !firm.signedOut);
  }

  const draw = oncePerFrame(() => {
    const { results, count, loading } = firm.orders;
    const isLive = firm.view.kind === "live";
    rows.show(results);
    root.querySelector("table").ariaLabel = isLive
      ? gettext("Live orders")
      : gettext("Ended orders");
    slot(root, "cancel-all").hidden = !isLive || !count || firm.signedOut;
    const hint = isLive ? gettext("No live orders.") : gettext("No order has ended yet.");
    fill(root, {
      count: describeCount(results.length, count),
      chosen: say(gettext("%(symbol)s only"), { symbol: market.symbol }),
      empty: loading ? "" : hint,
    });
  });

  function cancelAll() {
    const { symbol } = firm.view;
    const command = {
      method: "POST",
      path: "cancel-all/",
      body: { symbol },
      title: gettext("Cancel all"),
      onDone: ({ events }) => {
        const count = events.filter(({ event }) => event === "removed").length;
        return say(
          ngettext("%(count)s order was cancelled.", "%(count)s orders were cancelled.", count),
          { count },
        );
      },
    };
    const message = symbol
      ? say(gettext("Cancel every order of your firm in %(symbol)s, colleagues' too?"), { symbol })
      : gettext("Cancel every order of your firm in every instrument, colleagues' too?");
    submission.ask(command, { message, accept: gettext("Yes, cancel them") });
  }

  async function open({ symbol }) {
    await market.open(symbol).catch((refusal) => submission.refuse(symbol, refusal.message));
    return market.symbol === symbol;
  }

  function narrow() {
    submission.withdrawQuestion();
    firm.list({ symbol: onlyChosen.checked ? market.symbol : null });
  }

  let offered = "";
  market.on("quotes", () => {
    const now = [...market.quotes]
      .map(([symbol, { ticket }]) => [symbol, ticket.modify, ticket.cancel])
      .join();
    if (now !== offered) draw();
    offered = now;
  });
  market.on("select", () => (onlyChosen.checked ? narrow() : draw()));
  firm.on("orders rights", draw);
  rows.onClick("[data-slot=symbol]", open);
  rows.onClick("[data-slot=modify]", async (order) => (await open(order)) && ticket.modify(order));
  rows.onClick("[data-slot=cancel]", (order) => submission.send(cancellation(order)));
  slot(root, "cancel-all").addEventListener("click", cancelAll);
  slot(root, "kinds").addEventListener("change", ({ target }) => firm.list({ kind: target.value }));
  onlyChosen.addEventListener("change", narrow);
  draw();
}

function describeCount(shown, count) {
  const figures = { shown: showQuantity(shown), count: showQuantity(count) };
  if (shown < count) return say(gettext("newest %(shown)s of %(count)s"), figures);
  return count ? say(ngettext("%(count)s order", "%(count)s orders", count), figures) : "";
}
