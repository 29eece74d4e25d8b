// The front end on its own: one file after the standard library, with no types checked.

import { desugarItem } from "../../src/desugar/desugar.ts";
import type { DesugaredItem } from "../../src/desugar/desugared-item.ts";
import { createScope } from "../../src/desugar/scope.ts";
import { createLocator } from "../../src/diagnostics/locator.ts";
import type { Offsets, Problem } from "../../src/diagnostics/problem.ts";
import { present } from "../../src/invariant.ts";
import { BUILTIN_OPERATIONS, BUILTIN_TYPES, type Signature, type TypeDeclaration } from "../../src/ir/declaration.ts";
import { LIBRARY } from "../../src/ir/name.ts";
import { STDLIB_SOURCE } from "../../src/stdlib/index.ts";
import { decode } from "../../src/syntax/decode.ts";
import { offsetsOf } from "../../src/syntax/item.ts";
import { parse } from "../../src/syntax/parser.ts";

interface Found extends Problem<Offsets> {
  readonly line: number;
  readonly column: number;
  /** The source that it points at. */
  readonly source: string;
}

interface FrontEnd {
  readonly text: string;
  readonly items: readonly DesugaredItem[];
  readonly types: readonly TypeDeclaration[];
  readonly problems: readonly Found[];
}

const library = parse(STDLIB_SOURCE);

export function frontEnd(input: string | Uint8Array): FrontEnd {
  const { text, problem } = decode(input);
  const file = parse(problem ? "" : text);
  const problems: Problem<Offsets>[] = problem ? [problem] : [...file.problems];
  const types = new Map(BUILTIN_TYPES.map((type) => [type.name.key, type]));
  const operations = new Map(BUILTIN_OPERATIONS.map((operation) => [operation.name.key, operation]));
  const signature: Signature = {
    type: ({ key }) => present(types.get(key), key),
    operation: ({ key }) => present(operations.get(key), key),
  };
  const [libraryScope, fileScope] = [createScope(true), createScope()];
  const items: DesugaredItem[] = [];
  for (const [module, parsed] of [[LIBRARY, library] as const, ["main.eff", file] as const]) {
    const scope = module === LIBRARY ? libraryScope : fileScope;
    for (const [index, item] of parsed.items.entries()) {
      const result = desugarItem(item, {
        module,
        id: `${index}`,
        scope,
        signature,
        indices: item.binds.map(() => index),
      });
      for (const type of result.types) types.set(type.name.key, type);
      for (const operation of result.operations) operations.set(operation.name.key, operation);
      for (const each of result.problems) {
        const labels = each.labels.map((label) => ({ ...label, at: offsetsOf(item, label.at) }));
        problems.push({ ...each, at: offsetsOf(item, each.at), labels });
      }
      scope.declare(result.entries);
      if (module === LIBRARY) fileScope.include(result.entries.filter(({ hidden }) => !hidden));
      else items.push(result);
    }
  }
  const locator = createLocator("main.eff", text);
  const found = problems.map((each) => ({
    ...each,
    ...locator.position(each.at.start),
    source: text.slice(each.at.start, each.at.end),
  }));
  return {
    text,
    items,
    types: items.flatMap((item) => item.types),
    problems: found.sort((left, right) => left.at.start - right.at.start),
  };
}
