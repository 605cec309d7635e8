// Finding an instrument by symbol, name or ISIN. The server searches, so the list can be any size.

import { showQuantity } from "../figures.js";
import { get } from "./api.js";
import { Rows, byId, fill } from "./drawing.js";
import { say } from "./wording.js";

const MOST_RESULTS = 12;
const TYPING_PAUSE_MS = 120;

export function startSearch(market) {
  const [input, popup] = [byId("search"), byId("search-popup")];
  const rows = new Rows(byId("search-results"), "search-row", (each) => each.symbol, drawRow);
  let found = { text: "", results: [] };
  let active = 0;
  let timer;

  function drawRow(row, instrument) {
    const { symbol, name, isin, market_title: venue } = instrument;
    fill(row, { symbol, name, isin, market: venue });
    row.id = `found-${symbol}`;
    row.ariaSelected = String(instrument === found.results[active]);
    if (row.ariaSelected === "true") input.setAttribute("aria-activedescendant", row.id);
  }

  function draw() {
    input.removeAttribute("aria-activedescendant");
    rows.show(found.results);
    fill(popup, { note: found.note ?? "" });
    popup.hidden = !found.text || document.activeElement !== input;
    input.ariaExpanded = String(!popup.hidden);
  }

  async function search() {
    clearTimeout(timer);
    const text = input.value.trim();
    const answer = text ? await matches(text) : { results: [] };
    if (text !== input.value.trim()) return;
    [found, active] = [{ text, ...answer }, 0];
    draw();
  }

  function choose(instrument) {
    market.select(instrument);
    input.value = "";
    input.blur();
    search();
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE_MS);
  });
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.results.length) {
      event.preventDefault();
      active = (active + step + found.results.length) % found.results.length;
      draw();
    } else if (event.key === "Enter") {
      // Enter may come before the answer, and must not choose among an earlier text's results.
      const isCurrent = () => found.text === input.value.trim();
      if (!isCurrent()) await search();
      if (isCurrent() && found.results[active]) choose(found.results[active]);
    }
  });
  input.addEventListener("focus", draw);
  input.addEventListener("blur", draw);
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  rows.onClick("li", choose);
}

async function matches(text) {
  try {
    const { results, count } = await get("instruments/", { search: text, page_size: MOST_RESULTS });
    if (!count) return { results, note: gettext("No symbol, name or ISIN contains this.") };
    const more = say(gettext("%(count)s match. Type more to narrow them."), {
      count: showQuantity(count),
    });
    return { results, note: count > results.length ? more : "" };
  } catch (refusal) {
    return { results: [], note: refusal.message };
  }
}
