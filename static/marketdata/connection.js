// One of the exchange's sockets, kept open and watched for silence and for gaps.

import { setExchangeTime } from "./clock.js";

// The matching worker sends a heartbeat every second.
const SILENT_MS = 5_000;
const ABANDON_MS = 12_000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5_000;

/**
 * `state` is "connecting" at first, "live" while heartbeats come, "silent" when the socket is open
 * without them, and "offline" between sockets.
 *
 * `onFresh` is called whenever messages may have been missed: as a socket opens, and on `resync`.
 */
export class Connection {
  state = "connecting";
  #url;
  #handlers;
  #socket = null;
  #seq = 0;
  #pauseMs = FIRST_PAUSE_MS;
  #timers = [];

  constructor(path, { onMessage, onFresh, onState, onLoss = () => {} }) {
    this.#url = location.origin.replace(/^http/, "ws") + path;
    this.#handlers = { onMessage, onFresh, onState, onLoss };
    this.#open();
  }

  /** Without an open socket nothing is sent. Whoever needs it said says it again in `onFresh`. */
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  close() {
    this.#schedule();
    if (this.#socket) {
      this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
      this.#socket.close();
      this.#socket = null;
    }
    this.#become("offline");
  }

  #open() {
    this.#seq = 0;
    this.#socket = new WebSocket(this.#url);
    this.#socket.onopen = () => {
      this.#awaitHeartbeat();
      this.#handlers.onFresh();
    };
    this.#socket.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    this.#socket.onclose = () => this.#reopen();
    this.#schedule([() => this.#reopen(), ABANDON_MS]);
  }

  #reopen() {
    this.close();
    // The random part keeps clients that lost a server together from all returning together.
    this.#schedule([() => this.#open(), this.#pauseMs * (0.5 + Math.random())]);
    this.#pauseMs = Math.min(2 * this.#pauseMs, LONGEST_PAUSE_MS);
    this.#handlers.onLoss();
  }

  #hear(message) {
    if (message.seq !== ++this.#seq) {
      this.#reopen();
    } else if (message.event === "heartbeat") {
      setExchangeTime(message.at);
      this.#pauseMs = FIRST_PAUSE_MS;
      this.#awaitHeartbeat();
      this.#become("live");
    } else if (message.event === "resync") {
      this.#handlers.onFresh();
    } else {
      this.#handlers.onMessage(message);
    }
  }

  /** A socket can die without closing, so a long silence is met with a new one. */
  #awaitHeartbeat() {
    this.#schedule([() => this.#become("silent"), SILENT_MS], [() => this.#reopen(), ABANDON_MS]);
  }

  /** Replace whatever was due by these [job, delay] pairs. */
  #schedule(...jobs) {
    this.#timers.forEach(clearTimeout);
    this.#timers = jobs.map(([job, delayMs]) => setTimeout(job, delayMs));
  }

  #become(state) {
    if (state === this.state) return;
    this.state = state;
    this.#handlers.onState();
  }
}
