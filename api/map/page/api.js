// Requests to the server that served the page.

import { askForKey, key } from "./key.js";
import { readable } from "./state.js";

/**
 * @param {string} path
 * @param {Record<string, string | number | undefined>} params
 * @returns {ApiRequest}
 */
export function request(path, params = {}) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined)
      query.set(name, String(typeof value === "number" ? Number(value.toFixed(6)) : value));
  }
  return { url: query.size ? `${path}?${readable(query)}` : path };
}

/**
 * The request for a shell. The key itself stays out, so the command is safe to share.
 * @param {ApiRequest} request
 */
export function commandFor({ url, file }) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const header = key() ? ' -H "Authorization: Bearer $VICUS_KEY"' : "";
  return `curl ${quoted(location.origin + url)}${header}${file ? ` --data-binary ${quoted(`@${file.name}`)}` : ""}`;
}

/**
 * A successful reply. Any other becomes an error with the server's message.
 * @param {ApiRequest} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function send(request, signal) {
  const sent = key();
  const headers = new Headers(sent ? { Authorization: `Bearer ${sent}` } : {});
  const { url, file } = request;
  const reply = await fetch(url, { method: file ? "POST" : "GET", body: file, headers, signal }).catch(() => {
    throw new Error("The server does not answer. Is vicus still running?");
  });
  if (reply.ok) return reply;
  const body = await reply.json().catch(() => undefined);
  const message =
    body?.geocoding?.errors?.join("; ") ?? body?.message ?? `${reply.status} ${reply.statusText}`;
  if (reply.status === 401 && (key() !== sent || (await askForKey(message)))) return send(request, signal);
  throw new Error(message);
}

/**
 * The caller names the reply's type, which the server's OpenAPI document promises.
 * @template T
 * @param {ApiRequest} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function json(request, signal) {
  return (await send(request, signal)).json();
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** One view's work in progress. Starting more cancels what went before, so a slow reply never overwrites a newer one. */
export class Latest {
  #running = new AbortController();

  cancel() {
    this.#running.abort();
  }

  /**
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} load
   * @param {(result: T) => void} show
   * @param {(message: string) => void} fail
   */
  async run(load, show, fail) {
    this.cancel();
    const { signal } = (this.#running = new AbortController());
    try {
      const result = await load(signal);
      if (!signal.aborted) show(result);
    } catch (error) {
      if (!signal.aborted) fail(messageOf(error));
    }
  }
}
