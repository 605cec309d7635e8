// The REST API, as the terminal uses it.

import { csrfHeaders } from "../../rynek/page.js";
import { Emitter } from "./emitter.js";

// Longer than the web process waits for the matching worker.
const TIMEOUT_MS = 15_000;
const RETRY_MS = 2_000;
const LEAST_REST_MS = 150;

/** Emits "signed-out", and "backlog" when `failing` changes. */
export const api = new Emitter();
/** The refreshers whose last attempt failed, so that what they show is out of date. */
export const failing = new Set();

/** The API's error. A `status` of 0 means that no readable answer came. */
export class Refusal extends Error {
  constructor(status, { reason, message, rule = null, fields = {} }) {
    super(message);
    Object.assign(this, { status, reason, rule, field: Object.keys(fields)[0] });
  }
}

/** Resolves to the answer's `data` and `headers`, or rejects with a Refusal. */
export async function request(method, path, body) {
  let response, data;
  try {
    response = await fetch(`/api/v1/${path}`, {
      method,
      headers: { "Content-Type": "application/json", ...csrfHeaders() },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    data = await response.json();
  } catch {
    const message = gettext("No answer came from the exchange.");
    throw new Refusal(0, { reason: "no_answer", message });
  }
  if (response.ok) return { data, headers: response.headers };
  // Signing in again in another tab replaces the token that this page was given.
  if (response.status === 401 || data.message?.startsWith("CSRF")) {
    api.emit("signed-out");
    data = { reason: "signed_out", message: gettext("Your session has ended. Nothing was done.") };
  }
  throw new Refusal(response.status, data);
}

export async function get(path, query = {}) {
  return (await request("GET", `${path}?${new URLSearchParams(query)}`)).data;
}

/** Call after showing a history. If its latest trades may be missing, the refresher tries again. */
export function requireComplete(headers) {
  if (headers.has("Behind")) throw new Refusal(503, { reason: "catching_up" });
}

export const instrumentPath = (symbol) => `instruments/${encodeURIComponent(symbol)}/`;
export const orderPath = (id) => `orders/${encodeURIComponent(id)}/`;

/**
 * A function that asks for `load` to run. Calls during a run make one more run, after a rest as
 * long as the run took, so a busy market cannot flood the server. A failed run is tried again.
 */
export function refresher(load) {
  let wanted = false;
  let running = false;

  async function attempt() {
    const started = performance.now();
    try {
      await load();
      if (failing.delete(load)) api.emit("backlog");
      return Math.max(LEAST_REST_MS, performance.now() - started);
    } catch (error) {
      if (!(error instanceof Refusal)) reportError(error);
      wanted ||= error.status === 0 || error.status >= 500;
      if (wanted) failing.add(load);
      else failing.delete(load);
      api.emit("backlog");
      return RETRY_MS;
    }
  }

  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      const restMs = await attempt();
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
    running = false;
  };
}
