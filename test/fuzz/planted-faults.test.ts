// Shows that generated programs can fail: each test patches one line in a bundled copy of the compiler.
import type { Plugin } from "rolldown";
import { expect, test } from "vitest";
import { withBundle } from "../../scripts/bundle-tests.mjs";
import type { Target } from "../../src/options.ts";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";
import type * as sound from "./campaign.ts";
import { type Failure, isFailure, judge } from "./judge.ts";

interface Fault {
  readonly name: string;
  readonly file: string;
  readonly right: string;
  readonly wrong: string;
  readonly target: Target;
  readonly shows: Failure["kind"];
}

const FAULTS: readonly Fault[] = [
  {
    name: "a phase empties dirt that a negative parameter flows into",
    file: "src/simplify/empty-dirt.ts",
    right: "reached.add(to)",
    wrong: "void to",
    target: "js",
    shows: "compiler fault",
  },
  {
    name: "a rewrite drops calls that have effects",
    file: "src/optimize/analysis/totality.ts",
    right: "knowledge.environment.facts(callee.name).total",
    wrong: "true",
    target: "js",
    shows: "different",
  },
  {
    name: "the JavaScript printer drops the `=` of `<=`",
    file: "src/emit/js/comparisons.ts",
    right: "binary(a, primitive, b, LEVEL.order)",
    wrong: "binary(a, primitive.charAt(0), b, LEVEL.order)",
    target: "js",
    shows: "different",
  },
  {
    name: "the OCaml printer swaps the sides of `^`",
    file: "src/emit/ocaml/primitives.ts",
    right: '"^": "Eff_primitive.concat"',
    wrong: '"^": "(Fun.flip Eff_primitive.concat)"',
    target: "ocaml",
    shows: "different",
  },
];

function planting({ file, right, wrong }: Fault): Plugin {
  return {
    name: "plant",
    transform(source, id) {
      if (!id.replaceAll("\\", "/").endsWith(file)) return null;
      if (!source.includes(right)) throw new Error(`${file} has changed: choose another line to patch`);
      return source.replace(right, wrong);
    },
  };
}

async function firstFinding(faulty: typeof sound, { target, shows }: Fault, folder: string): Promise<sound.Finding> {
  for (let seed = 0; seed < 50; seed++) {
    const { findings } = await faulty.runBatch({ target, seed, count: 8 }, folder);
    const finding = findings.find(({ kind }) => kind === shows);
    if (finding) return finding;
  }
  throw new Error("no program showed the fault");
}

function size({ sources }: sound.Finding): number {
  return Object.values(sources).join("").length;
}

for (const fault of FAULTS) {
  test.skipIf(fault.target === "ocaml" && lacks("ocaml"))(`it is noticed when ${fault.name}`, async () => {
    const folder = temporaryFolder();
    await withBundle("./test/fuzz/campaign.ts", [planting(fault)], async (url: string) => {
      const faulty: typeof sound = await import(url);
      let finding = await firstFinding(faulty, fault, folder);
      if (fault.file.includes("optimize")) {
        const whole = finding;
        finding = await faulty.shrink(whole, folder, Infinity);
        expect(size(finding)).toBeLessThan(size(whole) / 2);
      }
      expect((await judge([finding], fault.target, folder)).filter(isFailure)).toEqual([]);
    });
  });
}
