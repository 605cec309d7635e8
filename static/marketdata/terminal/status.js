// Whether what the terminal shows can be trusted, and the firm's latest news.

import { nowMs, showTime } from "../clock.js";
import { showPrice, showQuantity } from "../figures.js";
import { api, failing } from "./api.js";
import { byId, fill, slot, tint } from "./drawing.js";
import { say } from "./wording.js";

export function startStatus(market, firm) {
  const [root, bar, banner] = ["terminal", "status-bar", "stale"].map(byId);
  let staleSince = null;

  function draw() {
    const states = [market.connection, firm.connection].filter(Boolean).map(({ state }) => state);
    const cause = causeOfStaleness(states, firm.signedOut);
    const isLive = !cause && !states.includes("connecting");
    staleSince = cause ? (staleSince ?? nowMs()) : null;
    root.classList.toggle("is-stale", Boolean(cause));
    fill(bar, {
      state: cause ? gettext("Stale") : isLive ? gettext("Live") : gettext("Connecting"),
    });
    tint(slot(bar, "state"), cause ? "bad" : isLive ? "good" : "");
    banner.hidden = !cause;
    slot(banner, "sign-in").hidden = !firm.signedOut;
    if (!cause) return;
    fill(banner, {
      since: say(gettext("Not live since %(time)s"), { time: showTime(staleSince) }),
      cause,
    });
  }

  market.on("state", draw);
  firm.on("state", draw);
  api.on("backlog", draw);
  firm.on("event", (event) => {
    const news = newsOf(event);
    if (news) fill(bar, { news: `${showTime(event.at)}  ${news}` });
  });
  draw();
}

function causeOfStaleness(states, signedOut) {
  if (signedOut) return gettext("Your session has ended. Your firm's orders stay in the market.");
  if (states.includes("silent")) {
    return gettext("The exchange has gone silent. Prices and orders may be out of date.");
  }
  if (states.includes("offline")) {
    return gettext("The connection is lost. Prices and orders may be out of date. Reconnecting…");
  }
  return failing.size ? gettext("Some lists could not be brought up to date. Trying again…") : null;
}

function newsOf({ event, side, symbol, qty, price, message, cause, client }) {
  const values = { symbol, qty: showQuantity(qty), price: showPrice(price), message };
  if (event === "trade" && side === "buy")
    return say(gettext("Bought %(qty)s %(symbol)s at %(price)s."), values);
  if (event === "trade") return say(gettext("Sold %(qty)s %(symbol)s at %(price)s."), values);
  if (event === "trade_cancelled")
    return say(gettext("The trade of %(qty)s %(symbol)s at %(price)s was cancelled."), values);
  if (event === "removed") return say(gettext("%(qty)s %(symbol)s removed. %(message)s"), values);
  if (cause === "stop_activated")
    return say(gettext("A stop order in %(symbol)s was activated."), values);
  if (client) return null;
  if (event === "member_stopped") return gettext("The exchange has stopped your firm's orders.");
  return event === "member_released"
    ? gettext("The exchange takes your firm's orders again.")
    : null;
}
