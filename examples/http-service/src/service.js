// `POST /orders` and `GET /stock`.
import { json } from "node:stream/consumers";
import { currentSignal, provideAsync } from "unplugin-eff/runtime";
import { connect } from "./database.js";
import { place } from "./orders.eff";

/** @typedef {{ stock: Map<string, number>, supplier: string, patience: number }} Shop */

const LARGEST_BODY = 10_000;
const STATUS = { BadQuantity: 400, NotSold: 404, SoldOut: 409, Unavailable: 503 };

/**
 * @param {string} supplier
 * @param {string} item
 * @returns {Promise<import("./orders.eff").Option<number>>}
 */
async function priceFrom(supplier, item) {
  // The signal fires on the timeout, when another lookup is refused, and when the client leaves.
  const response = await fetch(`${supplier}/${encodeURIComponent(item)}`, { signal: currentSignal() });
  const body = await response.text();
  if (response.status === 404) return { tag: "None" };
  if (!response.ok) throw new Error(`the supplier answered ${response.status}`);
  return { tag: "Some", value: JSON.parse(body) };
}

/**
 * The lines of a body such as `{ "tea": 2 }`, or null if it is anything else.
 * @param {import("node:http").IncomingMessage} request
 */
async function readLines(request) {
  if (!(Number(request.headers["content-length"]) <= LARGEST_BODY)) return null;
  const order = await json(request).catch(() => null);
  if (typeof order !== "object" || order === null || Array.isArray(order)) return null;
  return Object.values(order).every(Number.isSafeInteger) ? Object.entries(order) : null;
}

/**
 * @param {Shop} shop
 * @param {import("node:http").IncomingMessage} request
 * @param {AbortSignal} signal
 * @returns {Promise<[status: number, body: unknown]>}
 */
async function answer({ stock, supplier, patience }, request, signal) {
  const route = `${request.method} ${request.url}`;
  if (route === "GET /stock") return [200, Object.fromEntries(stock)];
  if (route !== "POST /orders") return [404, { error: "NoSuchRoute" }];
  const lines = await readLines(request);
  if (!lines) return [400, { error: "BadOrder" }];
  const providers = { ...connect(stock), Price: (/** @type {string} */ item) => priceFrom(supplier, item) };
  const { tag, value } = await provideAsync(place, providers, { signal })(patience, lines);
  return tag === "Ok" ? [201, { total: value }] : [STATUS[value.tag], { error: value.tag, detail: value.value }];
}

/**
 * @param {Shop} shop
 * @returns {import("node:http").RequestListener}
 */
export function service(shop) {
  return async (request, response) => {
    const client = new AbortController();
    response.on("close", () => client.abort());
    try {
      const [status, body] = await answer(shop, request, client.signal);
      response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
    } catch (error) {
      if (error === client.signal.reason) return;
      console.error(error);
      response.writeHead(500).end();
    }
  };
}
