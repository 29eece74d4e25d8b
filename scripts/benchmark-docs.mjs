// Renders each saved run docs/benchmarks/NAME.json as a chart beside it, and as tables between the marks
// `<!-- NAME -->` and `<!-- /NAME -->` in docs/benchmarks.md.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { execaNode } from "execa";

const root = resolve(import.meta.dirname, "..");
const runs = join(root, "docs/benchmarks");
const pagePath = join(root, "docs/benchmarks.md");
const scratch = mkdtempSync(join(tmpdir(), "benchmark-docs-"));

async function render(name) {
  const tables = join(scratch, "tables.md");
  const outputs = ["--markdown", tables, "--svg", `${name}.svg`];
  await execaNode(join(root, "dist/effc.js"), ["bench", "--from", `${name}.json`, ...outputs], { cwd: runs });
  return `![Slowdown factors, as in the tables below](benchmarks/${name}.svg)\n\n${readFileSync(tables, "utf8")}`;
}

try {
  let page = readFileSync(pagePath, "utf8");
  for (const file of readdirSync(runs).filter((each) => each.endsWith(".json"))) {
    const name = basename(file, ".json");
    const opening = `<!-- ${name} -->`;
    const [start, end] = [page.indexOf(opening), page.indexOf(`<!-- /${name} -->`)];
    if (start < 0 || end < start) throw new Error(`docs/benchmarks.md has no marks for ${file}`);
    page = `${page.slice(0, start + opening.length)}\n\n${await render(name)}\n${page.slice(end)}`;
  }
  writeFileSync(pagePath, page);
} finally {
  rmSync(scratch, { recursive: true });
}
