// bind x = f a; REST  ⟶  bind x = f a; next b x        where next b x = REST
//
// A bind goes on at once unless its computation was suspended, and only then needs a closure. The printer can write
// both ways only if what follows is short, so a longer rest becomes a function that has no closure of its own: a
// top-level one, or one more member of the local group that it calls. The clauses of a `try` are treated alike.
import type { Span } from "../../diagnostics/span.ts";
import { isAbortive, type Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import { type Pattern, patternVariables } from "../../ir/pattern.ts";
import type { CastTypes } from "../../lower/cast.ts";
import { variable as use } from "../../lower/convert.ts";
import type { Binding, Block, Computation, Expression, Global, Handle, Lambda, Step } from "../../lower/form.ts";
import { type FormRewriter, mapExpression, mapFormComputation, mapFormStep } from "../../lower/rewrite.ts";
import { computationOperands, expressionParts, functionsOf, visitForm } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import { isLong } from "./long-blocks.ts";
import { usageOf } from "./usage.ts";

/** In operations. */
const SHORT = threshold(6, 1);
/** More arguments no longer fit in registers, and the bind makes its closure after all. */
const WIDEST = 9;

const NOWHERE: Span = { item: "", from: 0, to: 0 };

function expressionSize(expression: Expression): number {
  if (expression.kind === "lambda") return Infinity;
  const parts = expressionParts(expression);
  return parts.reduce((sum, part) => sum + expressionSize(part), Math.ceil(parts.length / 12));
}

function computationSize(computation: Computation, room: number): number {
  if (["handle", "force", "check"].includes(computation.kind)) return Infinity;
  let size = computationOperands(computation).reduce((sum, operand) => sum + expressionSize(operand), 1);
  if (computation.kind === "match") for (const { body } of computation.cases) size += blockSize(body, room - size);
  return size;
}

/** Gives up once it has passed `room`. */
function blockSize({ steps, result }: Block, room: number): number {
  if (steps.length >= room) return Infinity;
  let size = 0;
  for (const step of steps) {
    if (step.kind === "bind" || step.kind === "rec") return Infinity;
    size += step.kind === "unpack" ? 1 + expressionSize(step.value) : computationSize(step.computation, room - size);
  }
  return size + computationSize(result, room - size);
}

/** Whether it may be printed twice. */
export function isShort(block: Block): boolean {
  return blockSize(block, SHORT) <= SHORT;
}

/** A handler of aborts alone is a `try`, even around code that may be suspended. */
export function onlyCatches({ clauses, monadic, cell }: Handle, signature: Signature): boolean {
  return monadic && !cell && clauses.every(({ operation }) => isAbortive(signature.operation(operation)));
}

/** `m >>= fun x -> return x` and its like, which must stay tail calls. Gives the casts, innermost first. */
export function onlyReturns(variable: Variable, { steps, result }: Block): CastTypes[] | null {
  if (steps.length > 0 || (result.kind !== "return" && result.kind !== "value")) return null;
  const casts: CastTypes[] = [];
  let { value } = result;
  for (; value.kind === "cast"; value = value.value) casts.unshift(value);
  return value.kind === "variable" && value.variable.id === variable.id ? casts : null;
}

export interface Lifted {
  readonly global: Global;
  readonly lambda: Lambda;
}

interface Group {
  /** That of its last member. */
  place: number;
  readonly added: Binding[];
}

interface Binder {
  readonly variable: Variable;
  /** Of two variables in scope, the inner has the later place. */
  readonly place: number;
  /** For a local function that is called. */
  readonly group: Group | null;
}

/** Adds the top-level functions to `lifted`, each before those that call it. `owner` lends them its name. */
export function liftContinuations(root: Block, owner: Global, signature: Signature, lifted: Lifted[]): Block {
  const callees = new Set<number>();
  const cells = new Set<number>();
  let needed = false;
  visitForm(root, {
    block({ steps }) {
      needed ||= steps.some(({ kind }) => kind === "bind");
    },
    computation(each) {
      if (each.kind === "call" && each.callee.kind === "variable") callees.add(each.callee.variable.id);
      if (each.kind === "handle" && each.cell) cells.add(each.cell.id);
      needed ||= each.kind === "handle";
    },
  });
  if (!needed) return root;

  const binders = new Map<number, Binder>();
  let places = 0;
  function declare(variable: Variable, group: Group | null = null): void {
    binders.set(variable.id, { variable, place: ++places, group: callees.has(variable.id) ? group : null });
    if (group) group.place = places;
  }
  const declareAll = (pattern: Pattern): void => void patternVariables(pattern).map((each) => declare(each));

  /** The block as a call. The variables up to `place` are in scope. */
  function outline(body: Block, place: number, unused: Variable): Block {
    if (isShort(body)) return body;
    const free = [...usageOf(body).counts.keys()]
      .flatMap((id) => binders.get(id) ?? [])
      .filter((each) => each.place <= place);
    free.sort((left, right) => left.place - right.place);
    const group = free.findLast((each) => each.group)?.group;
    // A state handler's clauses have their own copy of its cell.
    const passed = free.filter((each) => each.place > (group?.place ?? 0) || cells.has(each.variable.id));
    if (passed.length > WIDEST) return body;
    const parameters = passed.map(({ variable }) => variable);
    const lambda: Lambda = { kind: "lambda", at: NOWHERE, parameters: passed.length > 0 ? parameters : [unused], body };
    const args: Expression[] =
      passed.length > 0 ? parameters.map(use) : [{ kind: "constant", at: NOWHERE, constant: { kind: "unit" } }];
    return { steps: [], result: { kind: "call", at: NOWHERE, callee: define(lambda, group), args } };
  }

  function define(lambda: Lambda, group: Group | null | undefined): Expression {
    if (group) {
      const variable = { id: -++places, text: "next" };
      binders.set(variable.id, { variable, place: group.place, group });
      group.added.push({ variable, lambda });
      return use(variable);
    }
    const name = { ...owner.name, key: `${owner.name.key} ${owner.role} ${lifted.length}` };
    const global: Global = { name, role: "main" };
    lifted.push({ global, lambda });
    return { kind: "global", global };
  }

  function handler(given: Handle): Handle {
    for (const { parameter, resume } of given.clauses) {
      declare(parameter);
      if (typeof resume !== "string") declare(resume);
    }
    declare(given.parameter);
    const place = places;
    const catches = given.bodyMonadic && onlyCatches(given, signature);
    const part = (body: Block, parameter: Variable): Block =>
      catches ? outline(block(body), place, parameter) : block(body);
    const clauses = given.clauses.map((clause) => ({ ...clause, body: part(clause.body, clause.parameter) }));
    return { ...given, body: block(given.body), clauses, returned: part(given.returned, given.parameter) };
  }

  const go: FormRewriter = {
    expression: (given) => mapExpression(given, go),
    lambda(given) {
      for (const parameter of given.parameters) declare(parameter);
      return { ...given, body: block(given.body) };
    },
    computation(given) {
      if (given.kind === "handle") return handler(given);
      if (given.kind === "match") for (const { pattern } of given.cases) declareAll(pattern);
      return mapFormComputation(given, go);
    },
    branch: block,
    enclosed: block,
  };

  function block(given: Block): Block {
    const mapped: { step: Step; group: Group | null; place: number }[] = [];
    for (const each of given.steps) {
      const bindings = each.kind === "bind" ? [] : functionsOf(each);
      const group = bindings.length > 0 ? { place: 0, added: [] } : null;
      for (const { variable } of bindings) declare(variable, group);
      const step = mapFormStep(each, go);
      if (step.kind === "unpack") declareAll(step.pattern);
      else if (step.kind !== "rec" && !group) declare(step.variable);
      mapped.push({ step, group, place: places });
    }
    let result = go.computation(given.result);
    let reversed: Step[] = [];
    const splits = !isLong(given);
    for (const { step, group, place } of mapped.reverse()) {
      if (step.kind === "bind" && splits) {
        const rest = { steps: reversed.reverse(), result };
        const call = onlyReturns(step.variable, rest) ? rest : outline(rest, place, step.variable);
        [reversed, result] = [call.steps.toReversed(), call.result];
      }
      reversed.push(group?.added.length ? { kind: "rec", bindings: [...functionsOf(step), ...group.added] } : step);
    }
    return { steps: reversed.reverse(), result };
  }

  return block(root);
}
