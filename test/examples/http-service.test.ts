// The service, copied out of the checkout, with the packed package installed by npm.
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { locked, npmInstall, pack } from "../support/packed.ts";

const root = mkdtempSync(join(tmpdir(), "eff-service-"));

beforeAll(async () => {
  const filter = (path: string): boolean => !/(node_modules|package-lock\.json|\.d\.eff\.ts)$/.test(path);
  cpSync(join(import.meta.dirname, "../../examples/http-service"), root, { recursive: true, filter });
  await npmInstall(root, "--save-dev", await pack(root), locked("typescript"), locked("@types/node"));
});
afterAll(() => rmSync(root, { recursive: true, force: true }));

test("passes tsc and its own tests in a fresh copy", async () => {
  expect((await execa("npm", ["test"], { cwd: root })).stdout).toContain("pass 7");
});

test("starts, and answers as its README says", async () => {
  const args = ["--import", "unplugin-eff/register", "src/main.js"];
  const server = execa(process.execPath, args, { cwd: root, env: { PORT: "0" }, reject: false });
  onTestFinished(async () => {
    server.kill();
    await server;
  });
  const [url] = /http:\S+/.exec(String(await once(server.stdout, "data"))) ?? [];
  const order = await fetch(`${url}/orders`, { method: "POST", body: '{ "tea": 2, "jam": 1 }' });
  expect(await order.json()).toEqual({ total: 1120 });
  expect(await (await fetch(`${url}/stock`)).json()).toEqual({ tea: 18, jam: 4, scone: 12 });
});
