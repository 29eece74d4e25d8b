// The built page, served as static files, in Chromium.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { execa } from "execa";
import type { Page } from "playwright-core";
import { build, preview } from "vite";
import { beforeAll, describe, expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { lacks } from "../support/tools.ts";

const root = join(import.meta.dirname, "../../playground");
let address = "";

const linkTo = (draft: object): string =>
  `${address}#program=${deflateSync(JSON.stringify(draft)).toString("base64url")}`;
const textOf = (page: Page, selector: string) => expect.poll(() => page.locator(selector).innerText());
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const showTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

async function type(page: Page, source: string): Promise<void> {
  await page.getByRole("textbox", { name: "Eff source" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

async function run(page: Page, source: string, ending: string): Promise<void> {
  await type(page, source);
  await page.keyboard.press("Control+Enter");
  await textOf(page, "#ending").toContain(ending);
}

describe.skipIf(lacks("chromium"))("the playground", () => {
  beforeAll(async () => {
    await execa(process.execPath, [join(root, "../scripts/setup.mjs"), "--playground"]);
    const outDir = mkdtempSync(join(tmpdir(), "eff-playground-"));
    const config = { root, logLevel: "error", build: { outDir } } as const;
    await build(config);
    const server = await preview({ ...config, base: "/any/path/", preview: { host: "127.0.0.1", port: 0 } });
    address = server.resolvedUrls?.local[0] ?? "";
    return async () => {
      await server.close();
      rmSync(outDir, { recursive: true });
    };
  });

  test("shows a program's output, types, graphs and code, as the switches change", async () => {
    const { page, errors } = await openPage();
    await page.goto(address);
    await textOf(page, "#output").toContain("- : int list = [42; 21; 22; 11]");
    expect(await page.locator("#editor .tok-keyword").first().innerText()).toBe("let");
    await page.getByText("Resumes twice").click();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Home");
    for (let step = 0; step < 5; step++) await page.keyboard.press("ArrowRight");
    await textOf(page, "#at-cursor").toBe("val outcomes : int -> int list");
    await page.locator("#editor .tok-typeName", { hasText: "Flip" }).last().hover();
    await textOf(page, ".hover").toContain("effect Flip");

    await showTab(page, "Types");
    await textOf(page, "#view").toMatch(/val maybe_double : int -\{Flip\}-> int.*compiled away/s);
    await page.keyboard.press("ArrowRight");
    const edges = page.locator("figure path");
    await edges.first().waitFor({ state: "attached" });
    const before = await edges.count();
    await page.getByRole("radio").last().check();
    expect([before > 5, await edges.count()]).toEqual([true, 1]);

    await textOf(page, "#counts").toMatch(/^1 coercion parameter in/);
    await page.getByLabel("Simplify").selectOption("none");
    await textOf(page, "#counts").toMatch(/^\d\d coercion parameters/);
    await page.getByLabel("Simplify").selectOption("all");

    await showTab(page, "CoreEff");
    await textOf(page, "#view").toContain("apply_if");
    await showTab(page, "JavaScript");
    await textOf(page, "#view").toContain("unplugin-eff/runtime/internal");
    await type(page, "effect Ask : int\nlet f () = handle perform Ask + 1 with effect Ask k -> k 41");
    await showTab(page, "OCaml");
    await textOf(page, "#view").toContain("42");
    await page.getByLabel("Optimise").uncheck();
    await textOf(page, "#view").toMatch(/\b41\b/);

    await type(page, 'let é = 1\nlet n = ("é😀", lenght [])');
    await textOf(page, "#view").toContain("Did you mean `length`?");
    expect(await page.locator(".cm-lintRange-error").last().innerText()).toBe("lenght");
    await type(page, "let   x=List.len");
    await page.keyboard.press("Control+Space");
    await page.getByRole("option", { name: /^length/ }).click();
    await press(page, "Format");
    await textOf(page, "#editor .cm-line:first-child").toBe("let x = List.length");
    expect(errors).toEqual([]);
  });

  test("stops a program that never ends, reads input, sleeps, and runs each program on offer", async () => {
    const { page, errors } = await openPage();
    await page.goto(address);
    await run(page, 'let rec spin n = spin n;;\nprint_endline "before"; (spin 0 : unit)', "Running");
    await textOf(page, "#output").toContain("before");
    await press(page, "Stop");
    await textOf(page, "#ending").toBe("Stopped.");
    await run(page, "let rec flood n = print_endline (string_of_int n); flood (n + 1);;\n(flood 0 : unit)", "Running");
    await textOf(page, "#output").toMatch(/^\(Earlier output is left out/);
    await page.keyboard.press("Control+.");
    await textOf(page, "#ending").toBe("Stopped.");

    await page.getByText("Input", { exact: true }).click();
    await page.getByLabel("Lines for the program").fill("wörld");
    await run(page, 'Task.sleep 1; print_endline ("hello " ^ perform Read); hd []', "failed");
    await textOf(page, "#output").toMatch(/^hello wörld\nerror: /);

    const options = await page.locator("#examples option:enabled").count();
    for (let index = 1; index <= options; index++) {
      await page.locator("#examples").selectOption({ index });
      await textOf(page, "#ending").toMatch(/Finished|failed|errors/);
      expect(await page.locator("#ending").innerText(), await page.locator("#output").innerText()).toBe("Finished.");
    }
    expect(errors).toEqual([]);
  });

  test("a link carries a program and its switches, and cannot run JavaScript", async () => {
    const { page, errors } = await openPage();
    const markup = "<img src=x><b id=injected>é</b>";
    await page.goto(address);
    await page.getByLabel("Simplify").selectOption("scc");
    await type(page, `(* ${markup} *)\nlet ( <+> ) a b = print_endline (a ^ b);;\n"${markup}" <+> ""`);
    await press(page, "Share");
    await page.waitForURL(/#program=/);
    const link = page.url();
    await type(page, "let mine = 1");

    await page.goto("about:blank");
    await page.goto(link);
    await textOf(page, "#editor").toContain(markup);
    expect([await page.getByLabel("Simplify").inputValue(), await page.locator("#output").innerText()]).toEqual([
      "scc",
      "",
    ]);
    await press(page, "Run");
    await textOf(page, "#output").toContain(`\n${markup}\n`);
    for (const name of ["Types", "Graphs", "JavaScript"]) {
      await showTab(page, name);
      await textOf(page, "#view").toContain("<+>");
      expect(await page.locator("#injected").count()).toBe(0);
    }

    for (const modifier of ["", "private "]) {
      const source = `${modifier}external root : float -> float = { js = "Math.sqrt" };;\nroot 1764.0`;
      await page.goto(linkTo({ source }));
      await textOf(page, "#editor").toContain(`${modifier}external root`);
      await press(page, "Run");
      await textOf(page, "#ending").toContain("was not run");
      await textOf(page, "#output").toContain("does not run externals");
    }

    for (const bad of [`${link.slice(0, -20)}`, linkTo({ source: " ".repeat(2_000_000) }), linkTo({ source: 1 })]) {
      await page.goto("about:blank");
      await page.goto(bad);
      await textOf(page, "#notice").toContain("damaged or too large");
      await textOf(page, "#editor").toContain("let mine = 1");
    }
    expect(errors).toEqual([]);
  });

  test("fits a phone, follows the colour scheme, and lets Tab pass through", async () => {
    const { page } = await openPage({ width: 340, height: 700 });
    await page.goto(address);
    await showTab(page, "Graphs");
    await page.locator("figure svg").first().waitFor();
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).not.toBe(light);

    await page.getByRole("textbox", { name: "Eff source" }).focus();
    await page.keyboard.press("Tab");
    expect(await page.evaluate("document.activeElement.id")).toBe("tab-Graphs");
  });
});
