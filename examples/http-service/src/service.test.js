// The whole service, over HTTP, with a supplier that each test plays.
import { deepStrictEqual, rejects } from "node:assert";
import { EventEmitter, once } from "node:events";
import { test } from "node:test";
import { listen } from "./listen.js";
import { service } from "./service.js";

/**
 * @param {import("node:test").TestContext} context
 * @param {import("node:http").RequestListener} supply
 */
async function start(context, supply) {
  const supplier = await listen(supply);
  const shop = await listen(service({ stock: new Map([["tea", 5]]), supplier: supplier.url, patience: 60_000 }));
  context.after(() => [shop, supplier].map(({ close }) => close()));
  return {
    /** @type {(body: string, signal?: AbortSignal) => Promise<[number, unknown]>} */
    async order(body, signal) {
      const response = await fetch(`${shop.url}/orders`, { method: "POST", body, signal });
      return [response.status, await response.json()];
    },
    stock: async () => (await fetch(`${shop.url}/stock`)).json(),
  };
}

test("sells, although the supplier fails at first", async (context) => {
  const statuses = [500, 200];
  const shop = await start(context, (_, response) => response.writeHead(statuses.shift() ?? 404).end("350"));
  deepStrictEqual(await shop.order('{ "tea": 2 }'), [201, { total: 700 }]);
  deepStrictEqual(await shop.stock(), { tea: 3 });
});

test("refuses what it cannot sell, and keeps its stock", async (context) => {
  const shop = await start(context, (_, response) => response.writeHead(404).end());
  deepStrictEqual(await shop.order('{ "tea": 1 }'), [404, { error: "NotSold", detail: "tea" }]);
  deepStrictEqual(await shop.order('{ "tea": 6 }'), [409, { error: "SoldOut", detail: "tea" }]);
  deepStrictEqual(await shop.order('{ "tea": -1 }'), [400, { error: "BadQuantity", detail: "tea" }]);
  deepStrictEqual(await shop.order('{ "tea": '), [400, { error: "BadOrder" }]);
  deepStrictEqual(await shop.stock(), { tea: 5 });
});

test("a client that leaves cancels the lookup, and its order is rolled back", async (context) => {
  const supplier = new EventEmitter();
  const shop = await start(context, (_, response) => supplier.emit("asked", response));
  const client = new AbortController();
  const order = shop.order('{ "tea": 2 }', client.signal);
  const [lookup] = await once(supplier, "asked");
  deepStrictEqual(await shop.stock(), { tea: 3 });
  client.abort();
  await Promise.all([rejects(order, { name: "AbortError" }), once(lookup, "close")]);
  deepStrictEqual(await shop.stock(), { tea: 5 });
});
