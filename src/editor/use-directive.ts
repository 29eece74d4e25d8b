// What a `#use` names, and what can be written in one.
import type { Host } from "../driver/host.ts";
import { findInPackage, isPackagePath } from "../driver/packages.ts";
import type { Program } from "../driver/program.ts";
import { libraryModule } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import { LIBRARY_MODULES } from "../stdlib/index.ts";
import { decode } from "../syntax/decode.ts";
import { bytesToText, stringBytes } from "../syntax/literal.ts";
import { parse } from "../syntax/parser.ts";
import type { Token } from "../syntax/token.ts";
import { type Place, placesIn, type Range, rangeOf, syntaxOf } from "./places.ts";

/** The file that a `#use` path names: beside the file that has it, or else in a package. */
export function usedFile(host: Host, from: ModuleId, path: string): ModuleId {
  const beside = host.resolve(from, path);
  const found = isPackagePath(path) && host.read(beside).kind !== "source" ? findInPackage(host, from, path) : null;
  return found?.kind === "file" ? found.id : beside;
}

/** The path or library module of a `#use`, if the offset is on one. */
export function useAt(
  program: Program,
  module: ModuleId,
  offset: number,
): { readonly place: Place; readonly range: Range; readonly target: ModuleId } | null {
  for (const place of placesIn(program, { module, start: offset, end: offset })) {
    const syntax = syntaxOf(place);
    if (syntax.kind !== "#use") continue;
    const range = rangeOf(place, syntax.path);
    if (offset < range.start || offset > range.end) continue;
    const { text } = syntax.path;
    return { place, range, target: syntax.isLibrary ? libraryModule(text) : usedFile(program.host, module, text) };
  }
  return null;
}

/** A half-written `#use` loads nothing, so its file is read here. */
function sourceNamedBy({ program: { host }, module }: Place, { kind, text }: Token): string {
  if (kind !== "string") return (kind === "capital" && LIBRARY_MODULES[text]) || "";
  const reading = host.read(usedFile(host, module.id, bytesToText(stringBytes(text))));
  return reading.kind === "source" ? decode(reading.source).text : "";
}

/** The names that can follow these first tokens of a `#use`. Null where a type follows, or it is no `#use`. */
export function namesInUse(
  place: Place,
  tokens: readonly Token[],
): { readonly kind: "module" | "type"; readonly names: readonly string[] } | null {
  const [hash, directive, target] = tokens;
  if (hash?.kind !== "#" || directive?.text !== "use") return null;
  if (!target) return { kind: "module", names: Object.keys(LIBRARY_MODULES) };
  const last = tokens.at(-1)?.kind;
  if (last === "as") return { kind: "module", names: [] };
  if (last !== "with" && last !== "and") return null;
  const given = tokens.filter((_, at) => tokens[at + 1]?.text === "=").map(({ text }) => text);
  const names = parse(sourceNamedBy(place, target)).items.flatMap(({ syntax }) =>
    syntax.kind === "#parameter" && !given.includes(syntax.name.text) ? [syntax.name.text] : [],
  );
  return { kind: "type", names };
}
