import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

const SOURCE = `let apply_if p f x = if p x then f x else x
effect Ask : int
let answering f = handle f () with effect Ask k -> k 1
let two = answering (fun () -> perform Ask + 1)
let ( <&> ) a b = (a, b)
`;

const explain = (args) => effc(temporaryFolder({ "a.eff": SOURCE }), `explain a.eff ${args}`);

test("shows the graphs after each phase, with polarities and what fired", async () => {
  const { status, stdout } = await explain("apply_if");
  expect(status).toBe(0);
  expect(stdout).toContain("type graph: α3- ≤ α5+, α4- ≤ α1+, α4- ≤ α2+, α4- ≤ α5+");
  expect(stdout).toMatch(/bridge in, on types: .*\n +fired: +α1 ↦ α4, α2 ↦ α4/);
  expect(stdout).toContain("type graph: α4± ≤ α5±");
  expect(stdout).not.toContain("answering");
});

test("says of each handler whether it was compiled away, or why not", async () => {
  expect((await explain("answering")).stdout).toMatch(
    /handler at a.eff:3:19 stayed: it calls a function that is not known/,
  );
  expect((await explain("two")).stdout).toMatch(/handler at a.eff:3:19 compiled away: every clause resumes last/);
  expect((await explain("two --no-optimize")).stdout).not.toContain("compiled away");
});

test("explains the library's functions, and suggests a name", async () => {
  expect((await explain("map")).stdout).toContain("map : ('a -{d}-> 'b) -> 'a list -{d}-> 'b list");
  expect(await explain("aply_if")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean apply_if?"),
  });
});

test.skipIf(lacks("chromium"))("draws one self-contained page, in which names stay text", async () => {
  const folder = temporaryFolder({ "a.eff": SOURCE });
  expect(await effc(folder, "explain a.eff --html a.html")).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(folder, "a.html"), "utf8")).not.toMatch(/<script|<link|src=|https?:/);
  const { page, errors } = await openPage();
  await page.goto(pathToFileURL(join(folder, "a.html")).href);
  expect(await page.locator("nav a").allTextContents()).toEqual(["apply_if", "answering", "two", "<&>"]);
  const drawings = page.locator("#d0 .row").first().locator("svg");
  expect(await drawings.evaluateAll((all) => all.map((svg) => svg.querySelectorAll("path").length))).toEqual([4, 2, 1]);
  expect(errors).toEqual([]);
});
