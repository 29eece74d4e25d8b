// Literals, and those that JavaScript cannot hold.
import type { Problem } from "../../diagnostics/problem.ts";
import { integerBeyondJavaScript, stringNotUtf8 } from "../../diagnostics/program-problems.ts";
import type { Span } from "../../diagnostics/span.ts";
import { type Constant, type Pattern, subpatterns } from "../../ir/pattern.ts";
import type { Definition } from "../../ir/term.ts";
import { visitDefinition } from "../../ir/traverse.ts";
import { call, type Js, LEVEL, operator, quote, runtime } from "./tree.ts";

export function isAscii(bytes: string): boolean {
  return !/[\x80-\xff]/.test(bytes);
}

function decode(bytes: string): string {
  if (isAscii(bytes)) return bytes;
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

function isUtf8(bytes: string): boolean {
  if (isAscii(bytes)) return true;
  const again = new TextEncoder().encode(decode(bytes));
  return again.length === bytes.length && again.every((byte, index) => byte === bytes.charCodeAt(index));
}

export function isRepresentable(constant: Constant): boolean {
  if (constant.kind === "int") return Number.isSafeInteger(Number(constant.value));
  return constant.kind !== "string" || isUtf8(constant.bytes);
}

export function constantCode(constant: Constant, at: Span): Js {
  switch (constant.kind) {
    case "unit":
      return "undefined";
    case "bool":
      return String(constant.value);
    case "string":
      return quote(decode(constant.bytes));
    case "int":
    case "float": {
      // A written one has been reported, so this was folded, and fails where the arithmetic would have.
      if (!isRepresentable(constant)) return call(runtime("overflow"), [], at);
      const text = Object.is(constant.value, -0) ? "-0" : String(constant.value);
      return text.startsWith("-") ? operator(LEVEL.unary, text) : text;
    }
  }
}

export function jsProblems(definition: Definition): Problem[] {
  const problems: Problem[] = [];
  const check = (constant: Constant, at: Span): void => {
    if (isRepresentable(constant)) return;
    problems.push(constant.kind === "int" ? integerBeyondJavaScript(at, constant.value) : stringNotUtf8(at));
  };
  const pattern = (part: Pattern): void => {
    if (part.kind === "constant") check(part.constant, part.at);
    else for (const each of subpatterns(part)) pattern(each);
  };
  visitDefinition(definition, {
    value: (value) => value.kind === "constant" && check(value.constant, value.at),
    step: (step) => step.kind === "unpack" && pattern(step.pattern),
    computation(computation) {
      if (computation.kind === "match") for (const each of computation.cases) pattern(each.pattern);
    },
  });
  return problems;
}
