import type { Expression } from "../syntax/ast.ts";
import { alwaysMatches } from "./resolve-pattern.ts";

/** What OCaml calls non-expansive, less whatever could perform an operation or fail. */
export function isValue(whole: Expression): boolean {
  const parts: (Expression | null)[] = [whole];
  for (let syntax = parts.pop(); syntax !== undefined; syntax = parts.pop()) {
    switch (syntax?.kind) {
      case undefined:
      case "name":
      case "constant":
      case "fun":
      case "function":
      case "handler":
        break;
      case "construct":
        parts.push(syntax.argument);
        break;
      case "annotated":
        parts.push(syntax.body);
        break;
      case "project":
        parts.push(syntax.record);
        break;
      case "tuple":
      case "list":
        for (const item of syntax.items) parts.push(item);
        if (syntax.kind === "list") parts.push(syntax.rest);
        break;
      case "record":
        parts.push(syntax.base);
        for (const { part } of syntax.fields) parts.push(part);
        break;
      case "if":
        parts.push(syntax.condition, syntax.yes, syntax.no);
        break;
      case "match":
        if (!syntax.cases.some(({ pattern, guard }) => !guard && alwaysMatches(pattern))) return false;
        parts.push(syntax.scrutinee);
        for (const { guard, body } of syntax.cases) parts.push(guard, body);
        break;
      case "sequence":
        parts.push(syntax.result);
        for (const statement of syntax.statements) {
          if (statement.kind === "do") parts.push(statement.body);
          else if (!statement.bindings.every(({ pattern }) => alwaysMatches(pattern))) return false;
          else for (const { body } of statement.bindings) parts.push(body);
        }
        break;
      case "apply":
      case "left":
      case "right":
      case "perform":
      case "handle":
      case "with":
      case "check":
      case "invalid":
        return false;
      default:
        syntax satisfies never;
    }
  }
  return true;
}
