// The ticket's fields: which of them are on offer, and what is typed in them.

import { today } from "../clock.js";
import { Unreadable, readPrice, readWhole, scale, stepPrice, unscale } from "../figures.js";
import { fill } from "./drawing.js";
import { needsPrice, needsStop, permitted, takesPrice } from "./permits.js";
import { label, say } from "./wording.js";

export const SHORT_CODES = ["client_code", "decision_code", "execution_code", "broker_code"];
const CONDITIONS = ["min_qty", "display", "all_or_none"];
const PRICES = ["price", "stop"];
const TERMS = ["qty", ...PRICES, "until_date", "until_time", ...CONDITIONS];
const LARGE_STEP = 10;

export class TicketForm {
  #form;
  #market;
  fields;

  constructor(form, market) {
    this.#form = form;
    this.#market = market;
    this.fields = form.elements;
    this.write({});
  }

  get side() {
    return this.fields.side.value;
  }

  /** Put an order's terms in, and empty the fields that it has nothing for. */
  write({ side = this.side, type = "limit", validity = "day", until, ...terms }) {
    this.fields.side.value = side;
    setOptions(this.fields.type, [type], type);
    setOptions(this.fields.validity, [validity], validity);
    terms.until_date = validity === "gtd" ? until : null;
    terms.until_time = validity === "gtt" ? until.slice(11, 19) : null;
    for (const name of TERMS) setValue(this.fields[name], terms[name]);
  }

  /**
   * Show only what the combination table allows. After the person's own choice (`adapt`), the other
   * terms give way to it. After a change of phase nothing does, since an order must never quietly
   * become another: a choice that has lapsed stays, and is marked.
   */
  offer(table, { adapt, modifying }) {
    const { type, validity } = this.fields;
    const allowed = () => permitted(table, type.value, validity.value);
    if (table.length) {
      setOptions(type, allowed().types, type.value, adapt);
      setOptions(validity, allowed().validities, validity.value, adapt);
    }
    const cross = this.side === "cross";
    const shown = {
      type: !cross,
      validity: !cross,
      price: cross || takesPrice(type.value),
      stop: !cross && needsStop(type.value),
      until_date: !cross && validity.value === "gtd",
      until_time: !cross && validity.value === "gtt",
    };
    for (const name of CONDITIONS) {
      const offered = allowed().conditions.includes(name) && (!modifying || name === "display");
      if (adapt && !offered && table.length) setValue(this.fields[name], null);
      shown[name] = !cross && (offered || isGiven(this.fields[name]));
    }
    for (const [name, isShown] of Object.entries(shown)) {
      this.fields[name].closest(".entry").hidden = !isShown;
    }
    fill(this.#form, { limit: !cross && type.value === "peg" ? gettext("Cap") : gettext("Limit") });
  }

  /** The order's terms as the API takes them. Throws Unreadable, with the `input` at fault. */
  readTerms() {
    const { type, validity, all_or_none: allOrNone } = this.fields;
    const price = (text) => unscale(this.#readPrice(text));
    const qty = this.#read("qty", readQuantity, true);
    if (this.side === "cross") return { qty, price: this.#read("price", price, true) };
    return {
      side: this.side,
      qty,
      type: type.value,
      validity: validity.value,
      price: this.#read("price", price, needsPrice(type.value)),
      stop: this.#read("stop", price, true),
      until: this.#read("until_date", String, true) ?? this.#read("until_time", readTime, true),
      min_qty: this.#read("min_qty", readQuantity),
      display: this.#read("display", readQuantity),
      all_or_none: allOrNone.checked,
    };
  }

  /** The account type, short codes and flag (Detailed Rules IV § 13) of the fields with a prefix. */
  readOrigin(prefix = "") {
    return {
      account: this.fields[`${prefix}account`].value,
      electronic_access: this.fields[`${prefix}electronic_access`].checked,
      ...Object.fromEntries(
        SHORT_CODES.map((name) => [name, this.#read(prefix + name, readWhole)]),
      ),
    };
  }

  /** A field's figure, or null while it is hidden, empty or half typed. */
  peek(name) {
    try {
      return this.#read(name, PRICES.includes(name) ? this.#readPrice : readWhole);
    } catch {
      return null;
    }
  }

  /** Move a price by ticks, or a quantity by trading units. An empty price starts at the market. */
  step(input, upwards, isLarge) {
    const { quote } = this.#market;
    const [from, steps] = [this.peek(input.name), isLarge ? LARGE_STEP : 1];
    if (!PRICES.includes(input.name)) {
      const unit = quote.trading_unit;
      const units = upwards ? Math.floor(from / unit) + steps : Math.ceil(from / unit) - steps;
      input.value = Math.max(units, 1) * unit;
      return;
    }
    let price = from ?? scale(quote.last ?? quote.reference);
    for (let left = from ? steps : 0; left; left--) price = stepPrice(price, upwards, quote.ticks);
    input.value = unscale(price);
  }

  /** Mark the one field at fault, or none. */
  blame(input) {
    for (const field of this.#form.querySelectorAll("[aria-invalid]")) {
      field.ariaInvalid = null;
      field.removeAttribute("aria-errormessage");
    }
    if (!input) return;
    input.ariaInvalid = "true";
    input.setAttribute("aria-errormessage", "ticket-notice");
    input.closest("details")?.setAttribute("open", "");
    input.focus();
  }

  #readPrice = (text) => readPrice(text, this.#market.quote?.reference);

  #read(name, reader, required = false) {
    const input = this.fields[name];
    if (input.closest("[hidden]") || !(required || isGiven(input))) return null;
    try {
      if (!isGiven(input)) throw new Unreadable(gettext("The order needs this."));
      return reader(input.value.trim());
    } catch (error) {
      throw Object.assign(error, { input });
    }
  }
}

function readQuantity(text) {
  const qty = readWhole(text);
  if (qty) return qty;
  throw new Unreadable(gettext("Give a quantity above 0."));
}

function readTime(text) {
  const [, hour, minute, second = "00"] =
    /^([01]?\d|2[0-3])[:.]([0-5]\d)(?:[:.]([0-5]\d))?$/.exec(text) ?? [];
  if (hour) return `${today()}T${hour.padStart(2, "0")}:${minute}:${second}`;
  throw new Unreadable(gettext("Give a time of today in Warsaw, such as 14:30."));
}

const isGiven = (input) => (input.type === "checkbox" ? input.checked : input.value.trim() !== "");

function setValue(input, value) {
  if (input.type === "checkbox") input.checked = Boolean(value);
  else input.value = value ?? "";
}

/** The options are replaced only if they differ, because that closes an open list. */
function setOptions(select, allowed, chosen, adapt = false) {
  const lapsed = !allowed.includes(chosen) && !(adapt && allowed.length);
  const options = allowed.map((word) => new Option(label(word), word));
  if (lapsed) {
    options.push(
      new Option(say(gettext("%(choice)s (not now)"), { choice: label(chosen) }), chosen),
    );
  }
  if (options.map(({ text }) => text).join("") !== select.textContent)
    select.replaceChildren(...options);
  const value = lapsed || allowed.includes(chosen) ? chosen : allowed[0];
  if (select.value !== value) select.value = value;
}
