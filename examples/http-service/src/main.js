// Starts the service, and a supplier for it to ask: one that takes 300 ms, and fails one request in four.
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "./listen.js";
import { service } from "./service.js";

const prices = new Map(Object.entries({ "/tea": 350, "/jam": 420, "/scone": 180 }));
let requests = 0;

const supplier = await listen(async (request, response) => {
  const price = prices.get(request.url ?? "");
  const status = ++requests % 4 === 0 ? 500 : price === undefined ? 404 : 200;
  await sleep(300);
  response.writeHead(status).end(JSON.stringify(price));
});

const stock = new Map(Object.entries({ tea: 20, jam: 5, scone: 12 }));
const { url } = await listen(
  service({ stock, supplier: supplier.url, patience: 2000 }),
  Number(process.env.PORT ?? 3000),
);
console.log(`Listening on ${url}`);
