// Strings are measured and cut in time that does not grow with their length, and are not kept alive.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { concat, stringLength, sub } from "../../runtime-js/internal.ts";
import { build, codeOf, load } from "./support.ts";

/** How many characters the runtime reads, singly or by a regular expression. */
function charactersRead(action: () => void): number {
  const { charCodeAt, codePointAt } = String.prototype;
  const { test: matches } = RegExp.prototype;
  let count = 0;
  const counted = <T>(read: (this: string, index: number) => T) =>
    function (this: string, index: number): T {
      count++;
      return read.call(this, index);
    };
  Object.assign(String.prototype, { charCodeAt: counted(charCodeAt), codePointAt: counted(codePointAt) });
  RegExp.prototype.test = function (text) {
    count += text.length;
    return matches.call(this, text);
  };
  try {
    action();
  } finally {
    Object.assign(String.prototype, { charCodeAt, codePointAt });
    RegExp.prototype.test = matches;
  }
  return count;
}

describe.each(["x", "é", "😀"])("the work is linear for a string of %s", (piece) => {
  const loops = load(`let rec append s p n = if string_length s >= n then string_length s else append (s ^ p) p n
    let rec enclose s p n = if string_length s >= n then string_length s else enclose (p ^ s ^ p) p n
    let rec grow s p n = if n <= 0 then s else grow (s ^ p) p (n - string_length p)
    let rec drop s w n = if string_length s = 0 then n else drop (sub s w (string_length s - w)) w (n + w)
    let shrink s p n = drop (grow s p n) (string_length p) 0
    let scatter s p n =
      let (s, w) = (grow s p n, string_length p) in
      fold_left (fun total i -> total + string_length (sub s (i * 7919 mod (n / w) * w) w)) 0 (range 1 (n / w))`);

  test.each(["append", "enclose", "shrink", "scatter"])("in %s", (name) => {
    const work = (size: number): number => charactersRead(() => expect(loops[name]("", piece, size)).toBe(size));
    expect(work(64_000)).toBeLessThan(5 * work(16_000));
  });
});

test("sizes that are carried through joins and cuts are right", () => {
  const unit = fc.constantFrom("a", "é", "€", "😀", "\ud83d", "\ude00", "a".repeat(200));
  const step = fc.record({ piece: fc.string({ unit, maxLength: 3 }), before: fc.boolean(), cut: fc.nat(6) });
  const property = fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
    let text = "";
    for (const { piece, before, cut } of steps) {
      text = before ? concat(piece, text) : concat(text, piece);
      expect(stringLength(text)).toBe(Buffer.byteLength(text));
      const rest = [...text].slice(cut, -cut || undefined).join("");
      const start = Buffer.byteLength([...text].slice(0, cut).join(""));
      text = sub(text, start, Buffer.byteLength(rest));
      expect(text).toBe(rest);
      expect(stringLength(text)).toBe(Buffer.byteLength(text));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a string that has been dropped can be collected", async () => {
  const folder = build("let size text = string_length (sub (text ^ text) 2 20) + string_length text");
  const script = `import { size } from "./main.mjs";
    async function megabytes() {
      await new Promise((done) => setTimeout(done));
      gc();
      return process.memoryUsage().heapUsed / 1e6;
    }
    const before = await megabytes();
    for (const piece of ["x", "é"]) (() => size(piece.repeat(5e6)))();
    console.log((await megabytes()) - before < 2);`;
  writeFileSync(join(folder, "app.mjs"), script);
  expect((await execa(process.execPath, ["--expose-gc", "app.mjs"], { cwd: folder })).stdout).toBe("true");
});

test("a character is read by the length that is at hand, of its own string only", () => {
  const source = `let both a b i =
    let n = string_length a in
    let rec go i = if i >= n then [] else (sub a i 1, sub b i 1) :: go (i + 1) in
    go i`;
  const { both } = load(source);
  expect(codeOf(source)).toContain("$measuredByte(a, i, n)");
  expect(both("abcd", "éfg", 2)).toEqual([
    ["c", "f"],
    ["d", "g"],
  ]);
  expect(both("éab", "wxyz", 3)).toEqual([["b", "z"]]);
  expect(() => both("éab", "wxyz", 1)).toThrow("cuts a character in two");
  expect(() => both("ab", "ab", -1)).toThrow("outside the string");
});
