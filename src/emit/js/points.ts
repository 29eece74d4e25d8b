// The places where a routine can be suspended, and the variables that each must save.
import { threshold } from "../../threshold.ts";
import { type CallStatement, type Label, type Routine, readsOf, type Statement, signalsOf } from "./flow.ts";
import { type Local, visitLocals } from "./tree.ts";

/** The statements of `body` from `index` on. */
interface Position {
  readonly body: readonly Statement[];
  readonly index: number;
}

export interface Point {
  /** Negative if it catches aborts, which is how the runtime knows its frames. */
  readonly id: number;
  readonly after: Position;
  live: readonly Local[];
}

export interface Points {
  readonly points: ReadonlyMap<CallStatement, Point>;
  /** The blocks and loops with a point inside, and where a jump to each goes. */
  readonly crossed: ReadonlyMap<Label, Position>;
  /** Too many variables are live to list them at each point, so they are kept in one array. */
  readonly crowded: boolean;
}

type Live = Map<number, Local>;

const MAX_LIVE = threshold(64, 3);

/** Fills in each point's variables, or gives up and says so. */
function findLive(routine: Routine, points: Points["points"]): boolean {
  // A resumption goes round the routine's own loop by calling it, with all that it has captured.
  const atLabel = new Map<Label, Live>([[routine.self, new Map(routine.captured.map((local) => [local.id, local]))]]);
  let fits = true;
  let changed = true;

  function without(live: Live, locals: readonly Local[]): Live {
    for (const { id } of locals) live.delete(id);
    return live;
  }

  function add(live: Live, more: Live | undefined): void {
    for (const [id, local] of more ?? []) live.set(id, local);
  }

  function before(body: readonly Statement[]): Live {
    let live: Live = new Map();
    for (let index = body.length - 1, statement = body[index]; statement && fits; statement = body[--index]) {
      if ("local" in statement && statement.local) live.delete(statement.local.id);
      if (statement.kind === "if") add(live, before(statement.body));
      else if (statement.kind === "jump") add(live, atLabel.get(statement.label));
      else if (statement.kind === "block") {
        atLabel.set(statement.label, without(live, statement.label.parameters));
        live = before(statement.body);
      } else if (statement.kind === "loop") {
        live = before(statement.body);
        const carried = without(new Map(live), statement.label.parameters);
        changed ||= carried.size > (atLabel.get(statement.label)?.size ?? 0);
        atLabel.set(statement.label, carried);
      } else if (statement.kind === "call") {
        for (const clause of statement.catches) add(live, without(before(clause.body), [clause.local]));
        const point = points.get(statement);
        if (point) point.live = [...live.values()].sort((a, b) => Math.abs(a.id) - Math.abs(b.id));
      }
      if (statement.kind !== "let" && live.size > MAX_LIVE) fits = false;
      visitLocals(readsOf(statement), (local) => local.scratch || live.set(local.id, local));
    }
    return live;
  }

  while (changed && fits) {
    changed = false;
    before(routine.body);
  }
  return fits;
}

/** With `once`, a routine that can be suspended is printed only as a resumption, however few its variables. */
export function findPoints(routine: Routine, once: boolean): Points {
  const points = new Map<CallStatement, Point>();
  const crossed = new Map<Label, Position>();

  function walk(body: readonly Statement[]): void {
    for (const [index, statement] of body.entries()) {
      const after = { body, index: index + 1 };
      if (statement.kind === "call") {
        const signals = signalsOf(statement.call);
        const id = (points.size + 1) * (statement.catches.length > 0 ? -1 : 1);
        if (signals === "any") points.set(statement, { id, after, live: [] });
        if (signals !== "none") for (const clause of statement.catches) walk(clause.body);
      } else if ("body" in statement) {
        const count = points.size;
        walk(statement.body);
        if (statement.kind === "if" || points.size === count) continue;
        crossed.set(statement.label, statement.kind === "block" ? after : { body: statement.body, index: 0 });
      }
    }
  }

  walk(routine.body);
  return { points, crossed, crowded: points.size > 0 && (once || !findLive(routine, points)) };
}
