// The CoreEff checker refuses terms that break a typing rule. That it accepts right ones, every other test shows.
import { expect, test } from "vitest";
import { checkDefinition } from "../../src/core/check.ts";
import { skeletonOf } from "../../src/core/type.ts";
import { inspect } from "../../src/driver/generation.ts";
import { reduceDefinition } from "../../src/infer/definition.ts";
import { inferSkeletons } from "../../src/infer/skeletons/index.ts";
import { checkProgram } from "../support/programs.ts";

function core(source) {
  const settings = { simplify: "none", verify: false };
  const { desugared, environment } = inspect(checkProgram(source, settings), "main.eff", "ocaml").at(-1);
  const typing = inferSkeletons(desugared.definition, [], {
    ...environment,
    skeleton: (name) => skeletonOf(environment.scheme(name).type),
  });
  return {
    definition: reduceDefinition(desugared.definition, typing, environment, false).generalise().core(),
    environment,
  };
}

/** A copy in which the first node that `change` has an answer for is replaced by that answer. */
function mutated(root, change) {
  let done = false;
  const go = (node) => {
    if (done || typeof node !== "object" || node === null || node instanceof Map) return node;
    const changed = change(node);
    done = Boolean(changed);
    if (changed) return changed;
    return Array.isArray(node)
      ? node.map(go)
      : Object.fromEntries(Object.entries(node).map(([key, part]) => [key, go(part)]));
  };
  const result = go(root);
  expect(done).toBe(true);
  return result;
}

const APPLY_IF = "let apply_if p f x = if p x then f x else x";
const HANDLE = "effect A : int\neffect B : int\nlet f g = handle g () + perform A + perform B with effect A k -> k 1";

test.each([
  ["a value's cast is missing", APPLY_IF, (node) => node.kind === "cast" && node.value, "another type"],
  ["a computation's cast is missing", APPLY_IF, (node) => node.kind === "cast" && node.computation, "another"],
  [
    "a coercion parameter is another",
    APPLY_IF,
    (node) => node.kind === "parameters" && { ...node, path: [(node.path[0] + 1) % 4] },
    "another type",
  ],
  [
    "a dirt coercion has no witness",
    APPLY_IF,
    (node) => node.from?.operations && node.path?.length > 0 && { ...node, path: [] },
    "another row",
  ],
  ["a clause is missing", HANDLE, (node) => node.kind === "handle" && { ...node, clauses: [] }, "lets through"],
  [
    "an instance's coercions are swapped",
    "let f g xs = map g xs",
    (node) => node.typeCoercions && { ...node, typeCoercions: node.typeCoercions.toReversed() },
    "another type",
  ],
])("when %s", (_, source, change, rule) => {
  const { definition, environment } = core(source);
  checkDefinition(definition, environment);
  expect(() => checkDefinition(mutated(definition, change), environment)).toThrow(rule);
});
