import { expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { buildBatch, OcamlComplaint } from "../support/ocaml-batch.ts";
import { lacks } from "../support/tools.ts";

test.skipIf(lacks("ocaml")).each([
  ["a type error", 'let n = 1 + "one"\n'],
  ["an unused variable", "let f () = let unused = 1 in 2\n"],
  ["a sequence that drops a value", "let f g = (g () : int); 2\n"],
])("%s fails a batch", async (_, text) => {
  const built = buildBatch([[{ id: "main.eff", name: "Main", uses: [], text }]], temporaryFolder());
  await expect(built).rejects.toThrow(OcamlComplaint);
  await expect(built).rejects.toThrow('File "programs_0.ml"');
});
