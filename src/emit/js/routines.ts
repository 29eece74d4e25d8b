// Prints a routine twice: straight, and as a resumption, a switch that is entered only after a suspension.
// Each statement is in the resumption at most once, so the two together are at most about twice the size.
import { present } from "../../invariant.ts";
import { type CallStatement, type Label, type Routine, readsOf, visitStatements } from "./flow.ts";
import { createNamer } from "./names.ts";
import { findPoints, type Point } from "./points.ts";
import type { Writer } from "./render.ts";
import { fuelOf, loopLine, type Style, signalTest, slotsOf, statements } from "./statements.ts";
import { call, type Js, join, js, type Line, type Local, runtime, visitLocals } from "./tree.ts";
import type { Unit } from "./unit.ts";

function localsIn(lines: readonly Line[], found = new Map<number, Local>()): Map<number, Local> {
  for (const { code, body } of lines) {
    visitLocals(code, (local) => found.set(local.id, local));
    if (body) localsIn(body, found);
  }
  return found;
}

function declare(locals: readonly Js[]): Line[] {
  return locals.length > 0 ? [{ code: js`let ${join(locals)};` }] : [];
}

function restore({ points }: Style, { local }: CallStatement, { live }: Point): Line[] {
  const slots = points.crowded ? [] : slotsOf(live).map((slot, index) => js`${slot} = $frame.${"abcd".charAt(index)};`);
  return [...slots, ...(local ? [js`${local} = $value;`] : [])].map((code) => ({ code }));
}

function resumptionBody(base: Style): Line[] {
  const { points, crossed, crowded } = base.points;
  const targets = new Map<Label | CallStatement, number>();
  const jumps = new Map<Line, Label | CallStatement>();
  const goto = (target: Label | CallStatement): Line => {
    if (!targets.has(target)) targets.set(target, points.size + targets.size + 1);
    const line = { code: `{ $at = ${targets.get(target)}; continue $cases; }` };
    jumps.set(line, target);
    return line;
  };
  const style: Style = { ...base, named: new Set(), goto };
  const start: Line[] = crowded ? [{ code: "case 0:", body: statements(style, base.routine.body, 0, null) }] : [];
  const resumed = Array.from(points, ([statement, point]) => {
    const test = statement.local && statement.catches.length > 0 ? [signalTest(style, statement, statement.local)] : [];
    return { statement, point, body: statements(style, point.after.body, point.after.index, null, test) };
  });
  const joined: Line[] = [];
  // The map grows while it is read.
  for (const [target, id] of targets) {
    if ("kind" in target) continue;
    const { body, index } = present(crossed.get(target), "place of a label");
    joined.push({ code: `case ${id}:`, body: statements(style, body, index, null) });
  }
  const [only] = resumed;
  if (only && points.size === 1 && targets.size === 0 && !crowded)
    return [...restore(style, only.statement, only.point), ...only.body];
  // A case that ends by going to the next one falls through instead, past what that restores.
  const fallenInto = new Set<CallStatement>();
  for (const [index, { statement }] of resumed.entries()) {
    const before = resumed[index - 1]?.body ?? [];
    const last = before.at(-1);
    if (!last || jumps.get(last) !== statement) continue;
    jumps.delete(last);
    before.pop();
    fallenInto.add(statement);
  }
  const wanted = new Set(jumps.values());
  const at = wanted.size > 0 ? "$at" : "$frame.at";
  const cases = resumed.flatMap(({ statement, point, body }): Line[] => {
    const code = `case ${point.id}:`;
    const lines = restore(style, statement, point);
    const restored =
      fallenInto.has(statement) && lines.length > 0 ? [{ code: `if (${at} === ${point.id})`, body: lines }] : lines;
    if (!wanted.has(statement)) return [{ code, body: [...restored, ...body] }];
    return [
      { code, body: restored },
      { code: `case ${targets.get(statement)}:`, body },
    ];
  });
  const code = wanted.size > 0 ? "$cases: for (let $at = $frame.at; ; ) switch ($at)" : "switch ($frame.at)";
  return [{ code, body: [...start, ...cases, ...joined] }];
}

function straightBody(style: Style): Line[] {
  const { routine } = style;
  const { captured, self, body } = routine;
  if (style.points.crowded) {
    const frame = js`{ at: 0, a: [${join([...captured, ...self.parameters])}] }`;
    return [{ code: js`return ${call(style.resumption, ["undefined", frame, fuelOf(routine)])};` }];
  }
  const scratch = new Map<number, Local>();
  let loops = false;
  visitStatements(body, (statement) => {
    loops ||= statement.kind === "jump" && statement.label === self;
    if (statement.kind === "if")
      visitLocals(readsOf(statement), (local) => local.scratch && scratch.set(local.id, local));
  });
  return [
    ...declare([...scratch.values()]),
    ...(loops ? [loopLine(style, self, body)] : statements(style, body, 0, null)),
  ];
}

function namesFrom(make: (local: Local) => string): (local: Local) => string {
  const names = new Map<number, string>();
  return (local) => {
    const name = names.get(local.id) ?? make(local);
    names.set(local.id, name);
    return name;
  };
}

function namer(): (local: Local) => string {
  const fresh = createNamer("t");
  return namesFrom(({ text }) => fresh(text));
}

function writeResumption(style: Style, writer: Writer): void {
  const header = `function ${style.resumption}($value, $frame, $fuel)`;
  const cases = resumptionBody(style);
  if (!style.points.crowded) {
    writer.write([{ code: header, body: [...declare([...localsIn(cases).values()]), ...cases] }], namer());
    return;
  }
  let count = 0;
  const slotOf = namesFrom(() => `$v[${count++}]`);
  for (const local of [...style.routine.captured, ...style.routine.self.parameters]) slotOf(local);
  writer.write([{ code: header, body: [{ code: "const $v = $frame.a.slice();" }, ...cases] }], slotOf);
}

export function writeRoutine(unit: Unit, routine: Routine, writer: Writer): void {
  const { name, at, captured, isFactory, self } = routine;
  const style: Style = {
    unit,
    routine,
    points: findPoints(routine, unit.environment.coverage === true),
    resumption: `${name}$$resume`,
    named: new Set(),
    varying: new Set(),
    goto: null,
  };
  const mark: Js = { kind: "mark", at };

  const parameters = isFactory ? self.parameters : [...captured, ...self.parameters];
  const takesFuel = routine.behaviour.signals === "any";
  const check = js`if ($fuel < 0) return ${call(runtime("defer"), [isFactory ? "$self" : name, js`[${join(parameters)}]`])};`;
  const body = [...(takesFuel ? [{ code: check }] : []), ...straightBody(style)];
  const list = join(takesFuel ? [...parameters, "$fuel"] : parameters);
  const closure: Line = {
    code: takesFuel ? js`return ${mark}function $self(${list})` : js`return ${mark}(${list}) =>`,
    body,
    close: ";",
  };
  // Where two statements have one place, coverage tools count the later. That should be the one that usually runs.
  if (style.points.points.size > 0) writeResumption(style, writer);
  const header = isFactory ? js`function ${name}(${join(captured)})` : js`${mark}function ${name}(${list})`;
  writer.write([{ code: header, body: isFactory ? [closure] : body }], namer());
}
