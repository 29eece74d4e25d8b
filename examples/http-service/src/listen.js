import { once } from "node:events";
import { createServer } from "node:http";

/**
 * Serves on the loopback address. The port 0 is any free one.
 * @param {import("node:http").RequestListener} listener
 */
export async function listen(listener, port = 0) {
  const server = createServer(listener).listen(port, "127.0.0.1");
  await once(server, "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}`, close: () => server.close().closeAllConnections() };
}
