// The stated limits, through the real command and so on Node's default stack.
import { describe, expect, test } from "vitest";
import { effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { times } from "../support/text.ts";
import { lacks } from "../support/tools.ts";

const DEPTH = 990;

/** Each has a program, and what that prints. */
const LONG: Readonly<Record<string, readonly [string, string]>> = {
  list: [`let items = [${times(10_000, String, "; ")}];; print (fold_left (+) 0 items)`, "49995000"],
  statements: [
    `let say () = ${times(5000, (n) => `print_string "${n % 10}"`, ";\n")};; say ()`,
    "0123456789".repeat(500),
  ],
  cases: [
    `let pick = function ${times(2000, (n) => `| ${n} -> ${n * 3}`)} | _ -> 0;; print (map pick [1999; 2000])`,
    "[5997; 0]",
  ],
  chain: [`let f0 x = x\n${times(2000, (n) => `let f${n + 1} x = f${n} x + 1`)};; print (f2000 1)`, "2001"],
  sums: [`let deep x = ${"(x + ".repeat(DEPTH)}1${")".repeat(DEPTH)};; print (map deep [2])`, `[${2 * DEPTH + 1}]`],
  branches: [
    `let deep x = ${times(DEPTH, (n) => `if x > ${n} then`)} 0 ${times(DEPTH, (n) => `else ${DEPTH - n}`)};; print (map deep [7])`,
    "[8]",
  ],
  functions: [`let deep = ${"fun x -> ".repeat(DEPTH)}x;; print (deep ${times(DEPTH, String, " ")})`, `${DEPTH - 1}`],
  locals: [
    `let deep y = ${"let rec f x = ".repeat(DEPTH)}x${" in f y + 1".repeat(DEPTH)};; print (map deep [1])`,
    `[${DEPTH + 1}]`,
  ],
  handlers: [
    `effect Ask : int let one = handler effect Ask k -> k 1 let deep y = ${"with one handle ".repeat(DEPTH)}perform Ask + y;; print (deep 2)`,
    "3",
  ],
  tuples: [`let deep y = ${"(1, ".repeat(DEPTH)}y${")".repeat(DEPTH)};; print (deep 1 < deep 2)`, "true"],
};

describe.for(["js", "ocaml"])("on %s", (target) => {
  const unavailable = target === "ocaml" && lacks("ocaml");

  test.skipIf(unavailable)(
    "length is not nesting, nesting up to the limit compiles, and runaway recursion is stopped",
    async () => {
      const files = Object.fromEntries(
        Object.entries(LONG).map(([name, [source]]) => [`${name}.eff`, `${source};; print_endline ""`]),
      );
      const main = `${Object.keys(files)
        .map((file) => `#use "${file}";;`)
        .join("\n")} let rec away n = 1 + away (n + 1);; print (away 0)`;
      expect(
        await effc(temporaryFolder({ ...files, "main.eff": main }), `run main.eff --quiet --target ${target}`),
      ).toEqual({
        status: 1,
        stdout: Object.values(LONG)
          .map(([, printed]) => `${printed}\n`)
          .join(""),
        stderr: "error: stack overflow: the recursion is too deep\n",
      });
    },
  );
});

test.each([
  ["a file over 10 MB", " ".repeat(10 * 1024 * 1024 + 1), /^a\.eff:1:1: error.*10 MB/],
  [
    "nesting beyond 1,000 levels",
    `let n = ${"(".repeat(100_000)}1${")".repeat(100_000)}`,
    /^a\.eff:1:\d+: error.*1,000/,
  ],
  [
    "a type that explodes",
    `let f0 x = (x, x)\n${times(12, (n) => `let f${n + 1} x = f${n} (f${n} x)`)}`,
    /^a\.eff:5:\d+: error\[type-too-large/,
  ],
  ["a legacy code page", Buffer.from('let s = "caf\xe9"', "latin1"), /^a\.eff:1:13: error.*UTF-8/],
])("%s is refused", async (_what, source, message) => {
  const folder = temporaryFolder({ "a.eff": source });
  expect(await effc(folder, "build a.eff --out out")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
