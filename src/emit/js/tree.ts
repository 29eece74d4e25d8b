// JavaScript as a tree. Names and positions stay as nodes until it is rendered.
import type * as Runtime from "../../../runtime-js/internal.ts";
import type { Span } from "../../diagnostics/span.ts";
import type { Name } from "../../ir/name.ts";
import type { Global, Shape } from "../../lower/form.ts";

/** Something that the linker must import or declare. */
export type Need =
  | { readonly kind: "runtime"; readonly name: string }
  | { readonly kind: "global"; readonly global: Global }
  | { readonly kind: "operation" | "type"; readonly name: Name }
  /** What the module of the external `name` exports. */
  | { readonly kind: "host"; readonly name: Name; readonly specifier: string; readonly exported: string }
  /** The shape of a weak type variable. */
  | { readonly kind: "weak"; readonly id: string }
  /** The three-way comparison at a type. */
  | { readonly kind: "order"; readonly type: Shape }
  /** The one value of a constant constructor. */
  | { readonly kind: "tag"; readonly tag: string };

export interface Local {
  readonly kind: "local";
  readonly id: number;
  readonly text: string;
  /** Assigned and read within one pattern match, so never live across a call. */
  readonly scratch?: true;
}

interface Reference {
  readonly kind: "reference";
  readonly text: string;
  readonly need: Need;
}

export type Js =
  | string
  | readonly Js[]
  | Local
  | Reference
  /** What follows comes from this span. */
  | { readonly kind: "mark"; readonly at: Span }
  /** A string literal with the span's `file:line:column`. Nothing after it on its line may be marked. */
  | { readonly kind: "position"; readonly at: Span }
  | { readonly kind: "operator"; readonly level: number; readonly code: Js }
  /** Known only once the whole definition has been analysed. Mentions no local. */
  | { readonly kind: "later"; readonly code: () => Js };

/** A line, or lines in braces with `close` after them. After " else", the next goes on from the same line. */
export type Line = { readonly code: Js; readonly body?: readonly Line[]; readonly close?: string };

export const LEVEL = { conditional: 2, or: 3, and: 4, bits: 7, equality: 8, order: 9, sum: 11, product: 12, unary: 14 };
const PRIMARY = 20;

export function isSequence(code: Js): code is readonly Js[] {
  return Array.isArray(code);
}

export function js(texts: TemplateStringsArray, ...parts: readonly Js[]): Js {
  const all: Js[] = [];
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    if (text) all.push(text);
    const part = parts[index];
    if (part !== undefined) all.push(part);
  }
  return all;
}

export function join(parts: readonly Js[], separator = ", "): Js {
  const all: Js[] = [];
  for (const part of parts) {
    if (all.length > 0) all.push(separator);
    all.push(part);
  }
  return all;
}

/** Printed code keeps what it needs, and the cache stores one that is shared only once. */
const runtimeReferences = new Map<string, Reference>();

export function runtimeReference(name: string): Reference {
  const known = runtimeReferences.get(name);
  if (known) return known;
  const reference: Reference = { kind: "reference", text: `$${name}`, need: { kind: "runtime", name } };
  runtimeReferences.set(name, reference);
  return reference;
}

export function runtime(name: keyof typeof Runtime): Js {
  return runtimeReference(name);
}

export function call(callee: Js, args: readonly Js[], at: Span | null = null): Js {
  return [at ? { kind: "mark", at } : "", operand(callee), "(", join(args), ")"];
}

export function pure(code: Js): Js {
  return ["/* @__PURE__ */ ", code];
}

export function operator(level: number, code: Js): Js {
  return { kind: "operator", level, code };
}

/** In brackets unless it binds at least as tightly as `level`. */
export function operand(code: Js, level = PRIMARY): Js {
  const loose = typeof code !== "string" && !isSequence(code) && code.kind === "operator" && code.level < level;
  return loose ? ["(", code, ")"] : code;
}

/** The text that the code starts with, or "" if that is a name. */
function opening(code: Js): string {
  if (typeof code === "string") return code;
  if (isSequence(code)) return code[0] === undefined ? "" : opening(code[0]);
  return code.kind === "operator" ? opening(code.code) : "";
}

/** A statement that starts with a brace would be a block. */
export function statementOf(code: Js): Js {
  return opening(code).startsWith("{") ? ["(", code, ");"] : [code, ";"];
}

export function binary(left: Js, symbol: string, right: Js, level: number): Js {
  return operator(level, [operand(left, level), ` ${symbol} `, operand(right, level + 1)]);
}

export function not(code: Js): Js {
  return operator(LEVEL.unary, ["!", operand(code, LEVEL.unary)]);
}

export function isLocal(code: Js): code is Local {
  return typeof code !== "string" && !isSequence(code) && code.kind === "local";
}

/** Visits each local that the code mentions, and gives how deeply the code nests. */
export function visitLocals(code: Js, visit: (local: Local) => void): number {
  if (typeof code === "string") return 0;
  if (isSequence(code)) {
    let depth = 0;
    for (const part of code) depth = Math.max(depth, visitLocals(part, visit));
    return depth + 1;
  }
  if (code.kind === "local") visit(code);
  return code.kind === "operator" ? visitLocals(code.code, visit) : 0;
}

/** JSON leaves two line separators as they are, which source maps would count as line breaks. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
