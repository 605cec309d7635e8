// The exchange's time in every page's header.

import * as clock from "./clock.js";

const RECHECK_MS = 10_000;
const face = document.getElementById("exchange-clock");
const [day, time] = face.children;

/** The demo's clock can be moved. A page with a socket hears of that, and the others must ask. */
async function recheck() {
  if (document.hidden || clock.msSinceCorrection() < RECHECK_MS / 2) return;
  const response = await fetch(face.dataset.recheck).catch(() => null);
  if (response?.ok) clock.setExchangeTime((await response.json()).now);
}

clock.setExchangeTime(face.dateTime);
clock.everyTick(() => {
  const now = clock.nowMs();
  if (time.textContent === clock.showTime(now)) return;
  day.textContent = `${clock.showWeekday(now)} ${clock.showDay(now)}`;
  time.textContent = clock.showTime(now);
});
if (face.dataset.recheck) setInterval(recheck, RECHECK_MS);
