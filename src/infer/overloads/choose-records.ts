// Picks among the records that have all the fields written. The choice waits for as long as the type is unknown, and
// then falls on the latest declaration.
import { type SharedFields, siteOf } from "../../desugar/desugared.ts";
import { nth } from "../../invariant.ts";
import { fieldsOf } from "../../ir/declaration.ts";
import type { Name } from "../../ir/name.ts";
import { find, fresh, type TypeNode, unify, variablesOf } from "../skeletons/graph.ts";
import { withHead } from "../skeletons/instantiate.ts";
import type { Overloading, State } from "../skeletons/state.ts";

/** One pattern or value. `{ r with ... }` is two: a pattern for `r`, and a value. */
interface Occurrence {
  readonly type: TypeNode;
  readonly fields: ReadonlyMap<string, TypeNode>;
}

interface Choice {
  readonly shared: SharedFields;
  readonly occurrences: Occurrence[];
  chosen: Name | null;
  /** The types of the fields that an update keeps. */
  readonly kept: Map<string, TypeNode>;
}

export interface RecordChoices {
  readonly meet: Overloading["record"];
  /** How many choices have been met. */
  count(): number;
  /** Makes those from `first` on, unless they depend on the types `around`. Gives the types in those that wait. */
  close(first: number, around: readonly TypeNode[]): TypeNode[];
  /** By site, each choice that is not the one that desugaring wrote. */
  finish(): Map<string, Name>;
}

export function chooseRecords(state: State, sites: ReadonlyMap<string, SharedFields>): RecordChoices {
  const bySite = new Map<string, Choice>();
  const choices: Choice[] = [];

  function constrain({ shared, kept }: Choice, name: Name, { type, fields }: Occurrence): void {
    const declaration = state.types.declaration(name);
    const whole = withHead(type, "named", declaration.variances.length, name);
    unify(whole, type, false);
    for (const field of fieldsOf(declaration)) {
      const part = state.types.instantiate(field.type, [...whole.parts]);
      const other = (shared.written.includes(field.text) ? fields : kept).get(field.text);
      if (other) unify(part, other, false);
      else if (shared.updates) kept.set(field.text, part);
    }
  }

  function decide(choice: Choice, name: Name): void {
    choice.chosen = name;
    for (const occurrence of choice.occurrences) constrain(choice, name, occurrence);
  }

  function decideIfKnown(choice: Choice): boolean {
    const known = choice.occurrences.map(({ type }) => find(type)).find(({ kind }) => kind !== "variable");
    if (choice.chosen || !known) return false;
    const { candidates } = choice.shared;
    decide(choice, candidates.find(({ key }) => key === known.name?.key) ?? nth(candidates, 0));
    return true;
  }

  function decideAll(first: number, waits: (choice: Choice) => boolean): Choice[] {
    let open = choices.slice(first).filter(({ chosen }) => !chosen);
    for (;;) {
      const unknown = open.filter((choice) => !decideIfKnown(choice));
      const stuck = unknown.length === open.length;
      const latest = stuck ? unknown.find((choice) => !waits(choice)) : undefined;
      if (stuck && !latest) return open;
      if (latest) decide(latest, nth(latest.shared.candidates, 0));
      open = unknown.filter(({ chosen }) => !chosen);
    }
  }

  return {
    count: () => choices.length,
    meet(record, type) {
      const site = siteOf(record.at);
      const shared = sites.get(site);
      if (!shared) return null;
      const choice: Choice = bySite.get(site) ?? { shared, occurrences: [], chosen: null, kept: new Map() };
      if (choice.occurrences.length === 0) choices.push(choice);
      bySite.set(site, choice);
      const fields = new Map(fieldsOf(state.types.declaration(record.type)).map(({ text }) => [text, fresh()]));
      const occurrence = { type, fields };
      choice.occurrences.push(occurrence);
      if (choice.chosen) constrain(choice, choice.chosen, occurrence);
      else decideIfKnown(choice);
      return [...fields.values()];
    },
    close(first, around) {
      if (first === choices.length) return [];
      const waits = ({ occurrences }: Choice): boolean => {
        const outer = variablesOf(around);
        return occurrences.some(({ type }) => outer.includes(find(type)));
      };
      return decideAll(first, waits).flatMap(({ occurrences }) =>
        occurrences.flatMap(({ type, fields }) => [type, ...fields.values()]),
      );
    },
    finish() {
      decideAll(0, () => false);
      const changed = new Map<string, Name>();
      for (const [site, { chosen, shared }] of bySite) {
        if (chosen && chosen !== shared.candidates[0]) changed.set(site, chosen);
      }
      return changed;
    },
  };
}
