// The `goals` field of `--json`, for tools that compare runs against fixed limits.
import type { Target } from "../options.ts";
import { type Report, type Result, type Role, slowdown } from "./report.ts";
import { geometricMean } from "./statistics.ts";

interface Goal {
  readonly title: string;
  readonly limit: number;
  readonly measured: number;
  readonly met: boolean;
  /** How many of the run's programs it covers. */
  readonly programs: number;
}

const LIMITS = {
  ocaml: { community: 2, each: 1.2, everyday: 1.5, pure: 1.1 },
  js: { community: 3, each: 1.5, everyday: 2, pure: 1.5 },
} as const;

/** A community program must beat the best published peer, or else be about as fast as direct code. */
export function limitOf({ group, published }: Result, target: Target): number | null {
  if (group !== "community") return null;
  const peers = (target === "js" ? [published.effekt] : [published.eff2021, published.ocaml5]).filter(
    (factor) => factor !== undefined,
  );
  return peers.length === 0 ? LIMITS[target].each : Math.max(LIMITS[target].each, Math.min(...peers));
}

function factors(results: readonly Result[], under: Role): readonly number[] {
  return results.flatMap((result) => slowdown(result, "simplified", under)?.value ?? []);
}

function goal(title: string, limit: number, values: readonly number[], combine: "mean" | "worst"): readonly Goal[] {
  const mean = geometricMean(values);
  if (mean === null) return [];
  const measured = combine === "mean" ? mean : Math.max(...values);
  return [{ title, limit, measured, met: measured <= limit, programs: values.length }];
}

export function goalsOf({ suite, target, results }: Report): readonly Goal[] {
  const limits = LIMITS[target];
  const overDirect = (test: (result: Result) => boolean): readonly number[] => factors(results.filter(test), "direct");
  switch (suite) {
    case "file":
    case "apps":
    case "library":
      return [];
    case "paper":
      return [
        ...goal("simplified over monomorphic, geometric mean", 1.1, factors(results, "monomorphic"), "mean"),
        ...(target === "ocaml"
          ? goal("simplified over direct, the worst", 3, factors(results, "direct"), "worst")
          : []),
      ];
    case "handlers": {
      const community = overDirect(({ group }) => group === "community");
      const unstored = overDirect(({ group, style }) => group !== "community" && style !== "stored");
      const pure = overDirect(({ style }) => style === "pure");
      const shares = results.flatMap((result) => {
        const limit = limitOf(result, target);
        return limit === null ? [] : factors([result], "direct").map((factor) => factor / limit);
      });
      return [
        ...goal("community programs, geometric mean", limits.community, community, "mean"),
        ...goal("community programs, the worst as a share of its own limit", 1, shares, "worst"),
        ...goal(
          "paper and everyday programs that store no continuation, geometric mean",
          limits.everyday,
          unstored,
          "mean",
        ),
        ...goal("pure polymorphic and higher-order code, geometric mean", limits.pure, pure, "mean"),
      ];
    }
  }
}
