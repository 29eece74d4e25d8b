// Tail recursion modulo cons:  x :: f rest  ⟶  add a cell at the end of the result, and loop
//
// Only in a function that cannot suspend, because a second resumption would find the cells already linked.
import { type Routine, type Statement, visitStatements } from "./flow.ts";
import { js } from "./tree.ts";
import type { Unit } from "./unit.ts";

/** Every call of itself that is not already a jump has its result put behind some items, and returned. */
export function isTailRecursiveModuloCons(routine: Routine): boolean {
  let always = true;
  visitStatements(routine.body, (statement, next) => {
    if (!("call" in statement) || statement.call.callee !== routine) return;
    always &&= statement.kind === "call" && statement.catches.length === 0 && next?.kind === "return" && !!next.heads;
    always &&= !statement.call.scope;
  });
  return always;
}

export function loopModuloCons(unit: Unit, routine: Routine): void {
  const front = unit.temporary("front");
  const last = unit.temporary("last");
  const parameters = [...routine.self.parameters, last];
  const again = unit.label(parameters, true);

  function finish(value: Statement & { kind: "return" }, out: Statement[]): void {
    out.push(
      { kind: "let", local: null, value: js`${last}.tail = ${value.value}` },
      { kind: "return", value: js`${front}.tail` },
    );
  }

  function rewrite(body: readonly Statement[]): Statement[] {
    const out: Statement[] = [];
    for (const [index, statement] of body.entries()) {
      const next = body[index + 1];
      if (statement.kind === "call" && statement.call.callee === routine && next?.kind === "return") {
        let end = last;
        for (const head of next.heads ?? []) {
          const cell = unit.temporary("cell");
          out.push({ kind: "let", local: cell, value: js`${end}.tail = { head: ${head}, tail: null }` });
          end = cell;
        }
        out.push({ kind: "jump", label: again, values: [...statement.call.args.slice(routine.captured.length), end] });
        break;
      }
      if (statement.kind === "return") finish(statement, out);
      else if (statement.kind === "tail") {
        const local = unit.temporary();
        out.push({ kind: "call", local, call: statement.call, catches: [] });
        finish({ kind: "return", value: local }, out);
      } else if (statement.kind === "jump" && statement.label === routine.self) {
        out.push({ kind: "jump", label: again, values: [...statement.values, last] });
      } else if (statement.kind === "call") {
        out.push({ ...statement, catches: statement.catches.map((each) => ({ ...each, body: rewrite(each.body) })) });
      } else out.push("body" in statement ? { ...statement, body: rewrite(statement.body) } : statement);
    }
    return out;
  }

  const entry = unit.label([last]);
  routine.body = [
    { kind: "let", local: front, value: "{ head: 0, tail: null }" },
    { kind: "block", label: entry, body: [{ kind: "jump", label: entry, values: [front] }] },
    { kind: "loop", label: again, body: rewrite(routine.body) },
  ];
}
