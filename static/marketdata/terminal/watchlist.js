// The instruments that this person follows. The exchange remembers them.

import { toast } from "../../rynek/page.js";
import { changeOf, placesOf, showPrice } from "../figures.js";
import { request } from "./api.js";
import { Rows, byId, fill, oncePerFrame, slot, tint } from "./drawing.js";
import { phaseTone } from "./summary.js";
import { label } from "./wording.js";

export function startWatchlist(market, marks, instruments) {
  const star = byId("watch-toggle");
  const rows = new Rows(byId("watchlist-rows"), "watchlist-row", (each) => each.symbol, drawRow);
  const isWatched = () => instruments.some(({ symbol }) => symbol === market.symbol);

  function drawRow(row, instrument) {
    const { symbol, name, market_title: venue, reference } = instrument;
    const quote = market.quotes.get(symbol);
    const change = quote && changeOf(quote);
    const tone = phaseTone(quote?.phase);
    const price = quote
      ? showPrice(quote.last ?? quote.reference, placesOf(quote.tick))
      : showPrice(reference);
    fill(row, {
      symbol,
      price,
      change: quote?.last ? change.percent : gettext("ref."),
      detail: quote && tone !== "good" ? label(quote.phase) : venue,
    });
    tint(slot(row, "change"), change?.direction ?? "");
    tint(slot(row, "detail"), tone === "bad" ? tone : "");
    marks.draw(slot(row, "marks"), instrument);
    row.title = `${name} · ${venue}`;
    row.firstElementChild.ariaCurrent = symbol === market.symbol ? "true" : null;
  }

  function draw() {
    rows.show(instruments);
    star.ariaPressed = String(isWatched());
  }

  function follow(chosen) {
    instruments = chosen;
    const symbols = instruments.map(({ symbol }) => symbol);
    market.watch(symbols);
    marks.watch(symbols);
    draw();
  }

  star.addEventListener("click", async () => {
    try {
      const path = `watchlist/${encodeURIComponent(market.symbol)}/`;
      follow((await request(isWatched() ? "DELETE" : "PUT", path)).data);
    } catch (refusal) {
      toast(refusal.message, "danger");
    }
  });
  rows.onClick("button", (instrument) => market.select(instrument));
  market.on("select quotes", oncePerFrame(draw));
  marks.on("change", draw);
  follow(instruments);
}
