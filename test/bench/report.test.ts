import { describe, expect, test } from "vitest";
import { goalsOf, limitOf } from "../../src/bench/goals.ts";
import { timingOf } from "../../src/bench/measure.ts";
import { suiteCases } from "../../src/bench/plan.ts";
import { renderHtml, renderJson, renderMarkdown, renderText } from "../../src/bench/render.ts";
import { REPORT_FORMAT, type Report, type Result, type Role } from "../../src/bench/report.ts";
import type { Target } from "../../src/options.ts";
import { openPage } from "../support/browser.ts";
import { lacks } from "../support/tools.ts";

/** A report of invented times, the same in both of its rounds. */
function invented(suite: "paper" | "handlers", target: Target, time: (name: string, role: Role) => number): Report {
  const results = suiteCases({ suite, target, size: "full", filter: null }).map(({ subject, variants }): Result => {
    const timings = variants.map(({ role }) => {
      const sample = { nanoseconds: time(subject.name, role) * 1e6, minorWords: 1234, r2: 0.99 };
      return [role, timingOf([sample, sample])];
    });
    return { ...subject, timings: Object.fromEntries(timings) };
  });
  const run = { size: "full", filter: null, rounds: 2, date: "2000-01-01", peer: null, notes: [] } as const;
  return { format: REPORT_FORMAT, suite, target, ...run, engine: "none", versions: [], hardware: "<b>|</b>", results };
}

const TIMES: Readonly<Partial<Record<Role, number>>> = {
  unsimplified: 40,
  simplified: 3,
  monomorphic: 2,
  peer: 20,
  peerDirect: 4,
};
const usual = (_name: string, role: Role): number => TIMES[role] ?? 1;

describe("tables", () => {
  test("put the factors over the twin beside the paper's", () => {
    const text = renderText(invented("paper", "ocaml", usual));
    expect(text).toMatch(/stateful counter +20\.0 ±0% +2\.48 +1\.50 ±0% +1\.21\n/);
    expect(text).toMatch(/geometric mean +20\.0 +9\.77 +1\.50 +1\.00\n/);
    expect(text).toMatch(/stateful counter +4000000 +40\.0 ms +3\.00 ms +2\.00 ms +1\.00 ms +0\.990\n/);
    expect(text).toMatch(/stateful counter( +1,234){4}\n/);
  });

  test("divide OCaml 5's time by its own compiler's direct code, and say how many programs a mean covers", () => {
    const text = renderText(invented("handlers", "ocaml", usual));
    expect(text).toMatch(/countdown +3\.00 ±0% +5\.00 ±0% +28 +0\.9\n/);
    expect(text).toMatch(/geometric mean +3\.00 +5\.00 \(of 7\) +6\.99 +6\.29\n/);
  });

  test("keep text as text in Markdown", () => {
    expect(renderMarkdown(invented("paper", "js", usual))).toContain("- Hardware: \\<b>\\|\\</b>\n");
  });
});

describe("goals", () => {
  test("a community program's limit is the better peer's factor, but never below a floor", () => {
    const limits = (target: Target) =>
      invented("handlers", target, usual).results.flatMap((result) => limitOf(result, target) ?? []);
    expect(limits("ocaml")).toEqual([1.2, 1.2, 1.7, 17, 3.3, 8.5, 1.6, 18, 5.3, 3.5, 12]);
    expect(limits("js")).toEqual([8.2, 1.5, 2.6, 1.5, 12, 1.5, 6, 48, 43, 91, 1.5]);
  });

  test("each covers its own programs", () => {
    const slow = ["scheduler", "countdown"];
    const report = invented("handlers", "ocaml", (name, role) =>
      role === "simplified" && slow.includes(name) ? 6 : 1,
    );
    expect(goalsOf(report).map(({ programs, measured, met }) => [programs, measured.toFixed(2), met])).toEqual([
      [11, "1.18", true],
      [11, "5.00", false],
      [19, "1.00", true],
      [3, "1.00", true],
    ]);
  });
});

test("JSON holds the factors, and all that is needed to render the run again", () => {
  const report = invented("handlers", "js", usual);
  const saved = JSON.parse(renderJson(report));
  expect(saved.results[10].factors).toEqual({ effc: { value: 3, spread: 0 }, Effekt: { value: 20, spread: 0 } });
  expect(renderHtml(saved)).toBe(renderHtml(report));
});

test.skipIf(lacks("chromium"))("the page fetches nothing, and its chart stays inside its frame", async () => {
  const { page } = await openPage();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.setContent(renderHtml(invented("paper", "ocaml", usual)));
  const strays = await page.evaluate(`(() => {
    const frame = document.querySelector("svg").getBoundingClientRect();
    return [...document.querySelectorAll("svg > :not(title)")].filter((part) => {
      const box = part.getBoundingClientRect();
      return box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
    }).map((part) => part.outerHTML);
  })()`);
  expect(strays).toEqual([]);
  expect(await page.locator("circle", { hasText: "simplified: 1.50" }).count()).toBe(10);
  expect(await page.getByText("Hardware: <b>|</b>").count()).toBe(1);
  expect(requests).toEqual([]);
});
