// Single-key shortcuts, and arrow keys within the watchlist and the book.

import { byId } from "./drawing.js";

const TYPING = "input:not([type=radio], [type=checkbox]), select, textarea";

export function startKeyboard(ticket) {
  const focus = (selector) => () => document.querySelector(selector)?.focus();
  const shortcuts = {
    "/": focus("#search"),
    b: () => ticket.focus("buy"),
    s: () => ticket.focus("sell"),
    w: focus("#watchlist"),
    d: focus("#ladder"),
    o: focus("#order-list"),
    h: focus("#holds button:not([hidden])"),
    "?": () => byId("keys").togglePopover(),
  };
  document.addEventListener("keydown", (event) => {
    const { key = "", target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.matches(TYPING)) {
      if (key === "Escape") target.blur();
    } else if (Object.hasOwn(shortcuts, key.toLowerCase())) {
      event.preventDefault();
      shortcuts[key.toLowerCase()]();
    }
  });
  walkWithArrows(byId("watchlist"), "[aria-current]");
  walkWithArrows(byId("ladder"), "#bids button");
}

/** The list is one stop for Tab. The first arrow key goes to `start`, and the others on from it. */
function walkWithArrows(list, start) {
  list.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const buttons = [...list.querySelectorAll("button")];
    const here = buttons.indexOf(document.activeElement);
    (here < 0 ? (list.querySelector(start) ?? buttons[0]) : buttons[here + step])?.focus();
  });
}
