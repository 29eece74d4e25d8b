// Each phase's substitution is valid, and each phase is complete, on random contexts and polarities.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkDirtCoercion, coercionEnds } from "../../src/core/check-coercion.ts";
import { ANY_DIRT, isAny } from "../../src/core/dirt.ts";
import { collapse } from "../../src/simplify/collapse.ts";
import { DIRT_PHASES, simplify, TYPE_PHASES } from "../../src/simplify/simplify.ts";
import { alpha, dirt, reduced, signature } from "./contexts.ts";

const RUNS = { seed: 2025, numRuns: 250 };

/** Dirts are the subsets of {A, B}, as bits, and above them the greatest dirt. */
const bits = (operations) => (operations.includes("A") ? 1 : 0) | (operations.includes("B") ? 2 : 0);
const DIRTS = {
  values: [0, 1, 2, 3, 7],
  below: (left, right) => (left & ~right) === 0,
  value: ({ operations, row }, instance) =>
    isAny({ operations }) ? 7 : bits(operations) | (row === null ? 0 : instance[row]),
};

/** Types are 0, 1 ≤ 2, 3: an order without joins, where a wrong merger cannot hide. */
const TYPES = {
  values: [0, 1, 2, 3],
  below: (left, right) => left === right || (left < 2 && right >= 2),
  value: ({ id }, instance) => instance[id],
};

function instances(ids, constraints, { values, below, value }) {
  let all = [{}];
  for (const id of ids) all = all.flatMap((instance) => values.map((each) => ({ ...instance, [id]: each })));
  return all.filter((instance) =>
    constraints.every(({ from, to }) => below(value(from, instance), value(to, instance))),
  );
}

/** What is wrong with the step from the given constraints to what `run` leaves, if anything. */
function flaw(sort, given, run) {
  // Written effects that are exceeded are an error, and nothing is simplified.
  if (reduced(given, true).graphs.excesses.length > 0) return null;
  const { graphs, constraints, solution } = reduced(given, given.precise);
  run(graphs);
  const { context, derive, ...solved } = solution();
  const isTypes = sort === "types";
  const model = isTypes ? TYPES : DIRTS;
  const ids = given[sort].map((_, id) => id);
  const before = isTypes ? constraints.subtypes : constraints.subdirts;
  const after = isTypes
    ? context.typeEdges.map(({ from, to }) => ({ from: alpha(from), to: alpha(to) }))
    : context.dirtEdges.map(({ from, operations, to }) => ({ from: dirt("", from), to: { operations, row: to } }));

  for (const { from, to } of before) {
    if (!isTypes) checkDirtCoercion(derive.dirt(solved.dirt(from), solved.dirt(to)), context);
    else {
      const ends = { from: solved.type(from), to: solved.type(to) };
      expect(coercionEnds(derive.type(ends.from, ends.to), context, signature)).toEqual(ends);
    }
  }

  const images = ids.map((id) => (isTypes ? solved.type(alpha(id)) : solved.dirt(dirt("", id))));
  const kept = isTypes ? context.types.map(({ id }) => id) : context.dirts;
  const reachable = instances(kept, after, model).map((instance) =>
    images.map((image) => model.value(image, instance)),
  );
  const holds = (instance) =>
    before.every(({ from, to }) => model.below(model.value(from, instance), model.value(to, instance)));
  if (!reachable.every(holds)) return "invalid";

  const related = (made, old) =>
    given[sort].every(
      (polarity, id) =>
        (!polarity.includes("+") || model.below(made[id], old[id])) &&
        (!polarity.includes("-") || model.below(old[id], made[id])),
    );
  return instances(ids, before, model).every((old) => reachable.some((made) => related(made, old)))
    ? null
    : "incomplete";
}

const polarities = (maxLength) => fc.array(fc.constantFrom("", "", "+", "-", "+-"), { minLength: 3, maxLength });

const typeContexts = polarities(5).chain((types) => {
  const id = fc.nat(types.length - 1);
  return fc.record({ types: fc.constant(types), subtypes: fc.array(fc.tuple(id, id), { minLength: 3, maxLength: 8 }) });
});

const dirtContexts = polarities(4).chain((dirts) => {
  const id = fc.nat(dirts.length - 1);
  const operations = fc.constantFrom("", "", "", "", "", "A", "B", "AB");
  const open = fc.tuple(operations, id).map(([listed, row]) => dirt(listed, row));
  const closed = fc.oneof({ weight: 5, arbitrary: operations.map((listed) => dirt(listed)) }, fc.constant(ANY_DIRT));
  const lower = fc.oneof({ weight: 8, arbitrary: open }, closed);
  const upper = fc.oneof({ weight: 9, arbitrary: open }, closed);
  return fc.record({
    precise: fc.boolean(),
    dirts: fc.constant(dirts),
    subdirts: fc.array(fc.tuple(lower, upper), { minLength: 3, maxLength: 8 }),
  });
});

describe.each([
  ["types", typeContexts, TYPE_PHASES],
  ["dirts", dirtContexts, DIRT_PHASES],
])("on %s", (sort, contexts, phases) => {
  const holds = (run) =>
    fc.assert(
      fc.property(contexts, (given) => void expect(flaw(sort, given, run)).toBeNull()),
      RUNS,
    );

  test("reduction, with loops and parallel edges, is valid and complete", () => holds(() => {}));

  test.each(phases.map((phase) => [phase.name, phase]))("%s is valid and complete", (_, phase) => {
    let fired = 0;
    holds((graphs) => phase.run(graphs[sort], () => fired++));
    expect(fired).toBeGreaterThan(5);
  });

  test("all phases together are valid and complete", () => holds((graphs) => simplify(graphs, "all")));
});

test("the check finds a merger that loses generality", () => {
  const given = { types: ["+-", "+-"], subtypes: [[0, 1]] };
  expect(flaw("types", given, (graphs) => collapse(graphs.types))).toBe("incomplete");
});
