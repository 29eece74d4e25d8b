import { describe, expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { app, GREETING, installed, NODE, sources, textAt, wordFile } from "./app.ts";

/** A page shows the greeting twice: from the server in `p`, and from the browser in `b`. */
async function expectGreetings(url: string): Promise<void> {
  await expect.poll(() => textAt(url)).toContain(GREETING);
  const { page, errors } = await openPage();
  await page.goto(url);
  expect([
    await page.locator("main p").textContent(),
    await page.locator("main b:not(:empty)").textContent(),
    errors,
  ]).toEqual([GREETING, GREETING, []]);
}

describe("Next.js, with Turbopack", () => {
  const files = {
    ...sources("app"),
    "next.config.js": `export default {
      experimental: { agentUpgrade: false }, // It would ask the npm registry about advisories.
      turbopack: { rules: { "*.eff": { loaders: ["unplugin-eff/loader"], type: "ecmascript" } } },
    };`,
    "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
    "app/page.js": `import { greeting } from "./greeting.js";
      import Client from "./client.js";
      export default () => <main><p>{greeting([1, 2])}</p><Client /></main>;`,
    "app/client.js": `"use client";
      import { useEffect, useState } from "react";
      import { greeting } from "./greeting.js";
      export default function Client() {
        const [text, setText] = useState("");
        useEffect(() => setText(greeting([1, 2])), []);
        return <b>{text}</b>;
      }`,
  };
  const start = (command: string) => (port: string) => [installed("next"), command, "-H", "127.0.0.1", "-p", port];

  test("builds a site that runs on the server and in the browser", async () => {
    const project = app(files);
    expect(await project.run(NODE, installed("next"), "build")).toMatchObject({ exitCode: 0 });
    await expectGreetings(await project.serve(NODE, start("start")));
  });

  // With no browser, because Next.js asks the npm registry for its latest version when one connects.
  test("the development server follows used files, maps errors to their lines and shows diagnostics", async () => {
    const project = app({
      ...files,
      "app/text/route.js":
        'import { greeting } from "../greeting.js"; export const GET = () => new Response(greeting([1, 2]));',
      "app/where/route.js": `import { findSourceMap } from "node:module";
        import { greeting } from "../greeting.js";
        export function GET() {
          try { greeting([]); } catch ({ stack }) {
            const places = [...stack.matchAll(/\\(?(\\/[^()\\n]+):(\\d+):(\\d+)\\)?$/gm)].map(([, file, line, column]) =>
              findSourceMap(file)?.findOrigin(Number(line), Number(column)));
            return new Response(places.map((place) => place?.fileName + ":" + place?.lineNumber).join("\\n"));
          }
        }`,
    });
    const url = await project.serve(NODE, start("dev"));
    await expect.poll(() => textAt(`${url}/text`)).toBe(GREETING);
    expect(await textAt(`${url}/where`)).toMatch(/word\.eff:3$/m);
    project.write({ "app/word.eff": wordFile("bye") });
    await expect.poll(() => textAt(`${url}/text`)).toBe("bye42");
    project.write({ "app/word.eff": "let word = lenght []" });
    await expect.poll(() => textAt(`${url}/text`)).toContain("word.eff:1:12");
  });
});

describe("Astro, with its own Vite 6", () => {
  const files = {
    ...sources("src"),
    "astro.config.js": `import eff from "unplugin-eff/vite";
      export default { devToolbar: { enabled: false }, vite: { plugins: [eff()] } };`,
    "src/pages/index.astro": `---
import { greeting } from "../greeting.js";
---
<meta charset="utf-8" />
<main><p>{greeting([1, 2])}</p><b></b></main>
<script>
  import { greeting } from "../greeting.js";
  document.querySelector("b").textContent = greeting([1, 2]);
</script>`,
  };
  const start = (command: string) => (port: string) => [
    installed("astro"),
    command,
    "--host",
    "127.0.0.1",
    "--port",
    port,
  ];

  test("builds a site that runs on the server and in the browser", async () => {
    const project = app(files);
    expect(await project.run(NODE, installed("astro"), "build")).toMatchObject({ exitCode: 0 });
    await expectGreetings(await project.serve(NODE, start("preview")));
  });

  test("the development server runs it too, and follows used files", async () => {
    const project = app(files);
    const url = await project.serve(NODE, start("dev"));
    await expectGreetings(url);
    project.write({ "src/word.eff": wordFile("bye") });
    await expect.poll(() => textAt(url)).toContain("bye42");
  });
});
