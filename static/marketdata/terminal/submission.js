// Sending a command and showing, in place, what became of it.

import { Refusal, get, orderPath, request } from "./api.js";
import { fill, slot, tint } from "./drawing.js";
import { describeOutcome } from "./wording.js";

/** An id that no other window will choose, and that shows where the order came from. */
export function newOrderId() {
  const bytes = [...crypto.getRandomValues(new Uint8Array(8))];
  return `web-${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * A command is `{ method, path, body, title }`, and for a new order `orderId` to look it up by.
 * It may have `onDone(receipt)`, which returns a message or nothing, and `onRefused(refusal)`.
 * Sent twice, every command here has the effect of one.
 */
export class Submission {
  #box;
  #onChange;
  #state = "idle";
  #command = null;
  #accept = null;

  /** `box` is a copy of notice.html. */
  constructor(box, firm, onChange = () => {}) {
    this.#box = box;
    this.#onChange = onChange;
    slot(box, "accept").addEventListener("click", ({ detail: clicks }) => {
      // The second half of a double click must not answer the question that the first one raised.
      if (clicks < 2) this.#accept?.();
    });
    slot(box, "dismiss").addEventListener("click", () => this.#show("idle"));
    firm.on("fresh", () => this.#lookUp());
    firm.on("event", ({ id }) => id === this.#command?.orderId && this.#lookUp());
  }

  /** True while a command's outcome is open, when another might repeat it under a new id. */
  get isBusy() {
    return this.#state === "sending" || this.#state === "unknown";
  }

  /** Drop a message or an unanswered question. A doubt stays until it is settled or dismissed. */
  clear() {
    if (!this.isBusy) this.#show("idle");
  }

  withdrawQuestion() {
    if (this.#state === "asking") this.#show("idle");
  }

  refuse(title, message) {
    this.#show("refused", { tone: "bad", title, message });
  }

  /** Put a question, and send the command if the answer is `accept`. */
  ask(command, { message, rule, accept }) {
    this.#accept = () => this.send(command);
    const dismiss = gettext("Back");
    this.#show("asking", { tone: "warn", title: command.title, message, rule, accept, dismiss });
    this.#box.focus();
  }

  /** Nothing waits for an earlier command here. Whoever must not repeat one asks `isBusy`. */
  send(command) {
    this.#attempt(command, false);
  }

  async #attempt(command, wasUnknown) {
    this.#show("sending", { title: command.title, message: gettext("Sending…") });
    try {
      this.#finish(command, (await request(command.method, command.path, command.body)).data);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      this.#fail(command, refusal, wasUnknown);
    }
  }

  #finish(command, receipt) {
    const message = command.onDone ? command.onDone(receipt) : describeOutcome(receipt);
    // A quiet success must not wipe out what another command has to say.
    if (!message && this.#state !== "sending") return;
    const tone = receipt.status === "held" ? "warn" : "good";
    this.#show(message ? "done" : "idle", { tone, title: command.title, message });
  }

  #fail(command, refusal, wasUnknown) {
    const { status, reason, message, rule } = refusal;
    const mayHaveRun = status === 0 || (status >= 500 && status !== 503);
    // A second try that never reached the engine says nothing about the first.
    if (mayHaveRun || (wasUnknown && [401, 403, 503].includes(status))) {
      this.#doubt(command);
    } else if (reason === "confirmation_required") {
      const confirmed = { ...command, body: { ...command.body, confirm: true } };
      this.ask(confirmed, { message, rule, accept: gettext("Confirm and send") });
    } else {
      const title = interpolate(gettext("Refused: %s"), [command.title]);
      this.#show("refused", { tone: "bad", title, message, rule });
      command.onRefused?.(refusal);
    }
  }

  #doubt(command) {
    this.#command = command;
    this.#accept = () => this.#attempt(command, true);
    this.#show("unknown", {
      tone: "warn",
      title: command.title,
      message: gettext(
        "No answer came, so this may or may not have been done. It is safe to send it again.",
      ),
      accept: gettext("Send again"),
      dismiss: gettext("Dismiss"),
    });
    this.#lookUp();
  }

  /** Settle a doubt without the person's help, if the order turns out to be there. */
  async #lookUp() {
    const command = this.#command;
    const isOpen = () => this.#state === "unknown" && this.#command === command;
    if (!isOpen() || !command.orderId) return;
    const order = await get(orderPath(command.orderId)).catch(() => null);
    if (order && isOpen()) this.#finish(command, order);
  }

  #show(state, { tone = "", title = "", message = "", rule, accept, dismiss } = {}) {
    const hadFocus = this.#box.contains(document.activeElement);
    this.#state = this.#box.dataset.state = state;
    if (!accept) this.#accept = null;
    fill(this.#box, { title, message, rule: rule ?? "", accept: accept ?? "" });
    fill(this.#box, { dismiss: dismiss ?? gettext("Close") });
    tint(this.#box, tone);
    if (hadFocus)
      (state === "idle" ? this.#box.parentElement.closest("[tabindex]") : this.#box)?.focus();
    this.#onChange();
  }
}
