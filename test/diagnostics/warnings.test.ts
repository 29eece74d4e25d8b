import { describe, expect, test } from "vitest";
import { createCompiler } from "../../src/driver/compiler.ts";
import { memoryHost } from "../../src/driver/host.ts";
import { checkProgram } from "../support/programs.ts";

const LAYERS = `effect User : string effect Abort : empty
let signed name next x = handle next x with effect User k -> k name
let anonymous = handler effect User k -> k "nobody"
let timed next x = next x
let route () = perform User
let own () = signed "ada" route ()
let through layers = fold_right (fun layer next -> layer next) layers route
`;

function warnings(source: string): string[] {
  return checkProgram(LAYERS + source).diagnostics.map(({ code, message }) =>
    code === "unhandled-operation" ? String(/`(.*?)`/.exec(message)?.[1]) : code,
  );
}

describe("an operation is not called unhandled", () => {
  test.each([
    ["a list of layers handles it", 'let layers = [timed; signed "ada"] let main () = through layers () ;; main ()'],
    ["a layer uses one that does", 'let outer next x = signed "ada" next x ;; through [outer; timed] ()'],
    ["a list of handlers does", ";; fold_left (fun f h () -> with h handle f ()) route [anonymous] ()"],
    [
      "a stored function performs it under a handler",
      'type t = { f : unit -> string } ;; signed "a" { f = route }.f ()',
    ],
    [
      "a handler in a record does",
      'type t = { h : string => string } let r = { h = handler effect User k -> k "" } ;; with r.h handle route ()',
    ],
    ["it has a default", ";; Task.sleep 0"],
  ])("when %s", (_, source) => expect(warnings(source)).toEqual([]));
});

describe("an operation is called unhandled", () => {
  test.each([
    ["no layer handles it", ";; through [timed; timed] ()", "User"],
    ["the layers handle another", ';; through [signed "ada"] (); absurd (perform Abort)', "Abort"],
    ["a listed function handles only its own", ";; map (fun f -> f ()) [own; route]", "User"],
    ["its handler is elsewhere", ";; own () ^ route ()", "User"],
    ["it is a library module's", ";; Choice.choose [1]", "Choice.Choose"],
  ])("when %s", (_, source, operation) => expect(warnings(source)).toEqual([operation]));
});

test.each([
  ["(* eff-ignore unhandled-operation *)\n;; route ()", []],
  [";; route () (* eff-ignore unhandled-operation: the host provides it *)", []],
  ["let f x =\n  (* eff-ignore missing-case, unreachable-case *)\n  match x with 1 -> 1 | 1 -> 2", []],
  ["(* eff-ignore unhandled-operation *)\n\n;; route ()", ["User"]],
  ["(* eff-ignore missing-case *)\n;; route ()", ["User"]],
  [';; "(* eff-ignore unhandled-operation *)" ^ route ()', ["User"]],
  ["(* eff-ignore type-mismatch *)\n;; 1 + true", ["type-mismatch"]],
])("%j leaves %j", (source, left) => expect(warnings(source)).toEqual(left));

test("the comment counts as soon as it is written, though the cache ignores comments", () => {
  let text = `${LAYERS}(* later *)\n;; route ()`;
  const compiler = createCompiler({ host: { ...memoryHost({}), read: () => ({ kind: "source", source: text }) } });
  expect(compiler.check(["main.eff"]).diagnostics).toHaveLength(1);
  text = text.replace("later", "eff-ignore unhandled-operation");
  expect(compiler.check(["main.eff"]).diagnostics).toEqual([]);
});
