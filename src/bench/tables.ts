// A report as headings, tables and lines of text, for the terminal, Markdown and HTML to lay out.
import { type Column, type Factor, type Section, sectionsOf } from "./factors.ts";
import { type Report, type Result, ROLES, type Role } from "./report.ts";
import { geometricMean } from "./statistics.ts";

/** The first column is text and the others are figures. */
export interface Table {
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

interface Page {
  readonly title: string;
  readonly tables: readonly Table[];
  readonly facts: readonly string[];
}

export function showFactor(value: number): string {
  return value.toFixed(value < 9.995 ? 2 : value < 99.95 ? 1 : 0);
}

function showTime(nanoseconds: number): string {
  const units = ["ns", "µs", "ms", "s"];
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(nanoseconds) / 3)));
  return `${showFactor(nanoseconds / 1000 ** power)} ${units[power]}`;
}

function showCell(factor: Factor | null, rounds: number): string {
  if (factor === null) return "";
  if (factor.spread === null) return String(factor.value);
  return rounds < 2 ? showFactor(factor.value) : `${showFactor(factor.value)} ±${Math.round(factor.spread * 100)}%`;
}

function meanCell({ factor }: Column, results: readonly Result[]): string {
  const values = results.flatMap((result) => factor(result)?.value ?? []);
  const mean = geometricMean(values);
  if (mean === null) return "";
  return values.length === results.length ? showFactor(mean) : `${showFactor(mean)} (of ${values.length})`;
}

function factorTable({ title, results, columns }: Section, rounds: number): Table {
  const rows = results.map((result) => [
    result.title,
    ...columns.map(({ factor }) => showCell(factor(result), rounds)),
  ]);
  const mean = ["geometric mean", ...columns.map((column) => meanCell(column, results))];
  return {
    title,
    headings: ["", ...columns.map(({ heading }) => heading)],
    rows: results.length > 1 ? [...rows, mean] : rows,
  };
}

function roleHeading(role: Role, { suite, target }: Report): string {
  if (role === "peer") return target === "js" ? "Effekt" : "OCaml 5";
  if (role === "peerDirect") return "direct on 5";
  return role === "simplified" && suite !== "paper" && suite !== "file" ? "effc" : role;
}

function costTables(report: Report): readonly Table[] {
  const { results } = report;
  const roles = ROLES.filter((role) => results.some(({ timings }) => timings[role]));
  const headings = roles.map((role) => roleHeading(role, report));
  const native = report.target === "ocaml" && report.suite !== "apps";
  const hasInput = report.suite !== "file" && report.suite !== "apps";
  const times = results.map(({ title, input, timings }) => {
    const fits = roles.flatMap((role) => timings[role]?.r2 ?? []);
    return [
      title,
      ...(hasInput ? [String(input)] : []),
      ...roles.map((role) => (timings[role] ? showTime(timings[role].nanoseconds.value) : "")),
      ...(native ? [fits.length === 0 ? "" : Math.min(...fits).toFixed(3)] : []),
    ];
  });
  const words = results.map(({ title, timings }) => [
    title,
    ...roles.map((role) => timings[role]?.minorWords?.toLocaleString("en-US", { maximumFractionDigits: 0 }) ?? ""),
  ]);
  const inputHeading = hasInput ? ["input"] : [];
  return [
    {
      title: "Time per call",
      headings: ["", ...inputHeading, ...headings, ...(native ? ["lowest r²"] : [])],
      rows: times,
    },
    ...(native ? [{ title: "Minor words per call", headings: ["", ...headings], rows: words }] : []),
  ];
}

function factsOf(report: Report, sections: readonly Section[]): readonly string[] {
  const { rounds } = report;
  const flags = report.filter === null ? [] : [`--filter ${report.filter}`];
  const cites = sections.some(({ columns }) => columns.some(({ source }) => source === "published"));
  const method = rounds < 2 ? "one round" : `medians of ${rounds} rounds, ± half the interquartile range`;
  return [
    `Lower is better.${cites ? " Columns marked * are from another run, on other inputs." : ""}`,
    `Run: ${report.date}; ${[...(report.suite === "file" ? [] : [`${report.size} inputs`]), method, ...flags].join("; ")}`,
    `Engine: ${report.engine}`,
    ...(report.peer === null ? [] : [`Peer: ${report.peer}`]),
    `Versions: ${report.versions.join(", ")}`,
    `Hardware: ${report.hardware}`,
    ...report.notes,
  ];
}

export function titleOf({ suite, target }: Report): string {
  const subject = {
    paper: "The paper's benchmarks",
    handlers: "Handlers against direct code",
    apps: "Whole programs",
    library: "The library",
    file: "Your function",
  };
  return `${subject[suite]}, in ${target === "js" ? "JavaScript" : "OCaml"}`;
}

export function pageOf(report: Report): Page {
  const sections = sectionsOf(report);
  return {
    title: titleOf(report),
    tables: [...sections.map((section) => factorTable(section, report.rounds)), ...costTables(report)],
    facts: factsOf(report, sections),
  };
}
