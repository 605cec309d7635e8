// The trading terminal: two sources, the market and the firm, and the panels that draw them.

import { startChart } from "./chart.js";
import { startDepth } from "./depth.js";
import { byId } from "./drawing.js";
import { Firm } from "./firm.js";
import { startHolds } from "./holds.js";
import { startKeyboard } from "./keyboard.js";
import { Market } from "./market.js";
import { Marks } from "./marks.js";
import { startOrders } from "./orders.js";
import { startSearch } from "./search.js";
import { startStatus } from "./status.js";
import { startSummary } from "./summary.js";
import { startTape } from "./tape.js";
import { Ticket } from "./ticket.js";
import { startTrades } from "./trades.js";
import { startWatchlist } from "./watchlist.js";

const { instrument, watchlist, rights, urls } = JSON.parse(byId("terminal-start").textContent);
const market = new Market(instrument);
const marks = new Marks(market);
const firm = new Firm(rights);
const ticket = new Ticket(market, firm);

startSummary(market, marks, urls.class);
startWatchlist(market, marks, watchlist);
startSearch(market);
startChart(market);
startDepth(market, firm, ticket);
startTape(market);
startOrders(market, firm, ticket);
startHolds(firm);
startTrades(firm);
startStatus(market, firm);
startKeyboard(ticket);

let titled = market.symbol;
market.on("select", () => {
  history.replaceState(null, "", `${urls.terminal}${encodeURIComponent(market.symbol)}/`);
  document.title = document.title.replace(titled, market.symbol);
  titled = market.symbol;
});
