// Which programs a run times, on which inputs, and for how long.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../driver/errors.ts";
import type { Settings, Target } from "../options.ts";
import { type Benchmark, benchmarkFolder, type Group, loadCatalogue, type Size } from "./catalogue.ts";
import type { Role, Subject, Suite } from "./report.ts";

export interface EffVariant {
  readonly kind: "eff";
  readonly role: Role;
  readonly file: string;
  readonly settings: Partial<Settings>;
  /** The user's function and what it is applied to. Null for our programs, whose `run` is `int -> int`. */
  readonly call: { readonly entry: string; readonly takes: "int" | "unit" } | null;
}

/** A file in the target's language, or the peer's, that defines `run`. */
interface ForeignVariant {
  readonly kind: "direct" | "peer";
  readonly role: Role;
  readonly file: string;
}

type Variant = EffVariant | ForeignVariant;

export interface Case {
  readonly subject: Subject;
  /** Null when it is not known, and the variants need only agree. */
  readonly answer: string | null;
  readonly variants: readonly Variant[];
}

/** One variant of one case. `id` can name a folder and an OCaml module. */
export interface Job {
  readonly id: string;
  readonly variant: Variant;
}

export function jobId(subject: Subject, role: Role): string {
  return `${subject.name}_${role.toLowerCase()}`;
}

export function jobsOf(cases: readonly Case[]): readonly Job[] {
  return cases.flatMap(({ subject, variants }) =>
    variants.map((variant) => ({ id: jobId(subject, variant.role), variant })),
  );
}

interface Selection {
  readonly suite: Exclude<Suite, "file" | "apps">;
  readonly target: Target;
  readonly size: Size;
  readonly filter: string | null;
}

const GROUPS: Readonly<Record<Selection["suite"], readonly Group[]>> = {
  paper: ["paper"],
  handlers: ["paper", "community", "everyday"],
  library: ["library"],
};

type Named = Pick<Benchmark, "name" | "title" | "group">;

export function filtered<T extends Named>(all: readonly T[], suite: Suite, filter: string | null): T[] {
  const chosen = all.filter((each) => matches(each, filter));
  if (chosen.length > 0) return chosen;
  const names = all.map(({ name }) => name).join(", ");
  throw new UsageError(`--filter ${filter} matches nothing in the ${suite} suite: ${names}.`);
}

export function suiteCases(selection: Selection): readonly Case[] {
  const suite = loadCatalogue().filter(({ group }) => GROUPS[selection.suite].includes(group));
  const chosen = filtered(suite, selection.suite, selection.filter);
  const folder = benchmarkFolder();
  return chosen.map((benchmark) => {
    const { name, title, group, style, sizes, published = {} } = benchmark;
    const { input, answer } = sizes[selection.size] ?? sizes.full;
    return {
      subject: { name, title, group, style, input, published },
      answer: String(answer),
      variants: variantsOf(benchmark, selection, folder),
    };
  });
}

function matches({ name, title, group }: Named, filter: string | null): boolean {
  if (filter === null) return true;
  const words = filter
    .toLowerCase()
    .split(",")
    .map((word) => word.trim());
  return words.some((word) => word !== "" && (group === word || name.includes(word) || title.includes(word)));
}

function variantsOf({ name, group }: Benchmark, { suite, target }: Selection, folder: string): Variant[] {
  const stem = join(folder, group, name);
  const simplified: EffVariant = { kind: "eff", role: "simplified", file: `${stem}.eff`, settings: {}, call: null };
  const direct: ForeignVariant = { kind: "direct", role: "direct", file: `${stem}.${target === "js" ? "mjs" : "ml"}` };
  if (suite === "paper") {
    return [
      { ...simplified, role: "unsimplified", settings: { simplify: "none" } },
      simplified,
      { ...simplified, role: "monomorphic", file: `${stem}_mono.eff` },
      direct,
    ];
  }
  const file = join(folder, "peers", target === "js" ? `effekt/${name}.effekt` : `ocaml5/${name}.ml`);
  if (!existsSync(file)) return [simplified, direct];
  const peer: ForeignVariant = { kind: "peer", role: "peer", file };
  if (target === "js") return [simplified, direct, peer];
  return [simplified, direct, peer, { kind: "peer", role: "peerDirect", file: direct.file }];
}

export function fileCase(file: string, entry: string, input: number | null): Case {
  const call = { entry, takes: input === null ? "unit" : "int" } as const;
  const simplified: EffVariant = { kind: "eff", role: "simplified", file, settings: {}, call };
  return {
    subject: {
      name: "entry",
      title: `${entry} ${input ?? "()"}`,
      group: null,
      style: null,
      input: input ?? 0,
      published: {},
    },
    answer: null,
    variants: [
      { ...simplified, role: "unsimplified", settings: { simplify: "none" } },
      { ...simplified, role: "unoptimised", settings: { optimize: false } },
      simplified,
    ],
  };
}

export interface Pace {
  readonly rounds: number;
  /** How long one variant is timed in one round. It is called at least once. */
  readonly seconds: number;
}

/** OCaml's counts are multiples of its four layouts. A JavaScript round also pays for a start and a warm-up. */
export function paceOf(suite: Suite, target: Target, size: Size): Pace {
  const js = target === "js";
  switch (size) {
    case "small":
      return { rounds: 1, seconds: 0.002 };
    case "quick":
      return { rounds: js ? 2 : 4, seconds: 0.025 };
    case "large":
      return { rounds: js ? 3 : 4, seconds: 0.2 };
    case "full":
      return { rounds: suite === "handlers" ? (js ? 5 : 8) : js ? 9 : 12, seconds: 0.2 };
  }
}
