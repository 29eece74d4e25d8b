// The head of a module: its types, their descriptions for the runtime, and its operations.

import { nth } from "../../invariant.ts";
import {
  type Constructor,
  isAbortive,
  isPolymorphic,
  type OperationDeclaration,
  type TypeDeclaration,
} from "../../ir/declaration.ts";
import { qualifiedName } from "../../ir/module.ts";
import { LIBRARY, type Name } from "../../ir/name.ts";
import type { PlainType } from "../../ir/plain-type.ts";
import { inCopy } from "./copies.ts";
import { type Doc, group, indent, join, LINE, NEWLINE } from "./doc.ts";
import { identifier } from "./identifiers.ts";
import { quoted } from "./literals.ts";
import { printPolymorphicOperation } from "./polymorphic.ts";
import { array, printShape, shapeParts } from "./shapes.ts";
import { apply, atom, binding, enclosed, type Term, tuple } from "./term.ts";
import { applyType, printType, product, typeVariable } from "./types.ts";
import { chainOf, fieldsOf, linkConstructor, linkType } from "./variants.ts";
import { spelt, speltOperation } from "./visibility.ts";

/** The library's option and result are OCaml's own. */
export function isOcamlsOwn(type: Name): boolean {
  return type.module === LIBRARY && (type.text === "option" || type.text === "result");
}

/** A type of the file, even this very one, may hide one that OCaml predefines. */
function hostTypePath(path: string): string {
  const predefined = /^(int|int32|int64|nativeint|float|bool|char|string|bytes|unit|list|array|option)$/.test(path);
  return predefined
    ? `Stdlib.${path.charAt(0).toUpperCase()}${path.slice(1)}.t`
    : path.includes(".") || /^(exn|floatarray|lazy_t)$/.test(path)
      ? path
      : `Stdlib.${path}`;
}

/** `original` names a module that has declared the same types, of which these are then other names. */
function typeEquations({ name, variances, body, external }: TypeDeclaration, original: string | null): Doc[] {
  const parameters = variances.map((_, id) => atom(typeVariable(id)));
  const typeAt = (link: number, prefix = ""): Doc => applyType(prefix + linkType(name, link), parameters).doc;
  const start = (link: number): Doc =>
    join([typeAt(link), original ? join([" = ", typeAt(link, `${original}.`)]) : "", " ="]);
  switch (body.kind) {
    case "builtin": {
      if (!external) return [];
      if (original) return [join([typeAt(0), " = ", typeAt(0, `${original}.`)])];
      if (external.ocaml) return [join([typeAt(0), " = ", applyType(hostTypePath(external.ocaml), parameters).doc])];
      // Eff keeps the parameters invariant. Covariance only lets OCaml generalise a value that was taken on trust.
      return [
        applyType(
          linkType(name, 0),
          variances.map((_, id) => atom(`+${typeVariable(id)}`)),
        ).doc,
      ];
    }
    case "alias":
      return [group(typeAt(0), " =", indent(LINE, printType(body.type).doc))];
    case "record": {
      const fields = body.fields.map(({ text, type }) => atom(join([identifier(text), " : ", printType(type).doc])));
      return [join([start(0), " ", enclosed("{", fields, "}").doc])];
    }
    case "variant":
      return chainOf(body.constructors).map((tags, link, chain) => {
        const cases = tags.map((tag): Doc => {
          const each = nth(body.constructors, tag);
          const fields = fieldsOf(each).map(printType);
          return join([
            "| ",
            identifier(each.text),
            fields.length > 0 ? join([" of ", indent(product(fields).doc)]) : "",
          ]);
        });
        if (link + 1 < chain.length) cases.push(join([`| ${linkConstructor(name, link + 1)} of `, typeAt(link + 1)]));
        return join([start(link), indent(NEWLINE, cases.length > 0 ? join(cases, NEWLINE) : "|")]);
      });
  }
}

export function printTypes(groups: readonly (readonly TypeDeclaration[])[], original: string | null): Doc[] {
  return groups
    .map((members) =>
      members.filter(({ name }) => !isOcamlsOwn(name)).flatMap((each) => typeEquations(spelt(each), original)),
    )
    .filter((equations) => equations.length > 0)
    .map((equations) => join(["type ", join(equations, NEWLINE, NEWLINE, "and ")]));
}

function shapeOf(type: PlainType): Term {
  return printShape(type, "");
}

function describeVariant(constructors: readonly Constructor[]): Term {
  const describe = (tags: readonly number[], hasFields: boolean): Term[] =>
    tags.flatMap((tag) => {
      const each = nth(constructors, tag);
      if ((each.argument !== null) !== hasFields) return [];
      const parts = [atom(String(tag)), atom(quoted(each.text)), array(fieldsOf(each).map(shapeOf))];
      return [apply("Constructor", [tuple(parts)])];
    });
  const later = chainOf(constructors).reduceRight<Term[]>((rest, tags) => {
    const blocks = [...describe(tags, true), ...rest.map((more) => apply("More", [more]))];
    return [apply("Variant", [enclosed("(", [array(describe(tags, false)), array(blocks)], ")", ",")])];
  }, []);
  return nth(later, 0);
}

function description({ body, external }: TypeDeclaration): Term | null {
  if (external) return atom("Abstract");
  if (body.kind === "variant") return describeVariant(body.constructors);
  if (body.kind !== "record") return null;
  return apply("Record", [array(body.fields.map(({ text, type }) => tuple([atom(quoted(text)), shapeOf(type)])))]);
}

function isRecursive(members: readonly TypeDeclaration[]): boolean {
  const keys = new Set(members.map(({ name }) => name.key));
  const mentions = (type: Parameters<typeof shapeParts>[0]): boolean =>
    (type.kind === "named" && keys.has(type.name.key)) || shapeParts(type).some(mentions);
  return members.some(({ body }) =>
    body.kind === "variant"
      ? body.constructors.flatMap(fieldsOf).some(mentions)
      : body.kind === "record" && body.fields.some(({ type }) => mentions(type)),
  );
}

function submodule(name: string, items: readonly Doc[]): Doc[] {
  if (items.length === 0) return [];
  return [join([`module ${name} = struct`, indent(NEWLINE, join(items, NEWLINE)), NEWLINE, "end"])];
}

export function printDescriptions(groups: readonly (readonly TypeDeclaration[])[]): Doc[] {
  const items = groups.flatMap((members) => {
    const bindings = members.flatMap((each) => {
      const term = description(each);
      return term ? [group(binding(inCopy(each.name, identifier(each.name.text)), term))] : [];
    });
    return bindings.length > 0
      ? [join([isRecursive(members) ? "let rec " : "let ", join(bindings, NEWLINE, "and ")])]
      : [];
  });
  return submodule("Shape", items.length > 0 ? ["open Eff_shape", ...items] : []);
}

export function printOperations(operations: readonly OperationDeclaration[]): Doc[] {
  const items = operations.flatMap((operation) => {
    if (isPolymorphic(operation)) return printPolymorphicOperation(operation);
    const { name, argument, result } = operation;
    const type = applyType("Eff.operation", [printType(argument), printType(result)]);
    const maker = isAbortive(operation) ? "Eff_monad.abortive" : "Eff_monad.operation";
    const made = apply(maker, [atom(quoted(qualifiedName(name))), printShape(argument, "Eff_shape.")]);
    return [group("let ", binding(join([speltOperation(operation), " : ", type.doc]), made))];
  });
  return submodule("Op", items);
}
