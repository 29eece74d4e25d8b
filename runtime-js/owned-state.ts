// A state handler's clauses keep the state in a cell. Each resumption of a continuation that holds the handler needs
// a state of its own, so the copies take turns in the one cell that the clauses know.
import { withdraw } from "./evidence.ts";
import { type Clause, clauseOf, type Operation } from "./handlers.ts";
import type { Scope } from "./machine.ts";

interface Cell {
  contents: unknown;
}

/** Makes the handler that was just installed the owner of `cell`. Until it is copied, that costs nothing. */
export function owning(cell: Cell, installed: Scope): Scope {
  installed.copied = (copy) => {
    share(cell, installed);
    installed.copied?.(copy);
  };
  return installed;
}

function share(cell: Cell, installed: Scope): void {
  const { clauses, returned } = installed;
  /** Where the value in the cell belongs when another copy takes its turn. */
  let turn: Cell = { contents: undefined };

  function equip(scope: Scope, own: Cell): void {
    const take = (): void => {
      if (turn === own) return;
      turn.contents = cell.contents;
      cell.contents = own.contents;
      turn = own;
      // Evidence from another copy's scopes would reach the clauses without taking the turn back.
      withdraw(clauses);
    };
    scope.clauses = (operation: Operation): Clause | null => {
      const found = clauseOf(clauses, operation);
      if (found) take();
      return found;
    };
    scope.returned = (value, fuel) => {
      take();
      return returned(value, fuel);
    };
    scope.copied = (copy) => equip(copy, { contents: (turn === own ? cell : own).contents });
  }

  equip(installed, turn);
}
