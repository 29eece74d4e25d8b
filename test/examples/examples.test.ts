// Each example is copied out of the checkout, as a user would copy it, and run by its own scripts.
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { preview } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { CHECKOUT, type Workspace, workspace } from "../plugin/workspace.ts";
import { openPage } from "../support/browser.ts";
import { lacks } from "../support/tools.ts";

function copyOf(example: string): Workspace {
  const project = workspace();
  const filter = (path: string): boolean => !["node_modules", "dist", "_build"].includes(basename(path));
  cpSync(join(CHECKOUT, "examples", example), project.root, { recursive: true, filter });
  return project;
}

async function npmRun(project: Workspace, script: string): Promise<string> {
  return (await execa("npm", ["run", "--silent", script], { cwd: project.root, env: { NODE_ENV: "production" } }))
    .stdout;
}

describe("hello", () => {
  const answer = "8 queens have 92 solutions. The first: 4 2 7 3 6 8 5 1";

  test.skipIf(lacks("ocaml"))("runs as JavaScript and as native OCaml", async () => {
    const stdout = `JavaScript:   ${answer}\nNative OCaml: ${answer}`;
    expect(await copyOf("hello").node(["start.mjs"])).toMatchObject({ exitCode: 0, stderr: "", stdout });
  });

  test("runs without OCaml, and says how to get it", async () => {
    const project = copyOf("hello");
    const { exitCode, stdout } = await project.node(["start.mjs"], { PATH: project.root });
    expect([exitCode, ...stdout.split("\n")]).toEqual([
      0,
      `JavaScript:   ${answer}`,
      expect.stringContaining("apt-get install"),
    ]);
  });
});

test("the shopping list runs against files, and its own tests against plain values", async () => {
  const project = copyOf("esbuild-shopping");
  expect((await npmRun(project, "start")).split("\n").map((line) => line.trim())).toEqual([
    "400 g  beef",
    "30 g  butter",
    "270 g  eggs",
    "580 g  milk",
    "100 g  onions",
    "100 g  parmesan",
    "400 g  tomatoes",
  ]);
  expect(await npmRun(project, "test")).toContain("pass 3");
});

test.skipIf(lacks("chromium"))("the pentomino page tiles its boards by backtracking", async () => {
  const project = copyOf("vite-pentominoes");
  await npmRun(project, "build");
  const server = await preview({ root: project.root, configFile: false, preview: { port: 0, host: "127.0.0.1" } });
  onTestFinished(() => server.close());
  const { page, errors } = await openPage();
  await page.goto(server.resolvedUrls?.local[0] ?? "");
  await page.getByLabel("Speed").fill("4");

  async function solution(count: number): Promise<string> {
    await page.locator("#solutions", { hasText: String(count) }).waitFor();
    expect(await page.locator("#status").textContent()).toBe("Solved");
    expect(await page.locator("#board .piece").count()).toBe(12);
    // For each cell of the board, how many pieces cover its centre.
    const covers = await page.evaluate(`(() => {
      const [board, ...pieces] = document.querySelectorAll("#board path");
      const centres = Array.from({ length: 100 }, (_, n) => new DOMPoint((n % 10) + 0.5, Math.floor(n / 10) + 0.5));
      return centres.filter((at) => board.isPointInFill(at)).map((at) => pieces.filter((p) => p.isPointInFill(at)).length);
    })()`);
    expect(covers).toEqual(Array(60).fill(1));
    return page.locator("#board").innerHTML();
  }

  const first = await solution(1);
  expect(await page.locator("#undone").textContent()).toMatch(/^[1-9]/);
  await page.getByRole("button", { name: "Next solution" }).click();
  expect(await solution(2)).not.toBe(first);
  await page.locator("#board-choice").selectOption("8 × 8, with a hole");
  expect(await solution(1)).toContain('viewBox="0 0 8 8"');
  expect(errors).toEqual([]);
});
