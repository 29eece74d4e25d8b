// The formatter changes only the space between tokens, and adds the bar before a first case.
import { type Diagnostic, toDiagnostic } from "../../diagnostics/diagnostic.ts";
import { createLocator } from "../../diagnostics/locator.ts";
import type { Offsets, Problem } from "../../diagnostics/problem.ts";
import { faultProblem } from "../../driver/faults.ts";
import { CompilerFault } from "../../invariant.ts";
import { decode } from "../../syntax/decode.ts";
import type { ParsedFile } from "../../syntax/item.ts";
import { lex } from "../../syntax/lexer.ts";
import { parse } from "../../syntax/parser.ts";
import { writeItems } from "./items.ts";
import { layOut } from "./layout.ts";
import { createWriter } from "./writer.ts";

export type Formatted =
  { readonly ok: true; readonly text: string } | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

/** All that formatting must keep. */
function essence({ text, items, comments, problems }: ParsedFile): string {
  return JSON.stringify([
    problems.length,
    items.map(({ content, comment }) => [content.replace(/(function|handler|with|=) \| /g, "$1 "), comment]),
    comments.map(({ start, end }) => text.slice(start, end)),
  ]);
}

/** That of most lines. */
function lineEnding(raw: string): string {
  const lines = raw.split("\n").length - 1;
  if (lines === 0) return raw.includes("\r") ? "\r" : "\n";
  return 2 * (raw.split("\r\n").length - 1) > lines ? "\r\n" : "\n";
}

function rewrite(raw: string, file: ParsedFile): string {
  const writer = createWriter(file.text, lex(file.text));
  writeItems(writer, file.items);
  const text = (raw.startsWith("\ufeff") ? "\ufeff" : "") + layOut(writer.pieces).replaceAll("\n", lineEnding(raw));
  // The result overwrites someone's source, so it is not trusted.
  if (essence(parse(decode(text).text)) !== essence(file)) throw new CompilerFault("formatting would change this file");
  return text;
}

/** Keeps the line endings and a byte-order mark. `name` is for diagnostics. */
export function format(raw: string, name = "main.eff"): Formatted {
  const { text, problem } = decode(raw);
  let problems: readonly Problem<Offsets>[];
  try {
    const file = parse(problem ? "" : text);
    problems = problem ? [problem] : file.problems;
    if (problems.length === 0) return { ok: true, text: rewrite(raw, file) };
  } catch (error) {
    problems = [faultProblem({ start: 0, end: 0 }, error, { verify: false })];
  }
  const { location } = createLocator(name, text);
  return { ok: false, diagnostics: problems.map((each) => toDiagnostic(each, location)) };
}
