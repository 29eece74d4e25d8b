// Eff's types in TypeScript.

import { readType } from "../../core/declared.ts";
import { type Dirt, isAny, knownOperations } from "../../core/dirt.ts";
import type { Arrow, Named, Type } from "../../core/type.ts";
import type { OperationDeclaration, Signature, TypeDeclaration } from "../../ir/declaration.ts";
import { qualifiedName } from "../../ir/module.ts";
import { BUILTIN, LIBRARY, type Name, nameOfKey } from "../../ir/name.ts";
import { type BuiltinType, isBuiltin, type PlainType } from "../../ir/plain-type.ts";
import type { Documentation } from "../../syntax/comments.ts";
import { docComment } from "./doc-comment.ts";
import { createNamer, propertyKey } from "./names.ts";
import { builtinOf } from "./shapes.ts";

/** Who makes the value. What goes in may be read-only, and a declared type serves both ways. */
type Side = "in" | "out" | "both";

export interface TypeScope {
  readonly signature: Signature;
  documentationOf(name: Name): Documentation | null;
  typeName(name: Name): string;
  parameter(skeleton: number): string;
  /** The operations that a function which goes in may perform, or null if they are not checked. */
  allowed?(dirts: readonly Dirt[]): string | null;
  /** Set in the parts of a declared type that its last parameter speaks for. */
  readonly isStored?: boolean;
}

/** A curried function as JavaScript sees it. */
interface Spine {
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly dirts: readonly Dirt[];
}

/** The last parameter of a declared type that gives functions: their operations. */
export const STORED = "_Ops";

export function takesOperations({ dirtVariance }: TypeDeclaration): boolean {
  return dirtVariance !== undefined && dirtVariance !== "contravariant";
}

/** A part of a declaration, as users' schemes have it. */
export function declaredPart(
  part: PlainType,
  args: readonly Type[],
  { type, operation }: Signature,
  hidden?: Dirt,
): Type {
  return readType(part, args, { type, operation, written: true, precise: true }, hidden);
}

const OPPOSITE = { in: "out", out: "in", both: "both" } as const;

export function letter(index: number): string {
  return `${String.fromCharCode(65 + (index % 26))}${Math.floor(index / 26) || ""}`;
}

export function generics(count: number, ...more: readonly string[]): string {
  const all = [...Array.from({ length: count }, (_, index) => letter(index)), ...more];
  return all.length > 0 ? `<${all.join(", ")}>` : "";
}

export function spineOf(type: Arrow): Spine {
  const parameters: Type[] = [];
  const dirts: Dirt[] = [];
  let result: Type = type;
  for (; result.kind === "arrow"; result = result.result) {
    for (const parameter of result.parameters) parameters.push(parameter);
    dirts.push(result.dirt);
  }
  return { parameters, result, dirts };
}

export function resultText(type: Type, side: Side, scope: TypeScope): string {
  return isBuiltin(type, "unit") ? "void" : typeText(type, side, scope);
}

/** `side` is the function's own. Units at the end may be left out. */
export function parametersText(types: readonly Type[], names: readonly string[], side: Side, scope: TypeScope): string {
  const required = types.findLastIndex((type) => !isBuiltin(type, "unit")) + 1;
  const namer = createNamer("value");
  const texts = types.map((type, index) => {
    const name = namer(names[index] || (isBuiltin(type, "unit") ? "_" : type.kind === "arrow" ? "callback" : ""));
    return `${name}${index < required ? "" : "?"}: ${typeText(type, OPPOSITE[side], { ...scope, isStored: false })}`;
  });
  return `(${texts.join(", ")})`;
}

/** That of a polymorphic operation is generic. Mapped types lose generics, so they are given one opaque instance. */
function providerText({ parameters, argument, result }: OperationDeclaration, scope: TypeScope): string {
  const args = parameters.map((_, id): Type => ({ kind: "parameter", id, skeleton: id }));
  const text = (parameter: (id: number) => string): string => {
    const plain = { ...scope, parameter, allowed: undefined, isStored: false };
    return `(argument: ${typeText(declaredPart(argument, args, scope.signature), "out", plain)}) => ${resultText(declaredPart(result, args, scope.signature), "in", plain)}`;
  };
  if (args.length === 0) return text(letter);
  return `Eff.Generic<(${generics(args.length)}${text(letter)}), ${text((id) => `Eff.Some<"${letter(id)}">`)}>`;
}

/** Each operation as the function that provides it. The built-in ones have defaults, and the library's only fail. */
export function operationsText(keys: Iterable<string>, scope: TypeScope): string {
  const layers: Map<string, string>[] = [];
  for (const name of [...new Set(keys)].sort().map(nameOfKey)) {
    if (scope.signature.operation(name).visibility) continue;
    const text = qualifiedName(name);
    const optional = name.module === BUILTIN || name.module === LIBRARY ? "?" : "";
    const type = providerText(scope.signature.operation(name), scope);
    // Operations of two modules may have one name, and then one provider answers both.
    const layer = layers.find((each) => !each.has(text)) ?? new Map<string, string>();
    if (layer.size === 0) layers.push(layer);
    // TypeScript takes a comment for the documentation of what follows only if it starts a line.
    const about = docComment(scope.documentationOf(name)?.comment, "    ");
    layer.set(text, `${about && `${about}    `}${propertyKey(text)}${optional}: ${type}`);
  }
  return layers.map((layer) => membersText([...layer.values()])).join(" & ") || "{}";
}

/** On one line, unless some have comments. */
function membersText(members: readonly string[]): string {
  if (!members.some((member) => member.includes("\n"))) return `{ ${members.join("; ")} }`;
  return `{\n${members.map((member) => `    ${member.trimStart()};\n`).join("")}  }`;
}

/** What the functions with these dirts may perform, or null if there is nothing to say or to check. */
function effectsText(dirts: readonly Dirt[], side: Side, scope: TypeScope): string | null {
  if (side === "in") return scope.allowed?.(dirts) ?? null;
  const operations = dirts.flatMap(knownOperations);
  const listed = operations.length > 0 ? operationsText(operations, scope) : null;
  if (side === "out") return listed;
  if (!scope.isStored || dirts.some(isAny)) return null;
  return dirts.some(({ row }) => row !== null) ? [STORED, listed ?? []].flat().join(" & ") : (listed ?? "{}");
}

function arrowText(type: Arrow, side: Side, scope: TypeScope): string {
  const { parameters, result, dirts } = spineOf(type);
  const text = `${parametersText(parameters, [], side, scope)} => ${resultText(result, side, scope)}`;
  const effects = effectsText(dirts, side, scope);
  return effects === null ? text : `Eff.${side === "out" ? "Effectful" : "Callback"}<${text}, ${effects}>`;
}

function declaredText(type: Named, side: Side, scope: TypeScope): string {
  const declaration = scope.signature.type(type.name);
  const args = type.args.map((arg, index) =>
    typeText(arg, side, declaration.variances[index] === "covariant" ? scope : { ...scope, isStored: false }),
  );
  const effects = type.dirt && takesOperations(declaration) ? effectsText([type.dirt], side, scope) : null;
  if (effects !== null) args.push(effects === STORED ? effects : `Eff.Performs<${effects}>`);
  return `${scope.typeName(type.name)}${args.length > 0 ? `<${args.join(", ")}>` : ""}`;
}

function builtinText(type: BuiltinType, args: string, readonly: string): string {
  switch (type) {
    case "int":
    case "float":
      return "number";
    case "bool":
      return "boolean";
    case "string":
      return "string";
    case "unit":
      return "undefined";
    case "empty":
    case "draft":
    case "cell":
      return "never";
    case "array":
      return builtinText("list", args, "readonly ");
    case "list":
      return `${readonly}${/^(readonly |\()/.test(args) ? `(${args})` : args}[]`;
  }
}

export function typeText(type: Type, side: Side, scope: TypeScope): string {
  const readonly = side === "out" ? "" : "readonly ";
  const all = (types: readonly Type[]): string => types.map((each) => typeText(each, side, scope)).join(", ");
  switch (type.kind) {
    case "parameter":
      return scope.parameter(type.skeleton);
    case "weak":
      return "unknown";
    case "tuple":
      return `${readonly}[${all(type.items)}]`;
    case "arrow":
      return arrowText(type, side, scope);
    case "named": {
      const builtin = builtinOf(type);
      return builtin ? builtinText(builtin, all(type.args), readonly) : declaredText(type, side, scope);
    }
  }
}
