// Counts down to each deadline on the page, by the exchange's clock in the header.

import { everyTick, msUntil, showCountdown } from "../marketdata/clock.js";

const URGENT_MS = 120_000;

function draw() {
  for (const timer of document.querySelectorAll("[data-until]")) {
    const left = msUntil(timer.dataset.until);
    const text =
      left > 0 ? interpolate(gettext("%s left"), [showCountdown(left)]) : gettext("Time is up");
    if (timer.textContent === text) continue;
    timer.textContent = text;
    timer.className = `status status-${left <= 0 ? "bad" : left < URGENT_MS ? "warn" : "info"}`;
    timer.hidden = false;
  }
}

everyTick(draw);
document.addEventListener("htmx:afterSwap", draw);
