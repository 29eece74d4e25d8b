// Writes optimised functions as one string, which `unpack.ts` reads in the same order. Most are never copied, and
// would otherwise cost more to keep, fingerprint and store than they did to make.
import type { Span } from "../diagnostics/span.ts";
import type { Name, Variable } from "./name.ts";
import type { Constant, Pattern } from "./pattern.ts";
import type { Binding, Block, Clause, Computation, Lambda, Step, Value } from "./term.ts";

export type Member = Binding & { readonly name: Name };

/** A word or a variable is spelt out the first time, and is a number after that. */
export type Token = string | number;

export function pack(members: readonly Member[]): string {
  const out: Token[] = [];
  const words = new Map<string, number>();
  const variables = new Map<number, number>();

  function word(text: string): void {
    const known = words.get(text);
    if (known === undefined) words.set(text, words.size);
    out.push(known ?? text);
  }

  function variable({ id, text }: Variable): void {
    const known = variables.get(id);
    if (known === undefined) variables.set(id, variables.size);
    out.push(known ?? text);
  }

  function head(kind: string, { item, from, to }: Span): void {
    word(kind);
    word(item);
    out.push(from, to);
  }

  function each<T>(items: readonly T[], write: (item: T) => void): void {
    out.push(items.length);
    for (const item of items) write(item);
  }

  function maybe<T>(item: T | null, write: (item: T) => void): void {
    out.push(item ? 1 : 0);
    if (item) write(item);
  }

  function constant(given: Constant): void {
    word(given.kind);
    if (given.kind === "string") word(given.bytes);
    else word(given.kind === "unit" ? "" : Object.is(given.value, -0) ? "-0" : String(given.value));
  }

  function pattern(given: Pattern): void {
    head(given.kind, given.at);
    if (given.kind === "alias") pattern(given.pattern);
    if (given.kind === "alias" || given.kind === "variable") variable(given.variable);
    else if (given.kind === "or") each(given.choices, pattern);
    else if (given.kind !== "wildcard") data<Pattern>(given, pattern);
  }

  /** What values and patterns have in common. */
  function data<Part>(given: Data<Part>, part: (item: Part) => void): void {
    if (given.kind === "constant") constant(given.constant);
    else if (given.kind === "tuple" || given.kind === "list") each(given.items, part);
    else word(given.type.key);
    if (given.kind === "list") maybe(given.rest, part);
    else if (given.kind === "record") each(given.fields, part);
    else if (given.kind === "construct") {
      out.push(given.tag);
      maybe(given.argument, part);
    }
  }

  function lambda({ at, parameters, body, handler }: Lambda): void {
    head("lambda", at);
    each(parameters, variable);
    block(body);
    out.push(Number(handler));
  }

  function value(given: Value): void {
    if (given.kind === "lambda") {
      lambda(given);
      return;
    }
    head(given.kind, given.at);
    if (given.kind === "variable") variable(given.variable);
    else if (given.kind === "global") word(given.name.key);
    else data<Value>(given, value);
  }

  function clause({ operation, parameter, resume, body }: Clause): void {
    word(operation.key);
    variable(parameter);
    word(typeof resume === "string" ? resume : "general");
    if (typeof resume !== "string") variable(resume);
    block(body);
  }

  function computation(given: Computation): void {
    head(given.kind, given.at);
    switch (given.kind) {
      case "return":
        value(given.value);
        break;
      case "apply":
        value(given.callee);
        each(given.args, value);
        out.push(Number(given.handler));
        break;
      case "primitive":
        word(given.primitive);
        each(given.args, value);
        break;
      case "perform":
      case "abort":
        word(given.operation.key);
        value(given.argument);
        break;
      case "match":
        value(given.scrutinee);
        each(given.cases, (one) => {
          pattern(one.pattern);
          block(one.body);
        });
        break;
      case "handle":
        block(given.body);
        each(given.clauses, clause);
        variable(given.parameter);
        block(given.returned);
        break;
      case "check":
        block(given.body);
        break;
      case "fail":
        break;
      default:
        given satisfies never;
    }
  }

  function binding(given: Binding): void {
    variable(given.variable);
    lambda(given.lambda);
  }

  function step(given: Step): void {
    word(given.kind);
    if (given.kind === "rec") each(given.bindings, binding);
    else if (given.kind === "let") {
      variable(given.variable);
      computation(given.computation);
    } else {
      value(given.value);
      pattern(given.pattern);
    }
  }

  function block({ steps, result }: Block): void {
    each(steps, step);
    computation(result);
  }

  each(members, (member) => {
    word(member.name.key);
    binding(member);
  });
  return JSON.stringify(out);
}

export type Data<Part> = { readonly at: Span } & (
  | { readonly kind: "constant"; readonly constant: Constant }
  | { readonly kind: "tuple"; readonly items: readonly Part[] }
  | { readonly kind: "list"; readonly items: readonly Part[]; readonly rest: Part | null }
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Part | null }
  | { readonly kind: "record"; readonly type: Name; readonly fields: readonly Part[] }
);
