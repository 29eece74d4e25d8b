import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runtimeProject } from "../../src/emit/ocaml/index.ts";
import { lacks } from "../support/tools.ts";
import { runCaller } from "./native.ts";

test.skipIf(lacks("ocaml"))("the runtime handles, compares and prints on the system's own stack", async () => {
  const runtime = Object.fromEntries(runtimeProject().map(({ path, text }) => [path, text]));
  const { stdout } = await runCaller(runtime, readFileSync(new URL("runtime-checks.ml", import.meta.url), "utf8"));
  expect(stdout.trimEnd().split("\n")).toEqual([
    "binds nested to the left: 1000001",
    "nested forwarding handlers: 1000000",
    "a tail clause that goes on after performing: 11",
    "state passing in a direct handler: 10000000",
    "resuming last in a monadic handler: 0",
    "many resumptions through an inner handler: 30",
    "an abort after a resumption: 7",
    'an abort from the handler\'s own clause: uncaught effect Stop "here"',
    "an abort from a clause, past inner handlers: 2",
    "a caller's clause catches an abort: 4",
    "another operation of the same name: uncaught effect Ask (-1)",
    "runaway binds: stack overflow: the recursion is too deep",
    "runaway handlers: stack overflow: the recursion is too deep",
    "equality of deep values: 1",
    "order of deep values: 1",
    "printing a deep value: 11000005",
    "one function twice: cannot compare functions",
    "a difference before a function: 0",
  ]);
});
