import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { EFFC, effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";

const lines = (...texts: readonly string[]): string => `${texts.join("\n")}\n`;

test("phrases end at ;; and each runs once", async () => {
  const input = lines(
    'let greeting = print_endline "once"; "a;;é" (* ;; *)',
    ";; 1 + 1;; 1 + 1;;",
    "private let rec fact n =",
    "  if n = 0 then 1 else n * fact (n - 1);;",
    "effect Ask : int;;",
    "#type fact (perform Ask);;",
    "#use State as Hits with t = int;;",
    "Hits.run 3 (fun () -> Hits.update fact);;",
    'external base : string -> string = { js = "node:path#basename" };; base "a/b";;',
    "perform Read;;",
    "a line of input",
    "String.chars greeting",
  );
  expect(await effc(temporaryFolder(), "repl", { input })).toEqual({
    status: 0,
    stderr: "",
    stdout: lines(
      "once",
      'val greeting : string = "a;;é"',
      "- : int = 2",
      "- : int = 2",
      "val fact : int -> int = <fun>",
      "- : int ! {Ask}",
      "- : unit * int = ((), 6)",
      "val base : string -> string = <fun>",
      '- : string = "b"',
      '- : string = "a line of input"',
      '- : string list = ["a"; ";"; ";"; "é"]',
    ),
  });
});

test("an error keeps the definitions so far, and no others", async () => {
  const input = lines(
    "let x = 1;;",
    'let x = x + "2";;',
    "let x = (;;",
    "let y = x + 1 let x = hd [] let z = 3;;",
    '#use "absent.eff";;',
    "z;;",
    "let rec deep n = 1 + deep n;;",
    "let apply = id id;;",
    "apply (x + y);;",
    'apply "weak variables stay fixed";;',
    "#quit;;",
    "x;;",
  );
  const { stdout, stderr } = await effc(temporaryFolder(), "repl", { input });
  expect(stdout).toBe(
    lines(
      "val x : int = 1",
      "val y : int = 2",
      "val deep : 'a -> int = <fun>",
      "val apply : '_a -> '_a = <fun>",
      "- : int = 3",
    ),
  );
  expect(stderr.match(/^(repl:\d+(?=:\d+: error)|error: .*)/gm)).toEqual([
    "repl:2",
    "repl:3",
    'error: uncaught effect InvalidArgument "head: empty list"',
    "repl:5",
    "repl:6",
    "repl:10",
  ]);
  expect(stderr).not.toContain("version");
});

test("a type can be declared again, and an edited file used again, without confusing old values", async () => {
  const folder = temporaryFolder({
    "unit.eff": 'let () = print_endline "unit"\nlet scale = 1\n',
    "size.eff": '#use "unit.eff"\nlet size n = n * scale\n',
  });
  const input = lines(
    "type t = A | B;; let old = B;; type t = B of int;;",
    "(old, B 1);;",
    '#use "size.eff";; #use "size.eff";; let before = size;;',
    'perform (Write ("unit.eff", "let scale = 10"));;',
    "size 2;;",
    '#use "size.eff";;',
    "(before 2, size 2);;",
  );
  const { stdout, stderr } = await effc(folder, "repl", { input });
  expect(stderr).toBe("");
  expect(stdout.match(/^unit$|= .*/gm)).toEqual([
    "= B",
    "= (B, B 1)",
    "unit",
    "= <fun>",
    "= ()",
    "= 2",
    "unit",
    "= (2, 20)",
  ]);
});

/** A running command, and a way to wait for what it prints next. */
function start(command: string, args: readonly string[], env: Readonly<Record<string, string>> = {}) {
  const child = execa(command, args, { cwd: temporaryFolder(), env, all: true, reject: false });
  onTestFinished(() => void child.kill("SIGKILL"));
  let printed = "";
  child.all.on("data", (data) => (printed += data));
  async function exchange(input: string, reply: string): Promise<void> {
    child.stdin.write(input);
    await expect.poll(() => printed).toContain(reply);
    printed = printed.slice(printed.indexOf(reply) + reply.length);
  }
  return { child, exchange };
}

const SPIN = 'let rec spin () = spin () in print_endline ("spin" ^ "ning"); spin ();;\n';

test.skipIf(process.platform === "win32")("Ctrl-C stops a phrase and keeps the definitions", async () => {
  const { child, exchange } = start(process.execPath, [EFFC, "repl"]);
  await exchange(`let x = 41;;\n${SPIN}`, "spinning");
  child.kill("SIGINT");
  await exchange("", "Interrupted.");
  await exchange("x + 1;;\n", "- : int = 42");
  child.stdin.end();
  expect((await child).exitCode).toBe(0);
});

// util-linux's `script` lends a terminal.
test.runIf(process.platform === "linux")(
  "on a terminal there are prompts, history, completion and Ctrl-C",
  async () => {
    const history = join(temporaryFolder(), "history");
    writeFileSync(history, "6 * 7;;\n");
    const command = `exec "$NODE" "$EFFC" repl`;
    const env = { NODE: process.execPath, EFFC, EFFC_HISTORY: history, TERM: "xterm" };
    const { child, exchange } = start("script", ["-qec", command, "/dev/null"], env);
    const enter = async (input: string, reply: string): Promise<void> => {
      await exchange(input, reply);
      await exchange("", "# ");
    };
    await exchange("", "\x1b[0J# ");
    await enter("\x1b[A\r", "- : int = 42");
    await exchange("let unfinished =\r", "\x1b[0J  ");
    await enter("\x03", "^C");
    await enter("let numbers = [2; 1];;\r", "int list");
    await exchange(SPIN, "spinning");
    await enter("\x03", "Interrupted.");
    await exchange("List.sort_u", "sort_u");
    await exchange("\t", "niq");
    await enter(" compare numbers;;\r", "[1; 2]");
    child.stdin.write("\x04");
    expect((await child).exitCode).toBe(0);
    expect(readFileSync(history, "utf8")).toMatch(/^6 \* 7;;\n.*List.sort_uniq compare numbers;;\n$/s);
  },
);
