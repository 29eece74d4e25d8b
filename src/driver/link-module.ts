// Makes one module of its compiled definitions: afresh, or from what the last build made, where an edit has left the
// links between them alone.
import { fingerprint } from "../cache/fingerprint.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { LinkedExport, LinkedModule, Printed, PrintedDefinition } from "../emit/backend.ts";
import { nth, present } from "../invariant.ts";
import { isCopy, isLibraryCode } from "../ir/module.ts";
import type { Global } from "../lower/form.ts";
import { exportProblems } from "./borders.ts";
import { postorder } from "./postorder.ts";
import type { Compiled, Printing } from "./printing.ts";
import type { CheckedDefinition, CheckedModule, Facts } from "./program.ts";

/** A module's definitions with those of its copies, in order, and the code of each. */
export interface Contents<Code, Summary> {
  readonly checked: readonly CheckedDefinition[];
  readonly compiled: readonly Compiled<Code, Summary>[];
}

function isSupport({ role, name }: Global): boolean {
  return role === "mapper" || isLibraryCode(name.module);
}

function supportOf<Code, Summary>(
  users: readonly Printed<Code>[],
  printing: Printing<Code, Summary>,
): PrintedDefinition<Code, Summary>[] {
  function needs(all: readonly Printed<Code>[]): Set<PrintedDefinition<Code, Summary>> {
    const needed = new Set<PrintedDefinition<Code, Summary>>();
    for (const { uses } of all)
      for (const global of uses) if (isSupport(global)) needed.add(printing.definitionOf(global));
    return needed;
  }
  return postorder(needs(users), (definition) => needs([definition]));
}

function definitionsOf<Code, Summary>({ compiled }: Contents<Code, Summary>): PrintedDefinition<Code, Summary>[] {
  const all: PrintedDefinition<Code, Summary>[] = [];
  for (const { definitions } of compiled) for (const definition of definitions) all.push(definition);
  return all;
}

/** The last value of each written name. */
export function exportsOf<Code, Summary>(
  { id }: CheckedModule,
  { checked, compiled }: Contents<Code, Summary>,
  facts: Facts,
): { readonly exports: LinkedExport<Code>[]; readonly problems: Problem[] } {
  const latest = new Map<string, { readonly value: LinkedExport<Code>; readonly at: Problem["at"] }>();
  checked.forEach(({ isPrivate, module, comment, desugared }, index) => {
    if (isPrivate || module !== id) return;
    for (const { name, code, uses } of nth(compiled, index).exports) {
      const scheme = present(facts.schemes.get(name.key), "scheme of an export");
      latest.delete(name.text);
      latest.set(name.text, { value: { name, code, uses, scheme, comment }, at: desugared.definition.at });
    }
  });
  const all = [...latest.values()];
  const hasCopies = [...facts.operations.values()].some(({ name }) => isCopy(name.module));
  return {
    exports: all.map(({ value }) => value),
    problems: hasCopies ? all.flatMap(({ value, at }) => exportProblems(value.name, at, value.scheme.type, facts)) : [],
  };
}

export function gatherModule<Code, Summary>(
  { id, uses, types, operations }: CheckedModule,
  contents: Contents<Code, Summary>,
  exports: readonly LinkedExport<Code>[],
  printing: Printing<Code, Summary>,
): LinkedModule<Code, Summary> {
  const definitions = definitionsOf(contents);
  const support = supportOf([...definitions, ...exports], printing);
  return { id, frame: {}, uses, types, operations, support, definitions, exports };
}

function linksOf<Code, Summary>({ definitions, exports }: Compiled<Code, Summary>): string {
  return fingerprint([
    definitions.map(({ uses, defines }) => [uses.filter(isSupport), defines.map(({ global }) => global)]),
    exports.map(({ uses, name }) => [uses.filter(isSupport), name]),
  ]);
}

/** `linked` was made of `old`, for a program with the same outline. Null when it would need another frame. */
export function patchModule<Code, Summary>(
  linked: LinkedModule<Code, Summary>,
  old: Contents<Code, Summary>,
  contents: Contents<Code, Summary>,
): LinkedModule<Code, Summary> | null {
  const changed = new Map<string, Pick<LinkedExport<Code>, "code" | "uses" | "comment">>();
  for (let index = 0; index < contents.compiled.length; index++) {
    const now = contents.compiled[index];
    const before = old.compiled[index];
    if (now === before && contents.checked[index] === old.checked[index]) continue;
    if (!now || !before || (now !== before && linksOf(now) !== linksOf(before))) return null;
    const { comment } = nth(contents.checked, index);
    for (const { name, code, uses } of now.exports) changed.set(name.key, { code, uses, comment });
  }
  if (changed.size === 0 && contents.compiled.every((each, index) => each === old.compiled[index])) return linked;
  const exports = linked.exports.map((each) => {
    const change = changed.get(each.name.key);
    return change ? { ...each, ...change } : each;
  });
  return { ...linked, definitions: definitionsOf(contents), exports };
}
