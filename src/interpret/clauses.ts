import { type ClauseEnvironment, classify, madeUpVariables } from "../ir/clauses.ts";
import type { Name } from "../ir/name.ts";
import type { Clause, Handle } from "../ir/term.ts";

const classified = new WeakMap<Handle, readonly Clause[]>();

/** The handler's clause for the operation, saying whether it resumes last or never. */
export function clauseFor(handle: Handle, { key }: Name, environment: ClauseEnvironment): Clause | undefined {
  let clauses = classified.get(handle);
  if (!clauses) {
    clauses = handle.clauses.map((clause) => classify(clause, environment, madeUpVariables()));
    classified.set(handle, clauses);
  }
  return clauses.find(({ operation }) => operation.key === key);
}
