// What the printers of terms, CoreEff and the lowered form have in common: Eff's own notation, as far as it goes.
import { nth } from "../invariant.ts";
import { showConstant } from "../syntax/constant.ts";
import { showName } from "../syntax/token.ts";
import { fieldsOf, type Signature } from "./declaration.ts";
import { qualifiedName } from "./module.ts";
import type { Name, Variable } from "./name.ts";
import type { Pattern } from "./pattern.ts";

/** Locals show their ids, since inlining brings several of one name together. */
export function showVariable({ id, text }: Variable): string {
  return `${showName(text || "t")}/${id}`;
}

export function showGlobal(name: Name): string {
  return showName(qualifiedName(name)) + (name.index > 0 ? `#${name.index}` : "");
}

/** `head body`, with a body of several lines set under its head. */
export function hang(head: string, body: string): string {
  return body.includes("\n") ? `${head}\n  ${body.replaceAll("\n", "\n  ")}` : `${head} ${body}`;
}

export function showCall(callee: string, args: readonly string[]): string {
  return `${callee}(${args.join(", ")})`;
}

export type Data<Part> =
  | { readonly kind: "tuple"; readonly items: readonly Part[] }
  | { readonly kind: "list"; readonly items: readonly Part[]; readonly rest: Part | null }
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Part | null }
  | { readonly kind: "record"; readonly type: Name; readonly fields: readonly Part[] };

export function showData<Part>(data: Data<Part>, show: (part: Part) => string, signature: Signature): string {
  switch (data.kind) {
    case "tuple":
      return `(${data.items.map(show).join(", ")})`;
    case "list":
      return data.rest
        ? `(${[...data.items, data.rest].map(show).join(" :: ")})`
        : `[${data.items.map(show).join("; ")}]`;
    case "construct": {
      const { body } = signature.type(data.type);
      const text = body.kind === "variant" ? nth(body.constructors, data.tag).text : `#${data.tag}`;
      return data.argument ? `(${text} ${show(data.argument)})` : text;
    }
    case "record": {
      const fields = fieldsOf(signature.type(data.type));
      return `{ ${data.fields.map((part, index) => `${nth(fields, index).text} = ${show(part)}`).join("; ")} }`;
    }
  }
}

export function showPattern(pattern: Pattern, signature: Signature): string {
  const show = (part: Pattern): string => showPattern(part, signature);
  switch (pattern.kind) {
    case "wildcard":
      return "_";
    case "variable":
      return showVariable(pattern.variable);
    case "alias":
      return `(${show(pattern.pattern)} as ${showVariable(pattern.variable)})`;
    case "constant":
      return showConstant(pattern.constant);
    case "or":
      return `(${pattern.choices.map(show).join(" | ")})`;
    case "tuple":
    case "list":
    case "construct":
    case "record":
      return showData(pattern, show, signature);
  }
}

type Step<Value, Computation> =
  | { readonly kind: "let" | "bind"; readonly variable: Variable; readonly computation: Computation }
  | { readonly kind: "unpack"; readonly pattern: Pattern; readonly value: Value }
  | { readonly kind: "rec"; readonly bindings: readonly { readonly variable: Variable; readonly lambda: Value }[] };

interface Block<Value, Computation> {
  readonly steps: readonly Step<Value, Computation>[];
  readonly result: Computation;
}

interface Handle<Body> {
  readonly body: Body;
  readonly clauses: readonly {
    readonly operation: Name;
    readonly parameter: Variable;
    readonly resume: Variable | "tail" | "never";
    readonly body: Body;
  }[];
  readonly parameter: Variable;
  readonly returned: Body;
}

interface Notation<Body> {
  block(block: Body): string;
  lambda(head: string, parameters: readonly Variable[], body: Body): string;
  match(scrutinee: string, cases: readonly { readonly pattern: Pattern; readonly body: Body }[]): string;
  handle(head: string, handle: Handle<Body>): string;
}

/** Definitions that call each other, as pairs of a name and a function. */
export function showGroup(keyword: string, members: readonly (readonly [string, string])[]): string {
  return members.map(([name, text], index) => hang(`${index === 0 ? keyword : "and"} ${name} =`, text)).join("\n");
}

/** The blocks of a form, given how to show its values and computations. */
export function notation<Value, Computation>(
  signature: Signature,
  value: (value: Value) => string,
  computation: (computation: Computation) => string,
): Notation<Block<Value, Computation>> {
  function step(given: Step<Value, Computation>): string {
    switch (given.kind) {
      case "let":
      case "bind":
        return hang(
          `${given.kind === "let" ? "let" : "let*"} ${showVariable(given.variable)} =`,
          computation(given.computation),
        );
      case "unpack":
        return hang(`let ${showPattern(given.pattern, signature)} =`, value(given.value));
      case "rec":
        return showGroup(
          "let rec",
          given.bindings.map(({ variable, lambda }) => [showVariable(variable), value(lambda)]),
        );
    }
  }

  function block({ steps, result }: Block<Value, Computation>): string {
    const lines: string[] = [];
    for (const each of steps) lines.push(`${step(each)} in`);
    return [...lines, computation(result)].join("\n");
  }

  return {
    block,
    lambda: (head, parameters, body) => hang(`${head} ${parameters.map(showVariable).join(" ")} ->`, block(body)),
    match(scrutinee, cases) {
      const lines = [`match ${scrutinee} with`];
      for (const { pattern, body } of cases) lines.push(hang(`| ${showPattern(pattern, signature)} ->`, block(body)));
      return lines.join("\n");
    },
    handle(head, { body, clauses, parameter, returned }) {
      const lines = [hang(head, block(body)), "with"];
      for (const { operation, parameter, resume, body } of clauses) {
        const continuation = typeof resume === "string" ? `<${resume}>` : showVariable(resume);
        lines.push(
          hang(`| effect (${showGlobal(operation)} ${showVariable(parameter)}) ${continuation} ->`, block(body)),
        );
      }
      return [...lines, hang(`| ${showVariable(parameter)} ->`, block(returned))].join("\n");
    },
  };
}
