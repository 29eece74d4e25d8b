// Clauses for the operations that a handler's body performs and that it does not handle.
import { visitCore } from "../core/visit.ts";
import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { isAbortive } from "../ir/declaration.ts";
import { BUILTIN, LIBRARY } from "../ir/name.ts";
import { isBuiltin } from "../ir/plain-type.ts";
import type { Expression, Tokens } from "../syntax/ast.ts";
import type { WithCases } from "../syntax/subexpressions.ts";
import { addCases, type Fix, insertion, spelling, UNWRITTEN } from "./add-cases.ts";
import { bindingOf } from "./binding.ts";
import { outlineOf, type Place, rangeOf, scopeAt, syntaxOf } from "./places.ts";
import { definitionsOf, typingOf } from "./typing.ts";

const UNHANDLED = "unhandled-operation";

interface Head {
  readonly name: string;
  readonly text: string;
}

/** Those with defaults are left out, and so are those that cannot be named in this scope. */
function headsFor({ program }: Place, scope: ModuleScope, operations: readonly string[]): Head[] {
  return operations.flatMap((key) => {
    const operation = program.facts.operations.get(key);
    if (!operation || operation.name.module === BUILTIN || operation.name.module === LIBRARY) return [];
    const isRight = (path: string): boolean => {
      const meaning = scope.find("operation", path);
      return meaning?.kind === "global" && meaning.name.key === key;
    };
    const name = spelling(scope, "operation", operation.name.text, isRight);
    const taken = isBuiltin(operation.argument, "unit") ? name : `(${name} x)`;
    return isRight(name) ? [{ name, text: `effect ${taken} ${isAbortive(operation) ? "_" : "k"}` }] : [];
  });
}

function titleOf(heads: readonly Head[]): string {
  return `${heads.length === 1 ? "a clause" : "clauses"} for ${heads.map(({ name }) => `\`${name}\``).join(", ")}`;
}

/** The operations that get past the handling at that span. */
function passing(place: Place, { from, to }: Tokens): string[] {
  const found = new Set<string>();
  for (const analysed of definitionsOf(place)) {
    const core = typingOf(place.program, analysed).core();
    if (!core) continue;
    visitCore(core, (term) => {
      if ((term.kind !== "handle" && term.kind !== "apply") || term.at.from !== from || term.at.to !== to) return;
      let thunk = term.kind === "apply" ? term.args[0] : undefined;
      while (thunk?.kind === "cast") thunk = thunk.value;
      const body = term.kind === "handle" ? term.body : thunk?.kind === "lambda" ? thunk.body : null;
      for (const key of body?.dirt.operations ?? []) found.add(key);
    });
  }
  return [...found];
}

/** The clauses that do a handling: its own, or those in the definition of the handler that `with` names. */
function handlerOf(place: Place, syntax: Expression): { readonly place: Place; readonly syntax: WithCases } | null {
  if (syntax.kind === "handle" || syntax.kind === "handler") return { place, syntax };
  if (syntax.kind === "with") return handlerOf(place, syntax.handler);
  if (syntax.kind === "apply") return handlerOf(place, syntax.callee);
  const occurrence = outlineOf(place).occurrences.find(({ word }) => word === syntax);
  const binding = occurrence && bindingOf({ ...place, occurrence }, scopeAt(place));
  if (!binding || binding.module !== place.module) return null;
  let body = outlineOf(binding).bindings.find(({ pattern }) => pattern.from === binding.occurrence.word.from)?.body;
  while (body?.kind === "fun" || body?.kind === "annotated" || body?.kind === "sequence")
    body = body.kind === "sequence" ? body.result : body.body;
  return body?.kind === "handler" ? { place: binding, syntax: body } : null;
}

function extend(place: Place, handling: Expression, code: string | null): Fix[] {
  const handler = handlerOf(place, handling);
  if (!handler || !("clauses" in handler.syntax)) return [];
  const scope = scopeAt(handler.place);
  const handled = handler.syntax.clauses.effects.map(({ operation }) => scope.find("operation", operation.text));
  const isHandled = (key: string): boolean => handled.some((each) => each?.kind === "global" && each.name.key === key);
  const heads = headsFor(
    place,
    scope,
    passing(place, handling).filter((key) => !isHandled(key)),
  );
  if (heads.length === 0) return [];
  return [
    {
      title: `Add ${titleOf(heads)}`,
      code,
      edits: addCases(
        handler.place,
        handler.syntax,
        heads.map(({ text }) => text),
      ),
    },
  ];
}

/** A new handler around all of a top-level computation. */
function wrap(place: Place): Fix[] {
  const syntax = syntaxOf(place);
  const body =
    syntax.kind === "expression"
      ? syntax.body
      : syntax.kind === "let" && syntax.bindings.length === 1
        ? syntax.bindings[0]?.body
        : null;
  const [analysed] = definitionsOf(place);
  const core = analysed && typingOf(place.program, analysed).core();
  const heads = headsFor(place, scopeAt(place), core?.kind === "value" ? core.body.dirt.operations : []);
  if (!body || heads.length === 0) return [];
  const { start, end } = rangeOf(place, body);
  const clauses = heads.map(({ text }) => `\n  | ${text} -> ${UNWRITTEN}`).join("");
  const edits = [insertion(place, start, "handle "), insertion(place, end, ` with${clauses}`)];
  return [{ title: `Handle it, with ${titleOf(heads)}`, code: UNHANDLED, edits }];
}

/** For a warning, every handler of the item is a candidate; otherwise only the innermost at the cursor. */
export function clauseFixes(place: Place, problems: readonly Problem[], touches: (tokens: Tokens) => boolean): Fix[] {
  const handlings = outlineOf(place).expressions.filter(({ kind }) => kind === "handle" || kind === "with");
  if (problems.some(({ code }) => code === UNHANDLED))
    return [...handlings.flatMap((each) => extend(place, each, UNHANDLED)), ...wrap(place)];
  const innermost = handlings.findLast(touches);
  return innermost ? extend(place, innermost, null) : [];
}
