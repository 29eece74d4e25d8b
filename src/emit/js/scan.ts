// One backward walk over a definition, to learn how each variable is used, what each function captures, and which
// local functions are only ever jumped to.

import { isAbortive, type Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import { patternVariables } from "../../ir/pattern.ts";
import { partsOf } from "../../ir/plain-type.ts";
import type { Primitive } from "../../ir/primitive.ts";
import type { Binding, Block, Computation, Expression, Handle, Shape } from "../../lower/form.ts";
import { expressionParts, functionsOf } from "../../lower/walk.ts";
import { threshold } from "../../threshold.ts";
import { isIntegerPrimitive } from "./ranges.ts";

export interface Scan {
  /** How often each variable is mentioned. */
  readonly uses: ReadonlyMap<number, number>;
  /** How often each variable is called. */
  readonly called: ReadonlyMap<number, number>;
  /** For the body of each function, clause and handled computation. */
  readonly free: ReadonlyMap<Block, readonly Variable[]>;
  /** Local functions that are called only where their result is the result of the block that defines them. */
  readonly jumps: ReadonlySet<number>;
  /** Variables that arithmetic is done on. */
  readonly numbers: ReadonlySet<number>;
  /** For a `sub s i 1` in the scope of `let n = string_length s`, that `n`, which tells at once if `s` is ASCII. */
  readonly lengths: ReadonlyMap<Expression, Variable>;
}

/** Where a result goes. A function that is only jumped to `joins` the place of its block. */
interface Place {
  joins: Place | null;
}

const FLOAT_OPERATORS: ReadonlySet<Primitive> = new Set(["+.", "-.", "*.", "/."]);

/** Each is one more level of nesting in the output. */
const MAX_JUMPS_PER_BLOCK = threshold(32, 2);

/** No operation that needs a continuation stops at it or passes it, so it needs no scope at run time. */
export function isInline({ bodyMonadic, clauses }: Handle, signature: Signature): boolean {
  const unwinds = clauses.every(({ resume }) => resume === "never");
  return unwinds && (!bodyMonadic || clauses.every(({ operation }) => isAbortive(signature.operation(operation))));
}

/** `let x = c in x` is `c`, whose calls are then tail calls. */
export function shortened(block: Block): Block {
  const { steps, result } = block;
  const last = steps.at(-1);
  const value = result.kind === "value" || result.kind === "return" ? result.value : null;
  const isCopy = last && "variable" in last && value?.kind === "variable" && value.variable.id === last.variable.id;
  return isCopy ? { steps: steps.slice(0, -1), result: last.computation } : block;
}

function resolve(place: Place): Place {
  let root = place;
  while (root.joins) root = root.joins;
  if (root !== place) place.joins = root;
  return root;
}

function isArithmetic(primitive: Primitive): boolean {
  return isIntegerPrimitive(primitive) || FLOAT_OPERATORS.has(primitive);
}

export function isOneByte(value: Expression): boolean {
  const count = value.kind === "primitive" && value.primitive === "sub" ? value.args[2] : undefined;
  return count?.kind === "constant" && count.constant.kind === "int" && count.constant.value === 1n;
}

/** The id of the string variable that the node gives to this primitive first, or null. */
function stringOf(node: Computation | Expression, primitive: Primitive): number | null {
  const call = node.kind === "value" ? node.value : node;
  const [text] = call.kind === "primitive" && call.primitive === primitive ? call.args : [];
  return text?.kind === "variable" ? text.variable.id : null;
}

export function scan(bodies: readonly Block[], signature: Signature): Scan {
  const lengths = new Map<Expression, Variable>();
  const first = walk(bodies, signature, lengths);
  // A length is found after the uses that it is to have.
  return lengths.size > 0 ? walk(bodies, signature, lengths) : first;
}

function walk(bodies: readonly Block[], signature: Signature, lengths: Map<Expression, Variable>): Scan {
  const uses = new Map<number, number>();
  const calls = new Map<number, Place[]>();
  const free = new Map<Block, readonly Variable[]>();
  const jumps = new Set<number>();
  const numbers = new Set<number>();
  /** Each `sub` that has been passed and has no length yet. */
  const cuts: Expression[] = [];
  let open = new Map<number, Variable>();

  function use(variable: Variable): void {
    uses.set(variable.id, (uses.get(variable.id) ?? 0) + 1);
    open.set(variable.id, variable);
  }

  function bind(variables: readonly Variable[]): void {
    for (const { id } of variables) open.delete(id);
  }

  function enclosed(body: Block, parameters: readonly Variable[], place: Place = { joins: null }): void {
    const outer = open;
    open = new Map();
    block(body, place);
    bind(parameters);
    free.set(body, [...open.values()]);
    for (const [id, variable] of open) outer.set(id, variable);
    open = outer;
  }

  function shape(part: Shape): void {
    if (part.kind === "variable") use(part.variable);
    else partsOf<Shape>(part).forEach(shape);
  }

  function expression(value: Expression): void {
    if (value.kind === "variable") use(value.variable);
    else if (value.kind === "lambda") enclosed(value.body, value.parameters);
    else for (const part of expressionParts(value)) expression(part);
    if (value.kind === "primitive" && isArithmetic(value.primitive))
      for (const arg of value.args) if (arg.kind === "variable") numbers.add(arg.variable.id);
    if (isOneByte(value)) {
      const length = lengths.get(value);
      if (length) use(length);
      else cuts.push(value);
    }
    if ("shape" in value && value.shape) shape(value.shape);
  }

  function handle(node: Handle, place: Place): void {
    const inline = isInline(node, signature);
    const arm = (body: Block, parameters: readonly Variable[]): void => {
      if (inline) block(body, place);
      else enclosed(body, parameters);
      bind(parameters);
    };
    for (const { body, parameter, resume } of node.clauses)
      arm(body, typeof resume === "string" ? [parameter] : [parameter, resume]);
    arm(node.returned, [node.parameter]);
    if (node.cell) use(node.cell);
    enclosed(node.body, []);
  }

  function computation(node: Computation, place: Place): void {
    switch (node.kind) {
      case "handle":
        handle(node, place);
        return;
      case "primitive":
        expression(node);
        return;
      case "value":
      case "return":
        expression(node.value);
        return;
      case "perform":
      case "abort":
        expression(node.argument);
        return;
      case "force":
        block(node.body, place);
        return;
      case "check":
        enclosed(node.body, []);
        shape(node.shape);
        return;
      case "match":
        for (const { pattern, body } of node.cases) {
          block(body, place);
          bind(patternVariables(pattern));
        }
        expression(node.scrutinee);
        return;
      case "call": {
        expression(node.callee);
        for (const argument of node.args) expression(argument);
        if (node.callee.kind !== "variable") return;
        const places = calls.get(node.callee.variable.id) ?? [];
        places.push(place);
        calls.set(node.callee.variable.id, places);
        return;
      }
      case "fail":
        return;
    }
    node satisfies never;
  }

  /** All the uses outside the group have been seen by now. Says whether it is only jumped to. */
  function group(bindings: readonly Binding[], place: Place, hasRoom: boolean): boolean {
    const own: Place = { joins: null };
    for (const { lambda } of bindings) enclosed(lambda.body, lambda.parameters, own);
    bind(bindings.map(({ variable }) => variable));
    const isJumpedTo = ({ variable: { id } }: Binding): boolean => {
      const places = calls.get(id) ?? [];
      return places.length === (uses.get(id) ?? 0) && places.every((each) => [own, place].includes(resolve(each)));
    };
    if (!hasRoom || !bindings.every(isJumpedTo)) return false;
    own.joins = place;
    for (const { variable } of bindings) jumps.add(variable.id);
    return true;
  }

  function block(whole: Block, place: Place): void {
    const { steps, result } = shortened(whole);
    const outside = cuts.length;
    computation(result, place);
    let room = MAX_JUMPS_PER_BLOCK;
    for (const step of steps.toReversed()) {
      const bindings = functionsOf(step);
      if (bindings.length > 0) room -= Number(group(bindings, place, room > 0));
      else if (step.kind === "unpack") {
        bind(patternVariables(step.pattern));
        expression(step.value);
      } else if (step.kind !== "rec") {
        const measured = cuts.length > outside ? stringOf(step.computation, "string_length") : null;
        for (const cut of measured === null ? [] : cuts.slice(outside))
          if (stringOf(cut, "sub") === measured && !lengths.has(cut)) lengths.set(cut, step.variable);
        bind([step.variable]);
        computation(step.computation, { joins: null });
      }
    }
  }

  for (const body of bodies) block(body, { joins: null });
  return {
    uses,
    called: new Map(Array.from(calls, ([id, places]) => [id, places.length])),
    free,
    jumps,
    numbers,
    lengths,
  };
}
