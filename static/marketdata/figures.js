// Exact figures. Prices and amounts are BigInts that count ten-thousandths, as in the engine.

const SCALE = 10_000n;
const HUNDRED = 100n * SCALE;
const LOWEST_PRICE = SCALE / 100n;
const MOST_PLACES = 4;
/** Two prices within this factor of each other are of the same order. */
const NEAR = 5n;
const formats = new Map();

export const MISSING = "–";

/** What was typed is not a figure. The message says why. */
export class Unreadable extends Error {}

/** A decimal string of the API, scaled: "60.05" is 600500n. */
export function scale(text) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(MOST_PLACES, "0"));
}

/** A scaled figure as the API takes it, with two to four decimal places. */
export function unscale(scaled) {
  const size = scaled < 0n ? -scaled : scaled;
  const fraction = String(size % SCALE)
    .padStart(MOST_PLACES, "0")
    .replace(/0{1,2}$/, "");
  return `${scaled < 0n ? "-" : ""}${size / SCALE}.${fraction}`;
}

/** A price as people type it, such as "60,05", "1 250.5" or "1,250.50", scaled. */
export function readPrice(typed, reference) {
  let text = typed.replace(/\s/g, "");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) return readByReference(text, reference);
  if (/^\d{1,3}(,\d{3})+\.\d*$/.test(text)) text = text.replaceAll(",", "");
  if (/^\d{1,3}(\.\d{3})+,\d*$/.test(text)) text = text.replaceAll(".", "");
  const [, whole, fraction = ""] = /^(\d{0,14})(?:[.,](\d{0,4})0*)?$/.exec(text) ?? [];
  const scaled = whole === undefined ? 0n : scale(`${whole}.${fraction}`);
  if (scaled) return scaled;
  throw new Unreadable(gettext("Give a price above 0, such as 60.05, with at most 4 decimals."));
}

/** "12,465" has two readings, a thousand times apart. At most one is anywhere near the market. */
function readByReference(text, reference) {
  const readings = { decimal: text.replace(",", "."), whole: text.replace(",", "") };
  const isNear = (price) => price * NEAR > scale(reference) && price < scale(reference) * NEAR;
  const near = reference && Object.values(readings).map(scale).find(isNear);
  if (near) return near;
  const message = gettext("The comma could mean two things. Write %(decimal)s or %(whole)s.");
  throw new Unreadable(interpolate(message, readings, true));
}

/** A whole number, whose thousands may be grouped by spaces or commas. */
export function readWhole(typed) {
  const text = typed.replace(/\s/g, "");
  if (/^(\d{1,15}|[1-9]\d{0,2}(,\d{3}){1,4})$/.test(text)) return Number(text.replaceAll(",", ""));
  throw new Unreadable(gettext("Give a whole number, such as 100."));
}

/** The next valid price above or below. `ticks` is a quote's list of [from price, tick]. */
export function stepPrice(price, upwards, ticks) {
  const beyond = upwards ? price + 1n : price - 1n;
  const tick = scale((ticks.findLast(([from]) => scale(from) <= beyond) ?? ticks[0])[1]);
  const next = ((upwards ? beyond + tick - 1n : beyond) / tick) * tick;
  return next < LOWEST_PRICE ? LOWEST_PRICE : next;
}

/** An order's value. Debt is quoted in percent of its `par` (Detailed Rules IV § 14(5)). */
export function orderValue(price, qty, par) {
  const product = price * BigInt(qty);
  return par ? (product * scale(par) + HUNDRED / 2n) / HUNDRED : product;
}

/** How many decimal places line up prices that are multiples of this tick. */
export function placesOf(tick) {
  return tick.split(".")[1].length;
}

/** A decimal string or a scaled figure, for reading. It is padded to `places`, and never rounded. */
export function showPrice(price, places = 2) {
  if (price == null) return MISSING;
  const text = typeof price === "bigint" ? unscale(price) : price;
  return format({ minimumFractionDigits: places, maximumFractionDigits: MOST_PLACES }, text);
}

export function showQuantity(qty) {
  return qty == null ? MISSING : format({}, qty);
}

/** A large amount at a glance, such as "1.25M". */
export function showRoughly(amount) {
  return format({ notation: "compact", maximumFractionDigits: 2 }, amount);
}

/** The day's change of a quote, with its sign. `direction` is "up", "down" or "". */
export function changeOf({ last, previous_close: previous, tick }) {
  if (last === null) return { direction: "", amount: "", percent: MISSING };
  const change = scale(last) - scale(previous);
  const ratio = Number(change) / Number(scale(previous));
  return {
    direction: change > 0n ? "up" : change < 0n ? "down" : "",
    amount: (change > 0n ? "+" : "") + showPrice(change, placesOf(tick)),
    percent: format(
      { style: "percent", minimumFractionDigits: 2, signDisplay: "exceptZero" },
      ratio,
    ),
  };
}

function format(options, figure) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) {
    formats.set(key, new Intl.NumberFormat(document.documentElement.lang, options));
  }
  return formats.get(key).format(figure);
}
