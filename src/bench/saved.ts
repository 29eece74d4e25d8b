// Reads back what `--json` wrote.
import { readFileSync } from "node:fs";
import { reasonOf, UsageError } from "../driver/errors.ts";
import { renderText } from "./render.ts";
import { REPORT_FORMAT, type Report } from "./report.ts";

export function readReport(path: string): Report {
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
  try {
    const report: Report = JSON.parse(text);
    // Rendering visits every field, so it fails on a file that has lost some.
    if (report.format === REPORT_FORMAT && renderText(report) !== "") return report;
  } catch {
    // Whatever is wrong with it, the advice is the same.
  }
  throw new UsageError(`${path} is not a run of benchmark programs, or of a file, as --json saves it.`);
}
