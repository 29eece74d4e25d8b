import { expect, test } from "vitest";
import { MAP_TRIALS } from "./laws/maps.ts";
import { SEQUENCE_TRIALS } from "./laws/sequences.ts";
import { TEXT_TRIALS } from "./laws/text.ts";
import { checkLibrary, entriesOf, moduleCalled, reference } from "./reference.ts";

const program = checkLibrary();

test("docs/library.md is current", async () => {
  await expect(reference(program)).toMatchFileSnapshot("../../docs/library.md");
});

test("the library has no warning, and a comment on all that it shows", () => {
  expect(program.diagnostics).toEqual([]);
  const entries = program.libraries.flatMap((module) => entriesOf(program, module));
  expect(entries.filter(({ comment }) => !comment).map(({ usage }) => usage)).toEqual([]);
});

test("every function on data is held to a law", () => {
  const trials = Object.values({ ...SEQUENCE_TRIALS, ...MAP_TRIALS, ...TEXT_TRIALS });
  const tried = new Set(trials.flatMap(({ source }) => source.match(/\b[A-Z]\w*\.\w+/g) ?? []));
  const offered = "Array Float Int List Map Option Queue Result Seq Set String"
    .split(" ")
    .flatMap((module) =>
      entriesOf(program, moduleCalled(program, module)).flatMap(({ name }) => (name ? `${module}.${name}` : [])),
    );
  expect(offered.filter((name) => !tried.has(name))).toEqual([]);
});
