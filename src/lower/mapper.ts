// A declared type's mapper carries conversions of its parameters through its values, by their variance.

import { type Skeleton, skeletonParts } from "../core/skeleton.ts";
import { declaredType, type Type } from "../core/type.ts";
import { contents } from "../desugar/variance.ts";
import type { Span } from "../diagnostics/span.ts";
import { stronglyConnected } from "../graph-components.ts";
import { CompilerFault, nth, present } from "../invariant.ts";
import { type Fresh, freshVariables } from "../ir/build.ts";
import type { Signature, TypeDeclaration } from "../ir/declaration.ts";
import type { LibraryPrimitive } from "../ir/library-primitives.ts";
import { BUILTIN, type Name, nameOfKey, type Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { BuiltinType } from "../ir/plain-type.ts";
import { between } from "./conversion.ts";
import { convert, evaluate, finished, type Site, variable } from "./convert.ts";
import type { Block, Case, Computation, Definition, Expression, TargetType, TopFunction } from "./form.ts";
import { nest } from "./nest.ts";

/** A mapper is no one's source. */
const at: Span = { item: "", from: 0, to: 0 };

function mentionedTypes(skeleton: Skeleton): string[] {
  const own = skeleton.kind === "named" && skeleton.args.length > 0 ? [skeleton.name.key] : [];
  return [...own, ...skeletonParts(skeleton).flatMap(mentionedTypes)];
}

/** The mappers of the type and of those that are recursive with it. */
export function lowerMapper(type: Name, signature: Signature): Definition {
  const fresh = freshVariables();
  const declaration = (key: string): TypeDeclaration => signature.type(nameOfKey(key));
  const groups = stronglyConnected([type.key], (key) => contents(declaration(key).body).flatMap(mentionedTypes));
  const members = present(groups.at(-1), "recursive group").sort();
  return { kind: "functions", members: members.map((key) => mapper(declaration(key), signature, fresh)) };
}

function mapper(declaration: TypeDeclaration, signature: Signature, fresh: Fresh): TopFunction {
  const { name, variances } = declaration;
  const old = (index: number): TargetType => ({ kind: "parameter", id: 2 * index });
  const made = (index: number): TargetType => ({ kind: "parameter", id: 2 * index + 1 });
  const arrow = (parameters: readonly TargetType[], result: TargetType): TargetType => ({
    kind: "arrow",
    parameters,
    result,
    monadic: false,
  });
  const functions = variances.flatMap((variance, index) => [
    ...(variance === "contravariant"
      ? []
      : [{ index, forward: true, variable: fresh("f"), type: arrow([old(index)], made(index)) }]),
    ...(variance === "covariant"
      ? []
      : [{ index, forward: false, variable: fresh("g"), type: arrow([made(index)], old(index)) }]),
  ]);
  const args = variances.map((_, id): Type => ({ kind: "parameter", id, skeleton: id }));
  const convertPart = (written: Skeleton, part: Variable, site: Site): Expression => {
    const side = { type: declaredType(written, args), monadic: () => true };
    const conversion = between(side, side, signature, (parameter, forward) => {
      const found = functions.find(
        (each) => parameter.kind === "parameter" && each.index === parameter.id && each.forward === forward,
      );
      return { kind: "functions", functions: [present(found, "conversion for that variance").variable] };
    });
    return convert(conversion, variable(part), site);
  };
  const whole = fresh("x");
  const instance = (side: (index: number) => TargetType): TargetType => ({
    kind: "named",
    name,
    args: variances.map((_, index) => side(index)),
  });
  const body =
    mapBuiltin(name, nth(functions, 0).variable, variable(whole), fresh) ??
    mapDeclared(declaration, whole, convertPart, fresh);
  return {
    global: { name, role: "mapper" },
    lambda: { kind: "lambda", at, parameters: [...functions.map((each) => each.variable), whole], body: nest(body) },
    type: arrow([...functions.map((each) => each.type), instance(old)], instance(made)),
  };
}

function binder(bound: Variable): Pattern {
  return { kind: "variable", at, variable: bound };
}

function mapDeclared(
  { name: type, body }: TypeDeclaration,
  whole: Variable,
  convertPart: (written: Skeleton, part: Variable, site: Site) => Expression,
  fresh: Fresh,
): Block {
  if (body.kind === "record") {
    const parts = body.fields.map(({ text }) => fresh(text));
    const pattern: Pattern = { kind: "record", at, type, fields: parts.map(binder) };
    const site: Site = { at, fresh, steps: [{ kind: "unpack", pattern, value: variable(whole) }] };
    const fields = body.fields.map((field, index) => convertPart(field.type, nth(parts, index), site));
    return finished(site, { kind: "value", value: { kind: "record", type, fields } });
  }
  if (body.kind !== "variant") throw new CompilerFault(`no mapper for ${type.text}`);
  const cases = body.constructors.map(({ argument }, tag): Case => {
    const part = fresh();
    const site: Site = { at, fresh, steps: [] };
    const value: Expression = { kind: "construct", type, tag, argument: argument && convertPart(argument, part, site) };
    return {
      pattern: { kind: "construct", at, type, tag, argument: argument && binder(part) },
      body: finished(site, { kind: "value", value }),
    };
  });
  return { steps: [], result: { kind: "match", scrutinee: variable(whole), cases } };
}

function mapBuiltin(name: Name, each: Variable, whole: Expression, fresh: Fresh): Block | null {
  if (name.module !== BUILTIN) return null;
  const through = (primitive: LibraryPrimitive, given: Expression): Expression => ({
    kind: "primitive",
    at,
    primitive,
    args: [given],
    shape: null,
  });
  switch (name.text as BuiltinType) {
    case "list":
      return mapList(each, whole, fresh);
    case "draft":
      return { steps: [], result: { kind: "value", value: through("draft_cast", whole) } };
    case "array": {
      const { steps, result } = mapList(each, through("array_to_list", whole), fresh);
      const site: Site = { at, fresh, steps: [...steps] };
      return finished(site, { kind: "value", value: through("array_of_list", evaluate(result, false, site)) });
    }
    case "int":
    case "float":
    case "bool":
    case "string":
    case "unit":
    case "empty":
    case "cell":
      return null;
  }
}

/** Two loops, each of which reverses, so that any length is safe. */
function mapList(each: Variable, whole: Expression, fresh: Fresh): Block {
  const nil: Expression = { kind: "list", items: [], rest: null };
  const site: Site = { at, fresh, steps: [] };
  const reversed = (list: Expression, functions: readonly Variable[]): Computation => {
    const [loop, rest, done, head, tail] = [fresh("loop"), fresh("rest"), fresh("done"), fresh("head"), fresh("tail")];
    const step: Site = { at, fresh, steps: [] };
    const item = convert({ kind: "functions", functions }, variable(head), step);
    const again: Computation = {
      kind: "call",
      at,
      callee: variable(loop),
      args: [variable(tail), { kind: "list", items: [item], rest: variable(done) }],
    };
    const cases: Case[] = [
      {
        pattern: { kind: "list", at, items: [], rest: null },
        body: { steps: [], result: { kind: "value", value: variable(done) } },
      },
      { pattern: { kind: "list", at, items: [binder(head)], rest: binder(tail) }, body: finished(step, again) },
    ];
    const body: Block = { steps: [], result: { kind: "match", scrutinee: variable(rest), cases } };
    site.steps.push({
      kind: "rec",
      bindings: [{ variable: loop, lambda: { kind: "lambda", at, parameters: [rest, done], body } }],
    });
    return { kind: "call", at, callee: variable(loop), args: [list, nil] };
  };
  return finished(site, reversed(evaluate(reversed(whole, [each]), false, site), []));
}
