// Runs programs on the interpreter and on a target, and says whether the two agree.

import { spawnSync } from "node:child_process";
import { createContext, Script } from "node:vm";
import { state } from "../../runtime-js/machine.ts";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";
import { prepareJs } from "../../src/driver/emit-js.ts";
import { emitOcamlModules } from "../../src/driver/emit-ocaml.ts";
import { prepareInterpreter } from "../../src/driver/interpret.ts";
import type { Outcome as Compiled, Runnable } from "../../src/driver/link.ts";
import type { Program } from "../../src/driver/program.ts";
import type { OcamlModule } from "../../src/emit/ocaml/index.ts";
import { nth } from "../../src/invariant.ts";
import type { Settings, Target } from "../../src/options.ts";
import { linkApart } from "../support/apart.ts";
import { buildBatch, OcamlComplaint } from "../support/ocaml-batch.ts";
import { type Outcome, runHere } from "../support/programs.ts";
import { compilerFor } from "./compilers.ts";

export interface Trial {
  readonly sources: Readonly<Record<string, string>>;
  readonly settings: Partial<Settings>;
}

export interface Failure {
  /** `refused` is an ordinary compile error, and `unbuilt` is an error or warning from OCaml. */
  readonly kind: "refused" | "compiler fault" | "unbuilt" | "crashed" | "different";
  readonly detail: string;
  /** What the interpreter gave, if it came to that. */
  readonly expected: Outcome | null;
}

type Verdict =
  | Failure
  /** `stopped` says that both ended in the same run-time error. */
  | { readonly kind: "agreed"; readonly stopped: boolean }
  | { readonly kind: "too long" | "overflowed" };

export function isFailure(verdict: Verdict): verdict is Failure {
  return "detail" in verdict;
}

/** Resumptions inside loops can make a program that ends, but not soon. */
const ORACLE_STEPS = 1_000_000;
/** In milliseconds. One step can take long, on a string or a list that has kept doubling. */
const ORACLE_LIMIT = 1_000;
const TARGET_LIMIT = 30_000;
const OUTPUT_LIMIT = 1_000_000;
const SCANT_FUEL = [0, 40, 300];

const sandbox = createContext({});
const call = new Script("task()");

/** Throws when the time is up. */
function within<T>(timeout: number, task: () => T): T {
  sandbox.task = task;
  return call.runInContext(sandbox, { timeout });
}

function crashed(error: unknown, expected: Outcome | null): Failure {
  return { kind: "crashed", detail: error instanceof Error ? String(error.stack) : String(error), expected };
}

function rejection({ diagnostics }: Compiled, expected: Outcome | null): Failure {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const kind = errors.every(({ code }) => code === "compiler-fault") ? "compiler fault" : "refused";
  return { kind, detail: errors.map((error) => renderDiagnostic(error)).join("\n"), expected };
}

function compare(expected: Outcome, actual: Outcome): Verdict {
  if (actual.stdout === expected.stdout && actual.stderr === expected.stderr && actual.status === expected.status) {
    return { kind: "agreed", stopped: expected.status !== 0 };
  }
  if (actual.stderr.includes("integer overflow") && expected.stdout.startsWith(actual.stdout))
    return { kind: "overflowed" };
  return { kind: "different", detail: `exit ${actual.status} after\n${actual.stdout}${actual.stderr}`, expected };
}

/** Checks a program and interprets it; then, if there is a result to compare with, goes on to `next`. */
function withOracle<T>({ sources, settings }: Trial, next: (program: Program, expected: Outcome) => T): T | Verdict {
  let expected: Outcome | null = null;
  try {
    const program = within(TARGET_LIMIT, () =>
      compilerFor(sources, settings).check(["main.eff"], { transcript: true }),
    );
    if (!program.ok) return rejection(program, null);
    const oracle = interpreted(program);
    if (!oracle || oracle.stdout.length > OUTPUT_LIMIT) return { kind: "too long" };
    expected = oracle;
    return within(TARGET_LIMIT, () => next(program, oracle));
  } catch (error) {
    return crashed(error, expected);
  }
}

function interpreted(program: Program): Outcome | null {
  const oracle = prepareInterpreter(program);
  let steps = 0;
  const onStep = (): void => {
    if (++steps > ORACLE_STEPS) throw new Error("too many steps");
  };
  const counted: Runnable = { ...oracle, run: (host) => oracle.run({ ...host, onStep }) };
  try {
    const outcome = within(ORACLE_LIMIT, () => runHere(counted, ""));
    // An external may have caught the error.
    return steps > ORACLE_STEPS ? null : outcome;
  } catch (error) {
    if (steps > ORACLE_STEPS || /timed out|Invalid string length/.test(String(error))) return null;
    throw error;
  }
}

function asThePluginDoes(program: Program, { sources, settings }: Trial, expected: Outcome): Verdict {
  const runnable = linkApart(compilerFor(sources, settings), program);
  const verdict = runnable.ok ? compare(expected, runHere(runnable, "")) : rejection(runnable, expected);
  return isFailure(verdict) ? { ...verdict, detail: `with each file compiled apart, ${verdict.detail}` } : verdict;
}

function onJavaScript(program: Program, expected: Outcome, trial: Trial): Verdict {
  const runnable = prepareJs(program);
  if (!runnable.ok) return rejection(runnable, expected);
  const verdict = compare(expected, runHere(runnable, ""));
  if (verdict.kind !== "agreed") return verdict;
  const apart = program.modules.length > 1 ? asThePluginDoes(program, trial, expected) : verdict;
  if (isFailure(apart)) return apart;
  // Small programs never fill the stack, so they run again with so little that the runtime keeps moving it to the heap.
  const { fuel } = state;
  state.fuel = nth(SCANT_FUEL, expected.stdout.length % SCANT_FUEL.length);
  try {
    const again = compare(expected, runHere(runnable, ""));
    return isFailure(again) ? { ...again, detail: `with little fuel, ${again.detail}` } : again;
  } finally {
    state.fuel = fuel;
  }
}

interface Native {
  readonly kind: "native";
  readonly modules: readonly OcamlModule[];
  readonly expected: Outcome;
}

function toOcaml(program: Program, expected: Outcome): Native | Verdict {
  const emitted = emitOcamlModules(program);
  return emitted.ok ? { kind: "native", modules: emitted.modules, expected } : rejection(emitted, expected);
}

/** Gives the executable. The usual register allocator takes far longer on the wide functions of unsimplified code. */
async function build(programs: readonly Native[], folder: string): Promise<string | OcamlComplaint> {
  try {
    return await buildBatch(
      programs.map(({ modules }) => modules),
      folder,
      ["-linscan"],
    );
  } catch (error) {
    if (error instanceof OcamlComplaint) return error;
    throw error;
  }
}

/** One build serves them all. When it fails, halving finds the programs at fault. */
async function runNative(programs: readonly Native[], folder: string): Promise<Verdict[]> {
  const [first] = programs;
  if (!first) return [];
  const built = await build(programs, folder);
  if (typeof built === "string") {
    return programs.map(({ expected }, index) => {
      const options = { encoding: "utf8", timeout: TARGET_LIMIT, maxBuffer: 8 * OUTPUT_LIMIT, input: "" } as const;
      const { status, stdout, stderr } = spawnSync(built, [String(index)], options);
      return compare(expected, { status: status ?? -1, stdout, stderr });
    });
  }
  if (programs.length === 1) return [{ kind: "unbuilt", detail: built.message, expected: first.expected }];
  const half = programs.length >> 1;
  return [...(await runNative(programs.slice(0, half), folder)), ...(await runNative(programs.slice(half), folder))];
}

/** `folder` is where OCaml programs are built. */
export async function judge(trials: readonly Trial[], target: Target, folder: string): Promise<Verdict[]> {
  if (target === "js")
    return trials.map((trial) => withOracle(trial, (program, expected) => onJavaScript(program, expected, trial)));
  const compiled = trials.map((trial) => withOracle(trial, toOcaml));
  const verdicts = await runNative(
    compiled.filter((each) => each.kind === "native"),
    folder,
  );
  return compiled.flatMap((each) => (each.kind === "native" ? verdicts.splice(0, 1) : each));
}
