// What a run found, as plain data: `--json` writes it and `--from` reads it back.
import type { Target } from "../options.ts";
import type { Group, Published, Size, Style } from "./catalogue.ts";
import { type Estimate, ratio } from "./statistics.ts";

export const REPORT_FORMAT = "effc-bench/1";

/** `file` is a user's own function. */
export type Suite = "paper" | "handlers" | "apps" | "library" | "file";

/** `plain` is a program without the change that makes a cliff. `peerDirect` is the direct version as the peer's compiler builds it, where that differs from ours. */
export const ROLES = [
  "unsimplified",
  "unoptimised",
  "simplified",
  "monomorphic",
  "plain",
  "direct",
  "peer",
  "peerDirect",
] as const;
export type Role = (typeof ROLES)[number];

/** One round's figures for one call. Only OCaml has the last two, and a fit needs several samples. */
export interface Sample {
  readonly nanoseconds: number;
  readonly minorWords: number | null;
  readonly r2: number | null;
}

/** Medians over the rounds. */
export interface Timing {
  readonly nanoseconds: Estimate;
  readonly minorWords: number | null;
  readonly r2: number | null;
  readonly rounds: readonly Sample[];
}

export interface Subject {
  readonly name: string;
  readonly title: string;
  readonly group: Group | null;
  readonly style: Style | null;
  readonly input: number;
  readonly published: Published;
}

export interface Result extends Subject {
  readonly timings: Readonly<Partial<Record<Role, Timing>>>;
}

export interface Report {
  readonly format: typeof REPORT_FORMAT;
  readonly suite: Suite;
  readonly target: Target;
  readonly size: Size;
  readonly filter: string | null;
  readonly rounds: number;
  readonly date: string;
  readonly engine: string;
  readonly peer: string | null;
  readonly versions: readonly string[];
  readonly hardware: string;
  readonly notes: readonly string[];
  readonly results: readonly Result[];
}

export function slowdown(result: Result, over: Role, under: Role): Estimate | null {
  const slower = result.timings[over];
  const faster = result.timings[under];
  return slower && faster ? ratio(slower.nanoseconds, faster.nanoseconds) : null;
}

export function peerSlowdown(result: Result): Estimate | null {
  return slowdown(result, "peer", result.timings.peerDirect ? "peerDirect" : "direct");
}
