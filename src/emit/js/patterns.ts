// A pattern becomes one condition and the bindings that follow it.

import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import type { Constant, Pattern } from "../../ir/pattern.ts";
import type { Expression } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import { constantCode } from "./constants.ts";
import { expression, memberName } from "./expressions.ts";
import type { Statement } from "./flow.ts";
import { flatField, flatTuple } from "./layout.ts";
import { propertyAccess } from "./names.ts";
import { binary, isLocal, type Js, join, js, LEVEL, type Local, not, operand, operator, quote } from "./tree.ts";
import { localOf, type Unit } from "./unit.ts";

/** A value that is being matched. A tuple that is written in the match has `items`, and is built only if it is bound. */
interface Subject {
  readonly code: Js;
  readonly depth: number;
  readonly items?: readonly Subject[];
}

interface Matching {
  /** Null when it always matches. */
  readonly test: Js | null;
  readonly bindings: readonly Statement[];
}

/** A longer path is kept in a variable, so that a long or deep pattern gives linear code. */
const MAX_PATH = threshold(6, 2);

export function subjectOf(unit: Unit, value: Expression, out: Statement[]): Subject {
  if (value.kind === "tuple") {
    const items = value.items.map((item) => subjectOf(unit, item, out));
    return { code: js`[${join(items.map(({ code }) => code))}]`, depth: 0, items };
  }
  const code = expression(unit, value);
  if (isLocal(code)) return { code, depth: 0 };
  const local = unit.temporary();
  out.push({ kind: "let", local, value: code });
  return { code: local, depth: 0 };
}

function combine(tests: readonly Js[], symbol: "&&" | "||"): Js {
  const level = symbol === "&&" ? LEVEL.and : LEVEL.or;
  if (tests.length <= 1) return tests[0] ?? "true";
  return operator(
    level,
    join(
      tests.map((test) => operand(test, level)),
      ` ${symbol} `,
    ),
  );
}

function constantTest(constant: Constant, { at }: Pattern, code: Js): Js | null {
  if (constant.kind === "unit") return null;
  if (constant.kind === "bool") return constant.value ? code : not(code);
  if (constant.kind === "float" && Number.isNaN(constant.value)) return binary(code, "!==", code, LEVEL.equality);
  return binary(code, "===", constantCode(constant, at), LEVEL.equality);
}

/** With `certain`, the pattern is known to match, and only its bindings are made. */
export function matching(unit: Unit, pattern: Pattern, subject: Subject, certain: boolean): Matching {
  const bindings: Statement[] = [];

  function bind(variable: Variable, { code }: Subject): void {
    if (unit.uses.has(variable.id)) bindings.push({ kind: "let", local: localOf(variable), value: code });
  }

  function part({ code, depth }: Subject, access: string, tests: Js[]): Subject {
    const path = [code, access];
    if (depth < MAX_PATH) return { code: path, depth: depth + 1 };
    const local: Local = certain ? unit.temporary() : { ...unit.temporary(), scratch: true };
    if (certain) bindings.push({ kind: "let", local, value: path });
    else tests.push(js`(${local} = ${path}, true)`);
    return { code: local, depth: 0 };
  }

  function walk(node: Pattern, value: Subject, tests: Js[]): void {
    switch (node.kind) {
      case "wildcard":
        return;
      case "variable":
      case "alias":
        bind(node.variable, value);
        if (node.kind === "alias") walk(node.pattern, value, tests);
        return;
      case "constant": {
        const test = constantTest(node.constant, node, value.code);
        if (test) tests.push(test);
        return;
      }
      case "tuple":
        for (const [index, item] of node.items.entries()) {
          walk(item, value.items ? nth(value.items, index) : part(value, `[${index}]`, tests), tests);
        }
        return;
      case "record":
        for (const [index, field] of node.fields.entries()) {
          if (field.kind === "wildcard") continue;
          walk(field, part(value, propertyAccess(memberName(unit.environment, node.type, index)), tests), tests);
        }
        return;
      case "construct": {
        const tag = quote(memberName(unit.environment, node.type, node.tag));
        tests.push(binary([value.code, ".tag"], "===", tag, LEVEL.equality));
        if (!node.argument || node.argument.kind === "wildcard") return;
        const flat = unit.layouts.flat(node.type, node.tag);
        const items = flat && Array.from({ length: flat.count }, (_, index) => part(value, flatField(index), tests));
        const tuple = flat && items && { code: flatTuple(value.code, flat), depth: 0, items };
        walk(node.argument, tuple ?? part(value, ".value", tests), tests);
        return;
      }
      case "list": {
        let rest = value;
        for (const item of node.items) {
          tests.push(binary(rest.code, "!==", "null", LEVEL.equality));
          if (item.kind !== "wildcard") walk(item, part(rest, ".head", tests), tests);
          rest = part(rest, ".tail", tests);
        }
        if (node.rest) walk(node.rest, rest, tests);
        else tests.push(binary(rest.code, "===", "null", LEVEL.equality));
        return;
      }
      case "or": {
        if (certain) return;
        const choices = node.choices.map((choice) => {
          const own: Js[] = [];
          walk(choice, value, own);
          return combine(own, "&&");
        });
        tests.push(combine(choices, "||"));
        return;
      }
    }
    node satisfies never;
  }

  const tests: Js[] = [];
  walk(pattern, subject, tests);
  return { test: certain || tests.length === 0 ? null : combine(tests, "&&"), bindings };
}
