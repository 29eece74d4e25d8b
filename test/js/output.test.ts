// The output as Node and bundlers meet it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { buildRuntime } from "../../scripts/build-runtime.mjs";
import { emitJs } from "../../src/driver/emit-js.ts";
import { checkProgram } from "../support/programs.ts";
import { build, folderWith } from "./support.ts";

const RUNTIME = folderWith([]);
beforeAll(() => buildRuntime(RUNTIME));

function node(folder: string, args: readonly string[], input = "") {
  return execa(process.execPath, args, { cwd: folder, input, reject: false, stripFinalNewline: false });
}

/** Minified, for a browser. */
function bundle(source: string, entry: string): string {
  const { files } = emitJs(checkProgram(source), { packageRuntime: true });
  const { outputFiles, warnings } = buildSync({
    stdin: { contents: entry, resolveDir: folderWith(files) },
    alias: {
      "unplugin-eff/runtime/internal": join(RUNTIME, "internal.js"),
      "unplugin-eff/runtime": join(RUNTIME, "index.js"),
    },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0]?.text ?? "";
}

function inBrowser(code: string): unknown[] {
  const lines: unknown[] = [];
  runInNewContext(code, { console: { log: (line: unknown) => lines.push(line) } });
  return lines;
}

describe("a bundle", () => {
  const source = `effect Get : int
    effect Put : int -> unit
    effect Flip : bool
    let square x = x * x
    let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
    let sum xs = fold_left (+) 0 xs
    let table = map (fun n -> ("unused", fib n)) (range 1 10)
    let state s = handler x -> (fun _ -> x) | effect Get k -> (fun s -> k s s) | effect (Put s) k -> (fun _ -> k () s) | finally f -> f s
    let all = handler x -> [x] | effect Flip k -> k true @ k false
    let rec walk n = if n = 0 then perform Get else (perform (Put (perform Get + (if perform Flip then n else 0))); walk (n - 1))
    let sums f n = with all handle with state 0 handle f n
    let greet name = print_string "hello "; print_endline name`;

  test.each([
    ["square", "square(3)", 9, 1024],
    ["fib", "fib(10)", 55, 937],
    ["sum", "sum([1, 2])", 3, 1024],
    ["sums, walk", "sums(walk, 2).join()", "3,2,1,0", 3640],
  ])("of %s is small, and holds nothing else", (names, call, result, limit) => {
    const code = bundle(source, `import { ${names} } from "./main.mjs"; console.log(${call});`);
    expect(inBrowser(code)).toEqual([result]);
    expect(code).not.toMatch(/unused|hello/);
    expect(gzipSync(code).length).toBeLessThan(limit);
  });

  test.each([
    ["provide", "Get: () => 1, Put() {}, Flip: () => true"],
    ["handle", "Get: (_, k) => k(1), Put: (_, k) => k(), Flip: (_, k) => k(true)"],
  ])("with %s is small", (name, clauses) => {
    const entry = `import { ${name} } from "unplugin-eff/runtime"; import { walk } from "./main.mjs";
      console.log(${name}(walk, { ${clauses} })(2));`;
    const code = bundle(source, entry);
    expect(inBrowser(code)).toEqual([1]);
    expect(gzipSync(code).length).toBeLessThan(name === "handle" ? 4200 : 2900);
  });

  test("with provideAsync is small, and holds neither the scheduler nor its timers", () => {
    const entry = `import { provideAsync } from "unplugin-eff/runtime"; import { walk } from "./main.mjs";
      console.log(provideAsync(walk, {}));`;
    const code = bundle(source, entry);
    expect(code).not.toMatch(/Task\.|setTimeout/);
    expect(gzipSync(code).length).toBeLessThan(3556);
  });

  test("prints to the console of a browser", () => {
    expect(inBrowser(bundle(source, 'import { greet } from "./main.mjs"; greet("you");'))).toEqual(["hello you"]);
  });

  test("keeps what an unused definition does", () => {
    const code = bundle('let x = print_string "once"; 1\nlet y = 1 / (x - 1)\nlet z = 2', 'import "./main.mjs";');
    expect(() => inBrowser(code)).toThrow("uncaught effect DivisionByZero ()");
    expect(code).toContain("once");
  });
});

describe("under Node", () => {
  test("output is complete before a failure, which is one plain line", async () => {
    const folder = build('iter (fun n -> print_endline (string_of_int n)) (range 1 200000); failwith "late"');
    const { stdout, stderr, exitCode } = await node(folder, ["main.mjs"]);
    expect(stdout === Array.from({ length: 200_000 }, (_, index) => `${index + 1}\n`).join("")).toBe(true);
    expect([stderr, exitCode]).toEqual(['error: uncaught effect Failure "late"\n', 1]);
  });

  test("output stays in order with JavaScript's, and failures are the importer's", async () => {
    const folder = build('let around f = print_endline "1"; f (); print_endline "3"; absurd (perform (Raise "4"))');
    const script =
      'import { around } from "./main.mjs"; try { around(() => console.log(2)); } catch (e) { console.log(e.message); }';
    writeFileSync(join(folder, "app.mjs"), script);
    expect((await node(folder, ["app.mjs"])).stdout).toBe("1\n2\n3\n4\n");
  });

  test("the built-in operations have their defaults", async () => {
    const folder = build(`let a = perform Read let b = perform Read;;
      perform (Write ("log.txt", a)); perform (Write ("log.txt", b));
      print (perform (RandomInt 1), perform (RandomFloat 2.) < 2.); check a; perform Read`);
    const { stdout, stderr } = await node(folder, ["main.mjs"], "é\r\nlast");
    expect(readFileSync(join(folder, "log.txt"), "utf8")).toBe("élast");
    expect(stdout).toBe("(0, true)");
    expect(stderr).toMatch(/^main.eff:3:\d+: check: "é"\nerror: Read: end of input\n$/);
  });

  test("memory does not grow with the number of operations", async () => {
    const folder = build(
      `effect Get : int
      effect Tick : unit
      let rec loop n = if n = 0 then 0 else (perform Tick; loop (n - perform Get))
      let state f = (handle f () with x -> (fun _ -> x) | effect Get k -> (fun s -> k s s)) 1;;
      print (state (fun () -> handle loop 2000000 with effect Tick k -> k ()))`,
      { optimize: false },
    );
    expect((await node(folder, ["--max-old-space-size=24", "main.mjs"])).stdout).toBe("0");
  });

  const failing = `effect Missing : int
let rec deep n f = if n = 0 then 0 else (let r = deep (n - 1) f in
  r + 9007199254740991)
let first xs =
  match xs with x :: _ -> x + 0
let share a b =
  a / b
let missing n =
  n + perform Missing
let refuse n =
  if n > 0 then failwith "é" else n
let safe a b = handle share a b with effect DivisionByZero _ -> 0`;

  test("with source maps, an error names its line", async () => {
    const folder = build(failing);
    const script = `import * as eff from "./main.mjs";
      eff.safe(1, 0);
      for (const call of [() => eff.deep(100000), () => eff.first([]), () => eff.share(1, 0), () => eff.missing(1), () => eff.refuse(1)])
        try { call(); } catch (error) { console.log(/main\\.eff:(\\d+):\\d+\\)?$/m.exec(error.stack.replace(/^.*/, ""))?.[1]); }`;
    writeFileSync(join(folder, "app.mjs"), script);
    expect((await node(folder, ["--enable-source-maps", "app.mjs"])).stdout).toBe("3\n5\n7\n9\n11\n");
  });
});

test("half of Node's stack, which is what a Worker has, is enough", async () => {
  const folder = build(`effect Ask : int
    let rec sum n total = if n = 0 then total else sum (n - 1) (total + perform Ask)
    let rec deep f n = if n = 0 then 0 else 1 + f (deep f) (n - 1)
    let rec nest n = if n = 0 then perform Ask else handle nest (n - 1) with effect Ask k -> 0 + k (1 + perform Ask)`);
  const script = `import { handle, provide } from "./eff-runtime.mjs"; import { deep, nest, sum } from "./main.mjs";
    console.log(handle(sum, { Ask: (_, resume) => resume(1) })(10000, 0));
    console.log(deep((next, n) => (n % 5000 ? n : next(n)), 100001), provide(nest, { Ask: () => 0 })(3000));
    try { handle(sum, { Ask: (_, resume) => 1 + resume(1) })(10000, 0); } catch (error) { console.log(error.message); }`;
  writeFileSync(join(folder, "app.mjs"), script);
  const { stdout, stderr } = await node(folder, ["--stack-size=492", "app.mjs"]);
  expect(stdout + stderr).toMatch(/^10000\n100001 3000\nmore than \d+ clauses of handle are waiting for resume\n$/);
});
