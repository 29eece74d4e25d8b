// What is shared while one definition is translated, and how its functions are lifted to the top level.
import type { Span } from "../../diagnostics/span.ts";
import { present } from "../../invariant.ts";
import type { ModuleId, Variable } from "../../ir/name.ts";
import type { Block } from "../../lower/form.ts";
import type { PrintEnvironment } from "../backend.ts";
import { type Behaviour, type Label, type Routine, UNKNOWN } from "./flow.ts";
import { createLayouts, type Layouts } from "./layout.ts";
import { createNamer } from "./names.ts";
import { findRanges, type Ranges } from "./range-analysis.ts";
import { ANY, type Range } from "./ranges.ts";
import { type Scan, scan } from "./scan.ts";
import { call, type Js, join, js, LEVEL, type Line, type Local, operator } from "./tree.ts";

export interface JsSummary extends Behaviour {
  /** Neither it nor anything that it mentions can print or stop the program, except by performing. */
  readonly quiet: boolean;
  /** Neither it nor anything that it mentions has an operation, a handler or output. */
  readonly closed: boolean;
  /** As written, for messages and declarations; "" where there is no name. */
  readonly parameters: readonly string[];
  /** Bounds what a function gives, where that is an integer of which something is known. */
  readonly result?: Range;
}

/** A call in the place of a result that goes straight to a label, with `extra` before the arguments. */
interface Jump {
  readonly label: Label;
  readonly extra: readonly Js[];
}

export interface Unit extends Scan {
  readonly environment: PrintEnvironment<JsSummary>;
  readonly home: ModuleId;
  readonly ranges: Ranges;
  readonly layouts: Layouts;
  /** The definition's own functions, by the keys of their globals. */
  readonly members: Map<string, Routine>;
  /** Local functions that have been lifted or turned into labels, by their variables. */
  readonly lifted: Map<number, Routine>;
  readonly labels: Map<number, Jump>;
  /** Grows while it is worked through, so that nested functions are no nested calls. */
  readonly routines: { readonly routine: Routine; readonly source: Block }[];
  /** Values that are made once, before the definition. */
  readonly constants: Line[];
  /** The routine that is being translated. */
  current: Routine | null;
  quiet: boolean;
  closed: boolean;
  /** A new name at the top level. */
  name(wanted: string): string;
  temporary(text?: string): Local;
  label(parameters: readonly Local[], loops?: boolean): Label;
}

export function createUnit(
  owner: string,
  home: ModuleId,
  bodies: readonly Block[],
  environment: Unit["environment"],
  /** The bodies of its own functions, by the keys of their globals. */
  members: ReadonlyMap<string, Block> = new Map(),
): Unit {
  const { uses, called, free, jumps, numbers, lengths } = scan(bodies, environment);
  const namer = createNamer("fn");
  let count = 0;
  return {
    uses,
    called,
    free,
    jumps,
    numbers,
    lengths,
    environment,
    home,
    layouts: createLayouts(environment),
    ranges: findRanges({
      bodies,
      members,
      isOnlyCalled: ({ id }) => called.get(id) === uses.get(id),
      resultOf: (global) => environment.summary(global).result ?? ANY,
    }),
    members: new Map(),
    lifted: new Map(),
    labels: new Map(),
    routines: [],
    constants: [],
    current: null,
    quiet: true,
    closed: true,
    name: (wanted) => `${owner}$${namer(wanted)}`,
    temporary: (text = "") => ({ kind: "local", id: -++count, text }),
    label: (parameters, loops = false) => ({ id: ++count, loops, parameters }),
  };
}

export function localOf({ id, text }: Variable): Local {
  return { kind: "local", id, text };
}

/** The variables that these bodies need from outside. For a lifted function, those are what it captures in turn. */
export function capturedBy(unit: Unit, bodies: readonly Block[], own: readonly Variable[] = []): Local[] {
  const captured = new Map<number, Local>();
  for (const body of bodies) {
    for (const variable of present(unit.free.get(body), "free variables")) {
      for (const local of unit.lifted.get(variable.id)?.captured ?? [localOf(variable)]) captured.set(local.id, local);
    }
  }
  for (const { id } of own) captured.delete(id);
  return [...captured.values()].sort((a, b) => a.id - b.id);
}

interface Source {
  readonly at: Span;
  readonly parameters: readonly Variable[];
  readonly body: Block;
}

export function addRoutine(
  unit: Unit,
  name: string,
  { at, parameters, body }: Source,
  {
    captured = [],
    isFactory = false,
    isTailClause = false,
  }: Partial<Pick<Routine, "captured" | "isFactory" | "isTailClause">> = {},
): Routine {
  const self = unit.label(parameters.map(localOf), true);
  const routine: Routine = {
    name,
    at,
    captured,
    isFactory: isFactory && captured.length > 0,
    isTailClause,
    self,
    body: [],
    aborts: false,
    behaviour: UNKNOWN,
    weight: 0,
  };
  unit.routines.push({ routine, source: body });
  return routine;
}

/** A function that is only ever called through its closure. */
export function addClosure(unit: Unit, wanted: string, source: Source, isTailClause = false): Routine {
  return addRoutine(unit, unit.name(wanted), source, {
    captured: capturedBy(unit, [source.body]),
    isFactory: true,
    isTailClause,
  });
}

/**
 * Closure conversion: a routine as a value. Closures are made by top-level factories, so that the code around them keeps its variables in
 * registers, and so that one made in a loop keeps that iteration's values.
 */
export function closureOf(unit: Unit, { name, captured, isFactory, self }: Routine): Js {
  if (captured.length === 0) return name;
  if (isFactory) return call(name, captured);
  const factory = unit.name("closure");
  const outer = captured.map((_, index) => `c${index}`);
  const inner = [...self.parameters.map((_, index) => `a${index}`), "$fuel"];
  const closure = operator(LEVEL.conditional, js`(${join(inner)}) => ${call(name, [...outer, ...inner])}`);
  unit.constants.push({ code: js`function ${factory}(${join(outer)})`, body: [{ code: js`return ${closure};` }] });
  return call(factory, captured);
}
