// Prints flow. A routine's straight code and its resumption share all of this, and differ as their `Style` says.

import { nth } from "../../invariant.ts";
import { threshold } from "../../threshold.ts";
import { type Call, type CallStatement, type Label, type Routine, type Statement, signalsOf } from "./flow.ts";
import type { Points } from "./points.ts";
import {
  call,
  isLocal,
  type Js,
  join,
  js,
  LEVEL,
  type Line,
  type Local,
  operand,
  operator,
  runtime,
  statementOf,
  visitLocals,
} from "./tree.ts";
import type { Unit } from "./unit.ts";

export interface Style {
  readonly unit: Unit;
  readonly routine: Routine;
  readonly points: Points;
  /** The name of the routine's resumption. */
  readonly resumption: string;
  /** The labels that something breaks or continues to. */
  readonly named: Set<Label>;
  /** The variables that some loop changes. */
  readonly varying: Set<number>;
  /** In a resumption, where variables are declared at the top: goes to the case for a label or a point. */
  readonly goto: ((target: Label | CallStatement) => Line) | null;
}

/** More cases in a row are printed with `break`, so that length does not become nesting. */
const MAX_ELSE_CHAIN = threshold(8, 2);
const FRAME_SLOTS = 4;
/** What `drive` adds to the stack below a handled computation. */
const HANDLER_WORDS = 32;

export function fuelOf({ weight }: Routine, extra = 0): Js {
  return `$fuel - ${weight + extra}`;
}

function callCode({ routine, goto }: Style, { at, code, args, scope, callee, performs }: Call): Js {
  const fuel = fuelOf(routine, scope ? HANDLER_WORDS : 0);
  const plain = call(code, signalsOf({ at, code, args, callee }) === "any" ? [...args, fuel] : args, at);
  if (scope) return call(runtime("handled"), [scope, plain, fuel], at);
  // A resumption starts in scopes that have just been copied, for which there is no evidence.
  if (!performs || goto) return plain;
  const operation = nth(args, 0);
  const known = call([operation, ".code"], args.slice(1), at);
  return operator(LEVEL.conditional, js`${operation}.stamp === ${runtime("state")}.scope.stamp ? ${known} : ${plain}`);
}

/** Maps a line to the source from its start. */
function located({ at }: Statement, line: Line): Line {
  return at ? { ...line, code: [{ kind: "mark", at }, line.code] } : line;
}

function define(style: Style, local: Local | null, value: Js): Line {
  return { code: local ? [style.goto ? "" : "const ", local, " = ", value, ";"] : statementOf(value) };
}

/** A frame has a few slots. Where they are not enough, the last holds an array. */
export function slotsOf(live: readonly Local[]): Js[] {
  if (live.length <= FRAME_SLOTS) return [...live];
  return [...live.slice(0, FRAME_SLOTS - 1), js`[${join(live.slice(FRAME_SLOTS - 1))}]`];
}

/** What a call's caller does when `outcome` is a signal. */
export function signalTest(style: Style, statement: CallStatement, outcome: Js): Line {
  const point = style.points.points.get(statement);
  const slots = style.points.crowded ? ["$v"] : slotsOf(point?.live ?? []);
  const leave = js`return ${point ? call(runtime("save"), [style.resumption, `${point.id}`, ...slots]) : "null"};`;
  const test = js`if (${operand(outcome)} === null && ${runtime("stopped")}())`;
  if (statement.catches.length === 0) return { code: [test, " ", leave] };
  const clauses = statement.catches.map(({ operation, local, body }): Line => {
    const argument = define(style, style.unit.uses.has(local.id) ? local : null, call(runtime("caught"), []));
    return {
      code: js`if (${call(runtime("catches"), [operation])})`,
      body: statements(style, body, 0, null, [argument]),
    };
  });
  const guards = statement.catches.map(({ operation }): Line => ({ code: [call(runtime("guard"), [operation]), ";"] }));
  return { code: test, body: [...clauses, ...(point ? guards : []), { code: leave }] };
}

/** Says whether the statements after it are printed here too. */
function callLines(style: Style, statement: CallStatement, out: Line[]): boolean {
  const { catches } = statement;
  const code = callCode(style, statement.call);
  const signals = signalsOf(statement.call);
  // A test for a signal is no branch of the source's, so it must not share a mapped line with the call.
  const local =
    statement.local ?? (style.unit.environment.coverage && signals !== "none" ? style.unit.temporary() : null);
  const goto = signals === "any" ? style.goto : null;
  const guards = signals === "none" ? [] : catches;
  for (const { operation } of guards) out.push({ code: js`${operation}.guards++;` });
  if (local || signals === "none") out.push(located(statement, define(style, local, code)));
  for (const { operation } of guards) out.push({ code: js`${operation}.guards--;` });
  // A resumption tests for an inline handler's aborts in the case that it goes to, where the driver brings them too.
  if (signals !== "none" && !(goto && catches.length > 0)) out.push(signalTest(style, statement, local ?? code));
  if (goto) out.push(goto(statement));
  return !goto;
}

/** Assigns all at once: a parameter that a later value still reads is changed last. */
function assign(style: Style, jump: Statement & { kind: "jump" }, out: Line[]): void {
  const {
    values,
    label: { parameters },
  } = jump;
  const { unit } = style;
  const lastRead = new Map<number, number>();
  const changes = parameters
    .map((local, index) => ({ local, value: nth(values, index) }))
    .filter(({ local }) => local.id < 0 || unit.uses.has(local.id))
    .filter(({ local, value }) => !isLocal(value) || value.id !== local.id);
  for (const [index, { value }] of changes.entries()) visitLocals(value, ({ id }) => lastRead.set(id, index));
  const delayed: Line[] = [];
  for (const [index, { local, value }] of changes.entries()) {
    if (jump.label.loops) style.varying.add(local.id);
    const temporary = (lastRead.get(local.id) ?? 0) > index ? unit.temporary(local.text) : null;
    out.push(located(jump, temporary ? define(style, temporary, value) : { code: js`${local} = ${value};` }));
    if (temporary) delayed.push({ code: js`${local} = ${temporary};` });
  }
  for (const line of delayed) out.push(line);
}

function labelName({ id }: Label): string {
  return `$${id}`;
}

function jumpLines(style: Style, jump: Statement & { kind: "jump" }, next: Label | null, out: Line[]): void {
  const { routine, goto } = style;
  const { label, values } = jump;
  if (goto && label === routine.self) {
    const again = call(routine.name, [...routine.captured, ...values, fuelOf(routine)], jump.at ?? routine.at);
    out.push({ code: js`return ${again};` });
    return;
  }
  const count = out.length;
  assign(style, jump, out);
  const leave = (line: Line): number => out.push(out.length === count ? located(jump, line) : line);
  if (goto && style.points.crossed.has(label)) leave(goto(label));
  else if (label !== next) {
    style.named.add(label);
    leave({ code: `${label.loops ? "continue" : "break"} ${labelName(label)};` });
  } else if (style.unit.environment.coverage && out.length === count) leave({ code: "undefined;" });
}

/**
 * A number that comes into a loop as a parameter is boxed, and V8 then keeps it so at every turn, which can treble the
 * time. Subtracting 0 first changes no number, not even -0.
 */
export function loopLine(style: Style, label: Label, body: readonly Statement[]): Line {
  const lines = statements(style, body, 0, label);
  const numbers = label.parameters.filter(({ id }) => style.varying.has(id) && style.unit.numbers.has(id));
  const start = join(numbers.map((local) => js`${local} -= 0`));
  return { code: js`${style.named.has(label) ? `${labelName(label)}: ` : ""}for (${start};;)`, body: lines };
}

function blockLines(style: Style, label: Label, body: readonly Statement[], out: Line[]): void {
  const declares = !style.goto && label.parameters.length > 0;
  const [only] = body;
  if (declares && only?.kind === "jump" && only.label === label) {
    out.push({
      code: js`let ${join(label.parameters.map((local, index) => [local, " = ", nth(only.values, index)]))};`,
    });
    return;
  }
  if (declares) out.push({ code: js`let ${join(label.parameters)};` });
  const lines = statements(style, body, 0, label);
  if (style.named.has(label)) out.push({ code: `${labelName(label)}:`, body: lines });
  else for (const line of lines) out.push(line);
}

function endsIn(body: readonly Statement[], label: Label | null): boolean {
  const last = body.at(-1);
  return last?.kind === "jump" && last.label === label;
}

/** Running off the end of the printed lines is a jump to `next`. */
export function statements(
  style: Style,
  body: readonly Statement[],
  from: number,
  next: Label | null,
  out: Line[] = [],
): Line[] {
  for (let index = from; index < body.length; index++) {
    const statement = nth(body, index);
    const isCase = "label" in statement && style.goto && style.points.crossed.has(statement.label);
    switch (statement.kind) {
      case "let":
        out.push(located(statement, define(style, statement.local, statement.value)));
        break;
      case "call":
        if (!callLines(style, statement, out)) return out;
        break;
      case "if": {
        const { code } = located(statement, { code: js`if (${statement.test})` });
        // Two statements that start and end at the same places are one to a coverage report, as in a chain they would.
        const mayChain = !style.unit.environment.coverage;
        if (mayChain && endsIn(statement.body, next) && body.length - index <= MAX_ELSE_CHAIN) {
          const yes = statements(style, statement.body, 0, next);
          const no = statements(style, body, index + 1, next);
          out.push(no.length > 0 ? { code, body: yes, close: " else" } : { code, body: yes });
          if (no.length > 0) out.push({ code: "", body: no });
          return out;
        }
        const lines = statements(style, statement.body, 0, null);
        const short = lines.length === 1 && statement.body[0]?.kind !== "jump" && !lines[0]?.body;
        out.push(short ? { code: [code, " ", nth(lines, 0).code] } : { code, body: lines });
        break;
      }
      case "block":
        if (isCase) return statements(style, statement.body, 0, null, out);
        blockLines(style, statement.label, statement.body, out);
        break;
      case "loop":
        out.push(isCase && style.goto ? style.goto(statement.label) : loopLine(style, statement.label, statement.body));
        break;
      case "jump":
        jumpLines(style, statement, next, out);
        break;
      case "return":
      case "stop":
        out.push(
          located(statement, { code: statement.value === "undefined" ? "return;" : js`return ${statement.value};` }),
        );
        break;
      case "tail": {
        const { performs, args, at } = statement.call;
        const forwards = performs && style.routine.behaviour.signals !== "any";
        const value = forwards ? call(runtime("forward"), args, at) : callCode(style, statement.call);
        out.push(located(statement, { code: js`return ${value};` }));
        break;
      }
      default:
        statement satisfies never;
    }
  }
  return out;
}
