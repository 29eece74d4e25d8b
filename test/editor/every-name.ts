// Asks the queries about every name of a sound program. The names come from the lexer, which the queries do not go by.
import { createCache } from "../../src/cache/cache.ts";
import { createCompiler } from "../../src/driver/compiler.ts";
import { memoryHost } from "../../src/driver/host.ts";
import type { Program } from "../../src/driver/program.ts";
import { completions, definition, hover, references, renamable, rename } from "../../src/editor/index.ts";
import { bindingAt, nameRange } from "../../src/editor/navigation.ts";
import { lex } from "../../src/syntax/lexer.ts";
import type { Token } from "../../src/syntax/token.ts";

const cache = createCache();

/** Leaves out the words that are keywords only in their place, and dirt variables. */
function namesIn(text: string): Token[] {
  const { tokens } = lex(text);
  return tokens.filter(({ kind, text }, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    if (kind !== "name" || before?.kind === "#") return kind === "capital";
    if (after?.kind === "}" && (before?.kind === "|" || /^[-!]$/.test(tokens[at - 2]?.text ?? ""))) return false;
    return !/^(when|val|js|ocaml|any)$/.test(text);
  });
}

/** Every `stride`th name is completed and renamed too, which costs more. Gives what went wrong. */
export function queryFaults(files: Readonly<Record<string, string>>, main: string, stride: number): string[] {
  const check = (texts: ReadonlyMap<string, string> = new Map()): Program =>
    createCompiler({ host: memoryHost({ ...files, ...Object.fromEntries(texts) }), cache }).check([main]);
  const program = check();
  if (!program.ok) return [`${main} has an error: ${program.diagnostics[0]?.message}`];

  function faultAt(id: string, { kind, text, start, end }: Token, isThorough: boolean): string | null {
    if (!hover(program, id, start)) return "no hover";
    const found = definition(program, id, start);
    if (found && found.end > 0) {
      if (program.moduleOf(found.module)?.file.parsed.text.slice(found.start, found.end) !== text)
        return "another name's definition";
      if (!references(program, id, start, true).some((each) => each.module === id && each.start === start))
        return "not among its references";
    }
    if (!isThorough) return null;
    const isOffered = (): boolean =>
      completions(program, id, end).items.some(({ label }) => label.split(".").includes(text));
    const bound = bindingAt(program, id, start);
    const isOwn = bound?.module.id === id && nameRange(bound).start === start;
    if (!isOwn && !isOffered()) return "not offered";
    if (typeof renamable(program, id, start) === "string") return null;
    const edits = rename(program, id, start, kind === "capital" ? "Renamed" : "renamed", check);
    return typeof edits === "string" ? edits : null;
  }

  return program.modules.flatMap(({ id, file }) => {
    const { text } = file.parsed;
    return namesIn(text).flatMap((token, index) => {
      const fault = faultAt(id, token, index % stride === 0);
      const around = `${text.slice(Math.max(0, token.start - 40), token.start)}‸${text.slice(token.start, token.end + 25)}`;
      return fault === null ? [] : [`${fault} in ${id}: ${JSON.stringify(around)}`];
    });
  });
}
