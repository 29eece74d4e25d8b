import { expect, test } from "vitest";
import { freshVariables } from "../../src/ir/build.ts";
import { pack } from "../../src/ir/pack.ts";
import { unpack } from "../../src/ir/unpack.ts";
import { fixturesIn } from "../support/fixtures.ts";
import { checkProgram } from "../support/programs.ts";

const ODD_CONSTANTS = String.raw`let f x = (x, -0.0, 1e400, 0.1, 4611686018427387903, "\"\xff", "int", "", true, false, ())`;

/** The same term, with its variables numbered in order of appearance. */
function numbered(node, ids = new Map()) {
  if (Array.isArray(node)) return node.map((part) => numbered(part, ids));
  if (typeof node !== "object" || node === null) return node;
  if ("id" in node) return { id: ids.get(node.id) ?? ids.set(node.id, ids.size).size - 1, text: node.text };
  const keys = Object.keys(node).sort();
  return Object.fromEntries(keys.map((key) => [key, numbered(node[key], ids)]));
}

test("unpacking gives back every function of the fixtures, with variables of its own", () => {
  const sources = [ODD_CONSTANTS, ...["agreed", "ours", "programs"].flatMap(fixturesIn).map(({ source }) => source)];
  const groups = sources
    .flatMap((source) => checkProgram(source).modules.flatMap(({ definitions }) => definitions))
    .flatMap(({ desugared: { definition } }) => (definition.kind === "functions" ? [definition.members] : []));
  expect(groups.length).toBeGreaterThan(200);
  for (const members of groups)
    expect(numbered(unpack(pack(members), freshVariables(), null))).toEqual(numbered(members));
});
