// Desugaring wrote each record with shared fields as the latest that has them. This writes it as the one chosen.
import { type Desugared, siteOf } from "../../desugar/desugared.ts";
import type { Span } from "../../diagnostics/span.ts";
import { nth, present } from "../../invariant.ts";
import { use } from "../../ir/build.ts";
import { fieldsOf, type Signature } from "../../ir/declaration.ts";
import type { Name, Variable } from "../../ir/name.ts";
import { mapDefinition } from "../../ir/traverse.ts";
import { copier } from "./copier.ts";

interface RecordOf<Part> {
  readonly at: Span;
  readonly type: Name;
  readonly fields: readonly Part[];
}

export function withRecords(source: Desugared, chosen: ReadonlyMap<string, Name>, signature: Signature): Desugared {
  const overloads = present(source.overloads, "shared fields");
  let { variables } = overloads;
  const carriers = new Map<string, Variable>();

  /** The variable that carries a field from the old record of an update to the new. */
  function carrier(site: string, field: string): Variable {
    const variable = carriers.get(`${site} ${field}`) ?? { id: variables++, text: "" };
    carriers.set(`${site} ${field}`, variable);
    return variable;
  }

  function retyped<Part>(record: RecordOf<Part>, unwritten: (kept: Variable | null) => Part): RecordOf<Part> {
    const site = siteOf(record.at);
    const type = chosen.get(site);
    if (!type) return record;
    const { written, updates } = present(overloads.records.get(site), "shared fields");
    const old = fieldsOf(signature.type(record.type)).map(({ text }) => text);
    const fields = fieldsOf(signature.type(type)).map(({ text }) =>
      written.includes(text) ? nth(record.fields, old.indexOf(text)) : unwritten(updates ? carrier(site, text) : null),
    );
    return { at: record.at, type, fields };
  }

  const annotations = new Map(source.annotations);
  const go = copier(annotations, {
    value(value) {
      if (value.kind !== "record") return value;
      return { ...value, ...retyped(value, (kept) => use(present(kept, "field of a record"), value.at)) };
    },
    pattern(pattern) {
      if (pattern.kind !== "record") return pattern;
      const { at } = pattern;
      return {
        ...pattern,
        ...retyped(pattern, (variable) => (variable ? { kind: "variable", at, variable } : { kind: "wildcard", at })),
      };
    },
  });
  const definition = mapDefinition(source.definition, go);
  const matches = source.matches.map(({ at, cases }) => ({
    at,
    cases: cases.map((each) => ({ ...each, pattern: go.pattern(each.pattern) })),
  }));
  return { ...source, definition, annotations, matches, overloads: { ...overloads, variables } };
}
