// Spreads a program over files, with the module system's ways of naming what another file holds.
import { parse } from "../../../src/syntax/parser.ts";
import { type Context, chance, note } from "./context.ts";

export interface Layout {
  /** The main file names the other with `as`. */
  readonly qualified: boolean;
  /** The types and operations come from a copy of a third file, whose parameter stands for `int`. */
  readonly copied: boolean;
  /** Whatever the main file can do without is private or opaque. */
  readonly hidden: boolean;
}

export function someLayout(context: Context, isSplit: boolean): Layout {
  const [qualified = false, copied = false, hidden = false] = [50, 35, 50].map(
    (odds) => isSplit && chance(context, odds),
  );
  if (qualified) note(context, "qualified names");
  if (copied) note(context, "copy of a file");
  if (hidden) note(context, "private and opaque");
  return { qualified, copied, hidden };
}

/** A string, a name that is already qualified, a type variable, or a name. */
const WORD = /"(?:[^"\\]|\\.)*"|(?<![\w'])(?:(?:[A-Z]\w*\.)+[\w']+|[\w']+)/g;

interface Declared {
  readonly start: number;
  readonly kind: string;
  readonly names: readonly string[];
  /** Constructors and fields. */
  readonly members: readonly string[];
}

function declaredIn(text: string): Declared[] {
  return parse(text).items.map(({ start, syntax, binds }) => {
    const types = syntax.kind === "type" ? syntax.definitions : [];
    const members = types.flatMap(({ body }) =>
      body.kind === "variant" ? body.constructors : body.kind === "record" ? body.fields : [],
    );
    const own = [...types.map(({ name }) => name), ...("name" in syntax ? [syntax.name] : [])];
    const names = [...binds, ...own.map((word) => word.text)];
    return { start, kind: syntax.kind, names, members: members.map(({ name }) => name.text) };
  });
}

function qualify(text: string, source: string, qualifier: string): string {
  const names = new Set(declaredIn(source).flatMap((each) => [...each.names, ...each.members]));
  return text.replace(WORD, (word) => (names.has(word) ? `${qualifier}.${word}` : word));
}

function hide(text: string, user: string): string {
  const words = new Set(user.match(/[\w']+/g));
  const isUsed = (names: readonly string[]): boolean => names.some((name) => words.has(name));
  let result = text;
  for (const { start, kind, names, members } of declaredIn(text).reverse()) {
    if (names.length === 0 || isUsed(members) || (isUsed(names) && members.length === 0)) continue;
    const word = kind === "type" && isUsed(names) ? "opaque" : "private";
    result = `${result.slice(0, start)}\n${word} ${result.slice(start)}`;
  }
  return result;
}

/** The program starts at `main.eff`. `declarations` has one item on each line. */
export function spread(declarations: string, first: string, rest: string, layout: Layout): Record<string, string> {
  const isMoved = (line: string): boolean => layout.copied && /^(type|effect) /.test(line);
  const lines = declarations.split(/(?<=\n)/);
  const moved = lines.filter(isMoved).join("");
  const kept = qualify(lines.filter((line) => !isMoved(line)).join("") + first, moved, "Ints");
  const copies = '#use "declared.eff" as Texts with t = string\n#use "declared.eff" as Ints with t = int;;\n';
  const used = (moved === "" ? "" : copies) + kept;
  const main = layout.qualified
    ? qualify(qualify(rest, moved, "Used.Ints"), kept, "Used")
    : qualify(rest, moved, "Ints");
  return {
    "main.eff": `#use "used.eff"${layout.qualified ? " as Used" : ""};;\n${main}`,
    "used.eff": layout.hidden ? hide(used, main) : used,
    ...(moved === "" ? {} : { "declared.eff": `#parameter t\n${moved.replace(/\bint\b/g, "t")}` }),
  };
}
