// The exchange's time. It runs on the browser's clock between corrections, and may jump in the demo.

const TICK_MS = 250;
const LANGUAGE = document.documentElement.lang.replace(/^en$/, "en-GB");
const inWarsaw = (language, parts) =>
  new Intl.DateTimeFormat(language, { timeZone: "Europe/Warsaw", ...parts });
const TIME = inWarsaw(LANGUAGE, { timeStyle: "medium", hourCycle: "h23" });
const DAY = inWarsaw(LANGUAGE, { day: "numeric", month: "short" });
const WEEKDAY = inWarsaw(LANGUAGE, { weekday: "short" });
// Swedish writes dates as ISO 8601 does.
const ISO_DATE = inWarsaw("sv", { dateStyle: "short" });

let offsetMs = 0;
let correctedMs = -Infinity;

export function setExchangeTime(iso) {
  correctedMs = Date.now();
  offsetMs = Date.parse(iso) - correctedMs;
}

export const nowMs = () => Date.now() + offsetMs;
export const msSinceCorrection = () => Date.now() - correctedMs;
export const msUntil = (iso) => Date.parse(iso) - nowMs();
/** The date in Warsaw, such as "2026-12-21". */
export const today = () => ISO_DATE.format(nowMs());
export const showTime = (instant) => TIME.format(new Date(instant));
export const showDay = (instant) => DAY.format(new Date(instant));
export const showWeekday = (instant) => WEEKDAY.format(new Date(instant));

/** The time of an instant from the API if it is today's, and otherwise its day. */
export function showWhen(iso) {
  return iso.startsWith(today()) ? showTime(iso) : showDay(iso);
}

/** "4:07" or "6:49:12". */
export function showCountdown(ms) {
  const seconds = Math.max(0, Math.ceil(ms / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const two = (count) => String(count).padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
}

/** Draw something that depends on the time, now and often enough to show every second. */
export function everyTick(draw) {
  draw();
  setInterval(draw, TICK_MS);
}
