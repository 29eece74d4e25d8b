// Reads what `pack.ts` wrote, as a copy with variables of its own. Each object's fields are read as they are listed.
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Fresh } from "./build.ts";
import { type Name, nameOfKey, type Variable } from "./name.ts";
import type { Data, Member, Token } from "./pack.ts";
import type { Constant, Pattern } from "./pattern.ts";
import type { Primitive } from "./primitive.ts";
import type { Binding, Block, Clause, Computation, Lambda, Step, Value } from "./term.ts";

function constantOf(kind: string, text: string): Constant {
  if (kind === "int") return { kind: "int", value: BigInt(text) };
  if (kind === "float") return { kind: "float", value: Number(text) };
  if (kind === "bool") return { kind: "bool", value: text === "true" };
  return kind === "string" ? { kind: "string", bytes: text } : { kind: "unit" };
}

/** With `place`, all the code seems to stand there. */
export function unpack(text: string, fresh: Fresh, place: Span | null): Member[] {
  const tokens: readonly Token[] = JSON.parse(text);
  const words: string[] = [];
  const variables: Variable[] = [];
  let next = 0;
  const number = (): number => Number(tokens[next++]);
  const name = (): Name => nameOfKey(word());

  function word(): string {
    const token = nth(tokens, next++);
    return nth(words, typeof token === "string" ? words.push(token) - 1 : token);
  }

  function variable(): Variable {
    const token = nth(tokens, next++);
    return nth(variables, typeof token === "string" ? variables.push(fresh(token)) - 1 : token);
  }

  function span(): Span {
    const own = { item: word(), from: number(), to: number() };
    return place ?? own;
  }

  function each<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = number(); left > 0; left--) items.push(read());
    return items;
  }

  function data<Part>(kind: Data<Part>["kind"], at: Span, part: () => Part): Data<Part> {
    switch (kind) {
      case "constant":
        return { kind: "constant", at, constant: constantOf(word(), word()) };
      case "tuple":
        return { kind: "tuple", at, items: each(part) };
      case "list":
        return { kind: "list", at, items: each(part), rest: number() ? part() : null };
      case "construct":
        return { kind: "construct", at, type: name(), tag: number(), argument: number() ? part() : null };
      case "record":
        return { kind: "record", at, type: name(), fields: each(part) };
    }
  }

  function pattern(): Pattern {
    const kind = word() as Pattern["kind"];
    const at = span();
    if (kind === "wildcard") return { kind: "wildcard", at };
    if (kind === "variable") return { kind: "variable", at, variable: variable() };
    if (kind === "alias") return { kind: "alias", at, pattern: pattern(), variable: variable() };
    return kind === "or" ? { kind: "or", at, choices: each(pattern) } : data(kind, at, pattern);
  }

  function lambda(at: Span): Lambda {
    return { kind: "lambda", at, parameters: each(variable), body: block(), handler: number() === 1 };
  }

  function value(): Value {
    const kind = word() as Value["kind"];
    const at = span();
    if (kind === "variable") return { kind: "variable", at, variable: variable() };
    if (kind === "global") return { kind: "global", at, name: name() };
    return kind === "lambda" ? lambda(at) : data(kind, at, value);
  }

  function resumption(): Clause["resume"] {
    const kind = word();
    return kind === "tail" || kind === "never" ? kind : variable();
  }

  function clause(): Clause {
    return { operation: name(), parameter: variable(), resume: resumption(), body: block() };
  }

  function computation(): Computation {
    const kind = word() as Computation["kind"];
    const at = span();
    switch (kind) {
      case "return":
        return { kind: "return", at, value: value() };
      case "apply":
        return { kind: "apply", at, callee: value(), args: each(value), handler: number() === 1 };
      case "primitive":
        return { kind: "primitive", at, primitive: word() as Primitive, args: each(value) };
      case "perform":
      case "abort":
        return { kind, at, operation: name(), argument: value() };
      case "match":
        return { kind: "match", at, scrutinee: value(), cases: each(() => ({ pattern: pattern(), body: block() })) };
      case "handle":
        return { kind: "handle", at, body: block(), clauses: each(clause), parameter: variable(), returned: block() };
      case "check":
        return { kind: "check", at, body: block() };
      case "fail":
        return { kind: "fail", at };
    }
  }

  function binding(): Binding {
    const named = variable();
    word();
    return { variable: named, lambda: lambda(span()) };
  }

  function step(): Step {
    switch (word() as Step["kind"]) {
      case "let":
        return { kind: "let", variable: variable(), computation: computation() };
      case "rec":
        return { kind: "rec", bindings: each(binding) };
      case "unpack":
        return { kind: "unpack", value: value(), pattern: pattern() };
    }
  }

  function block(): Block {
    return { steps: each(step), result: computation() };
  }

  return each(() => ({ name: name(), ...binding() }));
}
