// The slowdown factors that a report shows, as columns: the tables and the chart draw the same ones.
import type { Group, Published } from "./catalogue.ts";
import { peerSlowdown, type Report, type Result, type Role, slowdown } from "./report.ts";

export interface Factor {
  readonly value: number;
  /** Null for a figure that this run did not measure. */
  readonly spread: number | null;
}

export interface Column {
  readonly heading: string;
  /** Its name in the chart's legend and in `--json`. */
  readonly label: string;
  readonly source: "measured" | "published";
  /** Columns about the same compiler or variant share a colour. */
  readonly hue: "ours" | "rival" | "other";
  factor(result: Result): Factor | null;
}

export interface Section {
  readonly title: string;
  readonly results: readonly Result[];
  readonly columns: readonly Column[];
}

function measured(heading: string, label: string, hue: Column["hue"], over: Role, under: Role): Column {
  return { heading, label, source: "measured", hue, factor: (result) => slowdown(result, over, under) };
}

function given(value: number | null | undefined): Factor | null {
  return value === null || value === undefined ? null : { value, spread: null };
}

function published(heading: string, label: string, hue: Column["hue"], key: keyof Published): Column {
  return { heading, label, source: "published", hue, factor: (result) => given(result.published[key]) };
}

const OVER_DIRECT = measured("effc", "effc", "ours", "simplified", "direct");

function handlerColumns({ target, peer }: Report): readonly Column[] {
  const name = target === "js" ? "Effekt" : "OCaml 5";
  const peers =
    target === "js"
      ? [published("Effekt 0.76*", "Effekt 0.76, from an earlier run", "rival", "effekt")]
      : [
          published("OCaml 5.3*", "OCaml 5.3 handlers, from an earlier run", "rival", "ocaml5"),
          published("Eff 2021*", "Eff 2021, from an earlier run", "other", "eff2021"),
        ];
  return [
    OVER_DIRECT,
    { heading: name, label: peer ?? name, source: "measured", hue: "rival", factor: peerSlowdown },
    ...peers,
  ];
}

const GROUP_TITLES: readonly (readonly [Group, string])[] = [
  ["community", "The community's programs"],
  ["paper", "The paper's programs"],
  ["everyday", "Everyday programs"],
];

function allSections(report: Report): readonly Section[] {
  const { results } = report;
  switch (report.suite) {
    case "paper": {
      const columns = [
        measured("unsimplified", "unsimplified", "rival", "unsimplified", "monomorphic"),
        published("paper*", "unsimplified, in the paper", "rival", "unsimplified"),
        measured("simplified", "simplified", "ours", "simplified", "monomorphic"),
        published("paper*", "simplified, in the paper", "ours", "simplified"),
      ];
      const overDirect = [
        measured("unsimplified", "unsimplified over direct", "rival", "unsimplified", "direct"),
        measured("simplified", "simplified over direct", "ours", "simplified", "direct"),
        measured("monomorphic", "monomorphic over direct", "other", "monomorphic", "direct"),
      ];
      return [
        { title: "Time over the monomorphic twin's", results, columns },
        { title: "Time over the direct version's", results, columns: overDirect },
      ];
    }
    case "handlers":
      return GROUP_TITLES.map(([group, title]) => ({
        title: `${title}: time over the direct version's`,
        results: results.filter((result) => result.group === group),
        columns: handlerColumns(report),
      }));
    case "library":
      return [{ title: "Time over the target's own library", results, columns: [OVER_DIRECT] }];
    case "apps":
      return [
        {
          title: "Applications: time over the direct version's",
          results: results.filter(({ group }) => group === "apps"),
          columns: [OVER_DIRECT],
        },
        {
          title: "Cliffs: time over that of the same program without the change",
          results: results.filter(({ group }) => group === "cliffs"),
          columns: [measured("effc", "with the change", "ours", "simplified", "plain")],
        },
      ];
    case "file": {
      const columns = [
        measured("unsimplified", "with --simplify none", "rival", "unsimplified", "simplified"),
        measured("unoptimised", "with --no-optimize", "other", "unoptimised", "simplified"),
      ];
      return [{ title: "Time over the simplified and optimised build's", results, columns }];
    }
  }
}

/** Without the columns and sections that would be empty. */
export function sectionsOf(report: Report): readonly Section[] {
  return allSections(report)
    .filter(({ results }) => results.length > 0)
    .map((section) => ({
      ...section,
      columns: section.columns.filter(({ factor }) => section.results.some((result) => factor(result) !== null)),
    }));
}
