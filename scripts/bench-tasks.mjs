// `npm run bench:tasks`: promises, tasks and records at the border, beside direct JavaScript and the `effect` package.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import effect from "effect/package.json" with { type: "json" };
import { execaNode } from "execa";
import { MEMORY, TIME } from "../fixtures/benchmarks/tasks/cases.mjs";
import { root } from "./sources.mjs";

const VARIANTS = ["eff", "direct", "effect"];
const folder = join(root, "fixtures/benchmarks/tasks");
const { rounds, seconds, filter } = parseArgs({
  options: {
    rounds: { type: "string", default: "5" },
    seconds: { type: "string", default: "0.5" },
    filter: { type: "string", default: "" },
  },
}).values;
if (!(rounds >= 1 && seconds > 0)) throw new Error("--rounds and --seconds take positive numbers");
const built = mkdtempSync(join(tmpdir(), "eff-bench-tasks-"));

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (cells) => console.log(`| ${cells.join(" | ")} |`);

/** Each sample has a fresh process, and the variants take turns. */
async function figures(kind, index, without) {
  const samples = new Map(VARIANTS.filter((variant) => variant !== without).map((variant) => [variant, []]));
  for (let round = 0; round < (kind === "time" ? rounds : 1); round++) {
    for (const [variant, values] of samples) {
      const args = [kind, String(index), variant, built, seconds];
      const { stdout } = await execaNode(join(folder, "sample.mjs"), args, { nodeOptions: ["--expose-gc"] });
      values.push(Number(stdout));
    }
  }
  return VARIANTS.map((variant) => median(samples.get(variant) ?? []));
}

async function table(heading, kind, cases) {
  if (!cases.some(({ title }) => title.includes(filter))) return;
  row([heading, "Eff", "direct", "`effect`", "Eff / direct", "Eff / `effect`"]);
  row(["---", ...Array(5).fill("---:")]);
  for (const [index, { title, without }] of cases.entries()) {
    if (!title.includes(filter)) continue;
    const [ours, ...others] = await figures(kind, index, without);
    const amounts = [ours, ...others].map((figure) => figure?.toFixed(figure < 100 ? 1 : 0) ?? "");
    row([title, ...amounts, ...others.map((figure) => (figure ? (ours / figure).toFixed(2) : ""))]);
  }
  console.log();
}

try {
  await execaNode(join(root, "dist/effc.js"), ["build", join(folder, "tasks.eff"), "--out", built]);
  await table("Processor time, in ns for each", "time", TIME);
  await table("Memory, in bytes for each waiting task", "memory", MEMORY);
  console.log(`Node ${process.versions.node}, effect ${effect.version}, ${cpus()[0]?.model.trim()}`);
} finally {
  rmSync(built, { recursive: true });
}
