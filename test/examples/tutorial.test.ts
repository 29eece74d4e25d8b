// Follows the tutorial in an empty folder, with only what the page itself shows.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { CHECKOUT, type Workspace, workspace } from "../plugin/workspace.ts";
import { openPage } from "../support/browser.ts";
import { call, effc } from "../support/effc.ts";
import { writeFiles } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

const PAGE = readFileSync(join(CHECKOUT, "docs/tutorial.md"), "utf8");

const FILES = Object.fromEntries(
  Array.from(PAGE.matchAll(/^\[`(\S+)`\]\(\S+\):\n\n```\w+\n(.*?)^```/gms), ([, path = "", text = ""]) => [path, text]),
);

const COMMANDS = Array.from(PAGE.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm), ([, line = "", stdout = ""]) => ({
  line,
  stdout,
}));

function bakery(): Workspace {
  const project = workspace();
  writeFiles(project.root, FILES);
  return project;
}

async function follow(commands: typeof COMMANDS): Promise<void> {
  expect(commands.length).toBeGreaterThan(1);
  const { root } = bakery();
  for (const { line, stdout } of commands) {
    const [command = "", ...args] = line.split(" ");
    const outcome = await (command === "npx" ? effc(root, args.slice(1)) : call(root, command, args));
    expect(outcome, line).toMatchObject({ status: 0, stdout });
    expect(outcome.stderr, line).not.toMatch(/warning|error/i);
  }
}

test("the files on the page are those of examples/tutorial", () => {
  expect(Object.keys(FILES)).toContain("src/order.eff");
  for (const [path, text] of Object.entries(FILES))
    expect(text, path).toBe(readFileSync(join(CHECKOUT, "examples/tutorial", path), "utf8"));
});

test("the commands print what the page says", () => follow(COMMANDS.filter(({ line }) => !line.includes("ocaml"))));

test.skipIf(lacks("ocaml"))("the OCaml caller does too", () =>
  follow(COMMANDS.filter(({ line }) => line.includes("ocaml"))),
);

test.skipIf(lacks("chromium"))("the web page prices an order, and tsc checks its provider", async () => {
  const { root } = bakery();
  const tool = execa({ cwd: root, preferLocal: true, env: { NODE_ENV: "production" } });
  await tool("vite", ["build"]);
  await tool("tsc");
  const server = await preview({ root, configFile: false, preview: { port: 0, host: "127.0.0.1" } });
  onTestFinished(() => server.close());
  const { page, errors } = await openPage();
  await page.goto(server.resolvedUrls?.local[0] ?? "");
  for (const [order, answer] of [
    ["2 bun, 1 loaf", "That is €5.30."],
    ["2 <b>éclair</b>", "We have no <b>éclair</b>."],
  ] as const) {
    await page.getByLabel("Your order").fill(order);
    await expect.poll(() => page.locator("output").textContent()).toBe(answer);
  }
  expect(errors).toEqual([]);
  writeFiles(root, { "src/main.ts": FILES["src/main.ts"]?.replace(/ {2}async Price.*?\n {2}},\n/s, "") ?? "" });
  await expect(tool("tsc")).rejects.toThrow("Price");
});
