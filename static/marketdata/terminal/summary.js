// The strip above the chart: the instrument, its phase, its day and its collars.

import { everyTick, msUntil, showCountdown, showDay, showTime } from "../clock.js";
import { MISSING, changeOf, showPrice, showQuantity, showRoughly } from "../figures.js";
import { byId, fill, oncePerFrame, slot, tint } from "./drawing.js";
import { label, say } from "./wording.js";

const DAY_MS = 24 * 3600 * 1000;
const CALLS = ["opening_call", "closing_call", "market_maker_call"];
const INTERRUPTIONS = ["halted", "suspended"];

export function phaseTone(phase) {
  if (INTERRUPTIONS.includes(phase)) return "bad";
  if (CALLS.includes(phase)) return "warn";
  return phase && phase !== "closed" ? "good" : "";
}

export function startSummary(market, marks, classUrl) {
  const root = byId("summary");

  function drawInstrument() {
    const { symbol, name, isin, currency, par } = market.instrument;
    const unit = par
      ? say(gettext("% of %(par)s %(currency)s"), { par: showPrice(par, 0), currency })
      : currency;
    fill(root, { symbol, isin, unit, market: market.instrument.market_title });
    fill(root, { name: name === symbol ? "" : name, class: market.instrument.class_title });
    slot(root, "class").href = classUrl.replace("CLASS", market.instrument.class);
    marks.draw(slot(root, "marks"), market.instrument);
  }

  function drawQuote() {
    const quote = market.quote ?? {};
    const price = (figure) => market.showPrice(figure);
    const range = (bounds) => (bounds ? bounds.map(price).join(" – ") : MISSING);
    const change = quote.last ? changeOf(quote) : null;
    const inAuction = [...CALLS, ...INTERRUPTIONS].includes(quote.phase);
    fill(root, {
      last: price(quote.last),
      change: change ? `${change.amount} (${change.percent})` : "",
      phase: quote.phase ? label(quote.phase) : gettext("No quote"),
      reference: price(quote.reference),
      open: price(quote.open),
      high: price(quote.high),
      low: price(quote.low),
      volume: showQuantity(quote.volume),
      turnover: quote.turnover ? `${showRoughly(quote.turnover)} ${quote.currency}` : MISSING,
      static: range(quote.static),
      dynamic: range(quote.dynamic),
      top: price(quote.top),
      tov: quote.top ? showQuantity(quote.tov) : MISSING,
    });
    tint(slot(root, "change"), change?.direction ?? "");
    tint(slot(root, "phase"), phaseTone(quote.phase));
    root.classList.toggle("in-auction", inAuction);
  }

  market.on("select class", drawInstrument);
  marks.on("change", drawInstrument);
  market.on("select quote", oncePerFrame(drawQuote));
  drawInstrument();
  drawQuote();
  everyTick(() => fill(root, { next: whatComesNext(market.quote) }));
}

function whatComesNext(quote) {
  if (!quote) return "";
  const at = quote.next_phase_at;
  if (!at)
    return INTERRUPTIONS.includes(quote.phase) ? gettext("Until the exchange resumes it") : "";
  const phase = quote.next_phase === "closed" ? gettext("Close") : label(quote.next_phase);
  const left = msUntil(at);
  // An opening may be put off by a secret, random time.
  if (left <= 0) return say(gettext("%(phase)s at any moment"), { phase });
  if (left < DAY_MS)
    return say(gettext("%(phase)s in %(time)s"), { phase, time: showCountdown(left) });
  return say(gettext("%(phase)s on %(day)s, %(time)s"), {
    phase,
    day: showDay(at),
    time: showTime(at),
  });
}
