// What desugaring cannot decide without types: which record a shared field belongs to, and at how many types a local
// function is used. A first walk, with ML's generalisation, finds out. The term is then rewritten to say so itself,
// and the rest of the compiler meets only the paper's calculus. That walk is not trusted: its result is checked anew.
import type { Desugared } from "../../desugar/desugared.ts";
import { createInstantiator, type SkeletonEnvironment } from "../skeletons/instantiate.ts";
import { createState } from "../skeletons/state.ts";
import { checkDefinition } from "../skeletons/walk.ts";
import { chooseRecords } from "./choose-records.ts";
import { createGeneraliser, TooManyCopies } from "./generalise.ts";
import { monomorphise } from "./monomorphise.ts";
import { withRecords } from "./rewrite-records.ts";

function resolve(source: Desugared, environment: SkeletonEnvironment, generalises: boolean): Desugared {
  const state = createState(createInstantiator(environment, "variable"), source.annotations);
  const records = chooseRecords(state, source.overloads?.records ?? new Map());
  const generaliser = createGeneraliser(state, records, generalises);
  state.overloading = { define: generaliser.define, use: generaliser.use, record: records.meet };
  checkDefinition(state, source.definition, []);
  const chosen = records.finish();
  return monomorphise(
    chosen.size > 0 ? withRecords(source, chosen, environment) : source,
    generaliser.found,
    environment,
  );
}

/** Where copies would be too many there are none, and a function that needed them is reported as ill-typed. */
export function resolveOverloads(source: Desugared, environment: SkeletonEnvironment): Desugared {
  try {
    return resolve(source, environment, true);
  } catch (error) {
    if (error instanceof TooManyCopies) return resolve(source, environment, false);
    throw error;
  }
}
