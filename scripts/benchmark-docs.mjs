// Turns the saved runs docs/benchmarks/SUITE-TARGET.json into charts, and into the tables between the marks
// `<!-- NAME -->` and `<!-- /NAME -->` in docs/benchmarks.md.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa, execaNode } from "execa";
import { root } from "./sources.mjs";

const TARGETS = ["ocaml", "js"];
const folder = join(root, "docs/benchmarks");
const pagePath = join(root, "docs/benchmarks.md");

function runOf(suite, target) {
  return JSON.parse(readFileSync(join(folder, `${suite}-${target}.json`), "utf8"));
}

function resultsOf(suite, target, group) {
  return runOf(suite, target).results.filter((result) => result.group === group);
}

function show(value) {
  return value.toFixed(value < 9.995 ? 2 : value < 99.95 ? 1 : 0);
}

function mean(factors) {
  const values = factors.flatMap((factor) => factor?.value ?? []);
  const text = show(Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length));
  return values.length < factors.length ? `${text} (of ${values.length})` : text;
}

function table(headings, rows) {
  const rule = headings.map((_, column) => (column === 0 ? "---" : "---:"));
  return [headings, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A column is a heading, a target, and the label of a factor in that target's run. */
function programs(suite, group, columns, { withMean = true } = {}) {
  const factors = columns.map(([, target, label]) =>
    resultsOf(suite, target, group).map((result) => result.factors[label]),
  );
  const cell = (factor) => (factor ? `${show(factor.value)} ±${Math.round(factor.spread * 100)}%` : "");
  const rows = resultsOf(suite, "js", group).map(({ title }, row) => [title, ...factors.map((all) => cell(all[row]))]);
  const last = withMean ? [["**geometric mean**", ...factors.map(mean)]] : [];
  return table(["", ...columns.map(([heading]) => heading)], [...rows, ...last]);
}

function bothTargets(label) {
  return [
    ["OCaml", "ocaml", label],
    ["JavaScript", "js", label],
  ];
}

function summary() {
  const groups = [
    ["Applications", "apps", "apps"],
    ["The community's programs", "handlers", "community"],
    ["The paper's programs", "handlers", "paper"],
    ["Everyday programs", "handlers", "everyday"],
    ["The library", "library", "library"],
  ];
  const rows = groups.map(([title, suite, group]) => [
    `${title} (${resultsOf(suite, "js", group).length})`,
    ...TARGETS.flatMap((target) => {
      const results = resultsOf(suite, target, group);
      const worst = results.reduce((a, b) => (b.factors.effc.value > a.factors.effc.value ? b : a));
      return [mean(results.map(({ factors }) => factors.effc)), `${show(worst.factors.effc.value)}, ${worst.title}`];
    }),
  ]);
  return table(["", "OCaml: mean", "worst", "JavaScript: mean", "worst"], rows);
}

function community() {
  const [ocaml, js] = TARGETS.map((target) => runOf("handlers", target).peer);
  return programs("handlers", "community", [
    ["OCaml", "ocaml", "effc"],
    [ocaml, "ocaml", ocaml],
    ["JavaScript", "js", "effc"],
    [js, "js", js],
  ]);
}

function paper() {
  const levels = ["unsimplified", "simplified"];
  const columns = levels.flatMap((level) =>
    bothTargets(level).map(([heading, ...rest]) => [`${heading}, ${level}`, ...rest]),
  );
  return programs("paper", "paper", columns);
}

function machine() {
  const runs = TARGETS.map((target) => runOf("handlers", target));
  const versions = [...new Set(runs.flatMap((run) => run.versions))];
  return `Measured on ${runs[0].date}: ${runs[0].hardware}.\n${versions.join(", ")}.`;
}

const PARTS = {
  summary,
  machine,
  apps: () => programs("apps", "apps", bothTargets("effc")),
  cliffs: () => programs("apps", "cliffs", bothTargets("with the change"), { withMean: false }),
  community,
  paper,
};

/** Of the community's programs, with only the figures that the run measured. */
async function drawChart(target) {
  const scratch = mkdtempSync(join(tmpdir(), "benchmark-docs-"));
  try {
    const results = resultsOf("handlers", target, "community").map((result) => ({ ...result, published: {} }));
    writeFileSync(join(scratch, "run.json"), JSON.stringify({ ...runOf("handlers", target), results }));
    const flags = ["--from", "run.json", "--svg", join(folder, `community-${target}.svg`)];
    await execaNode(join(root, "dist/effc.js"), ["bench", ...flags], { cwd: scratch });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

let page = readFileSync(pagePath, "utf8");
for (const [name, render] of Object.entries(PARTS)) {
  const opening = `<!-- ${name} -->`;
  const [start, end] = [page.indexOf(opening), page.indexOf(`<!-- /${name} -->`)];
  if (start < 0 || end < start) throw new Error(`docs/benchmarks.md has no marks for ${name}`);
  page = `${page.slice(0, start + opening.length)}\n\n${render()}\n\n${page.slice(end)}`;
}
writeFileSync(pagePath, page);
for (const target of TARGETS) await drawChart(target);
await execa("biome", ["format", "--write", pagePath], { cwd: root, preferLocal: true });
