// `npm run fuzz`: shares batches out among worker threads, which run this same file.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Target } from "../../src/options.ts";
import {
  add,
  type Batch,
  describeFinding,
  type Finding,
  type Report,
  runBatch,
  shrink,
  signatureOf,
} from "./campaign.ts";
import { FEATURES } from "./generate/features.ts";

const OPTIONS = {
  js: { type: "string", default: "100000" },
  ocaml: { type: "string", default: "10000" },
  seed: { type: "string", default: String(Date.now() % 1_000_000) },
  workers: { type: "string", default: String(availableParallelism()) },
  size: { type: "string", default: "24" },
  shrink: { type: "string", default: "60" },
  out: { type: "string", default: "fixtures/regressions" },
  // The script that bundles this file acts on it.
  lowered: { type: "boolean", default: false },
  "every-setting": { type: "boolean", default: false },
} as const;

const RUNS_PER_BATCH = 100;
const MAX_SHRUNK = 3;

function whole(flag: string, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  console.error(`--${flag} takes a whole number, not "${text}".`);
  process.exit(2);
}

function plan(target: Target, total: number, seed: number, shared: Pick<Batch, "size" | "everySetting">): Batch[] {
  const each = shared.everySetting ? RUNS_PER_BATCH / 10 : RUNS_PER_BATCH;
  return Array.from({ length: Math.ceil(total / each) }, (_, index) => ({
    ...shared,
    target,
    seed: createHash("sha256").update(`${seed} ${target} ${index}`).digest().readInt32BE(),
    count: Math.min(each, total - index * each),
  }));
}

async function runAll(
  batches: Batch[],
  workers: number,
  folder: string,
  done: (batch: Batch, report: Report) => void,
): Promise<void> {
  const work = async (index: number): Promise<void> => {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: join(folder, String(index)),
      resourceLimits: { maxYoungGenerationSizeMb: 128 },
    });
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      worker.postMessage(batch);
      done(batch, (await once(worker, "message"))[0]);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: Math.max(1, workers) }, (_, index) => work(index)));
}

/** Writes a fixture: the program, and what the interpreter made of it. */
function save({ sources, expected }: Finding, out: string): string {
  const name = `found_${createHash("sha256").update(JSON.stringify(sources)).digest("hex").slice(0, 8)}`;
  const rename = (text: string): string =>
    text.replaceAll("main.", `${name}.`).replaceAll("used.eff", `${name}/used.eff`);
  const files = Object.entries({ ...sources, "main.out": expected?.stdout ?? "", "main.err": expected?.stderr ?? "" });
  for (const [file, text] of files.filter(([, contents]) => contents !== "")) {
    const path = join(out, rename(file));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, rename(text));
  }
  return join(out, `${name}.eff`);
}

/** Shrinks and saves the shortest few of each kind. */
async function present(findings: readonly Finding[], folder: string, seconds: number, out: string): Promise<void> {
  const seen: Record<string, number> = {};
  const length = ({ sources }: Finding): number => Object.values(sources).join("").length;
  for (const finding of findings.toSorted((left, right) => length(left) - length(right))) {
    const signature = `${finding.target}, ${signatureOf(finding)}`;
    add(seen, signature);
    if ((seen[signature] ?? 0) > (finding.kind === "different" ? MAX_SHRUNK : 1)) continue;
    // Shrinking makes ill-typed programs of its own, so it cannot tell them from one that was wrongly refused.
    const smallest = finding.kind === "refused" ? finding : await shrink(finding, folder, seconds * 1000);
    console.log(`\n== ${save(smallest, out)}: ${describeFinding(smallest)}`);
  }
  for (const [signature, count] of Object.entries(seen)) console.log(`${String(count).padStart(7)}  ${signature}`);
}

async function main(folder: string): Promise<void> {
  const { values } = parseArgs({ options: OPTIONS });
  const seed = whole("seed", values.seed);
  const shared = { size: whole("size", values.size), everySetting: values["every-setting"] };
  const batches = (["ocaml", "js"] as const).flatMap((target) =>
    plan(target, whole(target, values[target]), seed, shared),
  );
  const total: Report = { endings: {}, features: {}, findings: [] };
  const start = Date.now();
  let programs = 0;
  console.log(`Seed ${seed}.`);
  await runAll(batches, whole("workers", values.workers), folder, ({ target, count }, report) => {
    programs += count;
    for (const [ending, runs] of Object.entries(report.endings)) add(total.endings, `${target}: ${ending}`, runs);
    for (const [feature, times] of Object.entries(report.features)) add(total.features, feature, times);
    total.findings.push(...report.findings);
    if (programs % 2000 < count) console.error(`${programs} programs, ${total.findings.length} failures`);
  });
  console.log("\n| Feature | Programs |\n| --- | ---: |");
  for (const feature of FEATURES)
    console.log(`| ${feature} | ${((100 * (total.features[feature] ?? 0)) / Math.max(1, programs)).toFixed(1)}% |`);
  console.log("\n| Ending | Runs |\n| --- | ---: |");
  for (const [ending, runs] of Object.entries(total.endings).sort()) console.log(`| ${ending} | ${runs} |`);
  console.log(
    `\n${programs} programs in ${Math.round((Date.now() - start) / 1000)} s: ${total.findings.length} failures.`,
  );
  await present(total.findings, join(folder, "0"), whole("shrink", values.shrink), values.out);
  process.exitCode = total.findings.length > 0 ? 1 : 0;
}

if (parentPort) {
  const port = parentPort;
  port.on("message", async (batch: Batch) => port.postMessage(await runBatch(batch, workerData)));
} else {
  const folder = mkdtempSync(join(tmpdir(), "eff-fuzz-"));
  await main(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
