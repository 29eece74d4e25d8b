// Writes docs/library.md from the library's comments and inferred types.
import { createCompiler } from "../../src/driver/compiler.ts";
import { memoryHost } from "../../src/driver/host.ts";
import type { CheckedModule, Program } from "../../src/driver/program.ts";
import { schemesOf } from "../../src/driver/schemes.ts";
import { present } from "../../src/invariant.ts";
import { libraryModule } from "../../src/ir/module.ts";
import { LIBRARY_MODULES } from "../../src/stdlib/index.ts";
import { type Item, offsetsOf } from "../../src/syntax/item.ts";

export const MODULE_NAMES: readonly string[] = Object.keys(LIBRARY_MODULES).sort();

export interface Entry {
  /** Null for a type or an operation. */
  readonly name: string | null;
  readonly usage: string;
  readonly type: string | null;
  readonly comment: string | null;
}

export function checkLibrary(): Program {
  return createCompiler({ host: memoryHost({}), settings: { verify: true } }).check([], { library: MODULE_NAMES });
}

export function moduleCalled(program: Program, name: string): CheckedModule {
  return present(program.moduleOf(libraryModule(name)), name);
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** A function's name and parameters. One that takes its argument apart is named after its type or constructor. */
function usageOf(source: string): string {
  const bare = source.replace(/\((\w+) : (?:[^()]|\([^()]*\))*\)/g, "$1");
  const [, head = bare] = /^(?:let(?: rec)?|external) (.*?) (?:=|:(?![^(]*\)))( |$)/.exec(bare) ?? [];
  return head.replace(/\(Set (\w+)\)/g, (_, name) => (name === "keys" ? "set" : name));
}

export function entriesOf(program: Program, module: CheckedModule): Entry[] {
  const { text, items } = module.file.parsed;
  const schemes = new Map(schemesOf(program, module.id).map(({ name, scheme }) => [name, scheme]));
  const entry = (item: Item): Entry[] => {
    const { start, end } = offsetsOf(item);
    const source = oneLine(text.slice(start, end));
    const { comment, visibility } = item;
    const [name] = item.binds;
    if (visibility === "private" || item.syntax.kind.startsWith("#")) return [];
    if (name !== undefined) return [{ name, usage: usageOf(source), type: present(schemes.get(name), name), comment }];
    return [{ name: null, usage: visibility === "opaque" ? source.replace(/ =.*/, "") : source, type: null, comment }];
  };
  return items.flatMap(entry);
}

function section(program: Program, title: string, module: CheckedModule): string {
  const { text, comments } = module.file.parsed;
  const { start, end } = present(comments[0], `a comment on ${title}`);
  const cell = (content: string): string => oneLine(content).replaceAll("|", "\\|");
  const rows = entriesOf(program, module).map(
    ({ usage, type, comment }) =>
      `| \`${cell(usage)}\` | ${type ? `\`${cell(type)}\`` : ""} | ${cell(comment ?? "")} |`,
  );
  const given = module.parameters.map((name) => `${name} = ...`).join(" and ");
  const use = given && `\n\nMake a copy for each type: \`#use ${title} as Name with ${given}\`.`;
  return `## ${title}

${oneLine(text.slice(start + 2, end - 2))}${use}

| Name | Type | Meaning |
| --- | --- | --- |
${rows.join("\n")}
`;
}

export function reference(program: Program): string {
  const links = ["Unqualified", ...MODULE_NAMES].map((name) => `[${name}](#${name.toLowerCase()})`);
  const introduction = `<!-- Generated from the comments in src/stdlib by \`npm run docs:library\`. Edit those. -->

# The library

${links.join(" · ")}

The modules are always in scope, as in \`List.map\`, and one that a program does not mention costs it nothing.
Names and the order of arguments are OCaml 5.1's, without labels. Every function takes data of any size.

- A function that **fails** performs \`InvalidArgument\` with a message, wherever OCaml's would raise an exception.
  Catch it with \`handle ... with effect (InvalidArgument message) _ -> ...\`.
- Left out are the functions that need mutation (\`Array.set\`, \`Seq.memoize\`), physical equality (\`List.memq\`) or
  OCaml's \`Either\` (\`partition_map\`).
- \`a -{Op}-> b\` performs \`Op\`, and a plain arrow performs nothing. \`d\` stands for whatever an argument performs.
  [The language](language.md) has the notation, and the primitives such as \`+\`, \`compare\` and \`to_string\`.
`;
  return [
    introduction,
    section(program, "Unqualified", program.library),
    ...MODULE_NAMES.map((name) => section(program, name, moduleCalled(program, name))),
  ].join("\n");
}
