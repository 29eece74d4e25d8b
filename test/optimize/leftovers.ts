// Counts what is left in a program's lowered code, and runs its optimised terms on the interpreter.
import { expect } from "vitest";
import { inspect } from "../../src/driver/generation.ts";
import { PRIMITIVES } from "../../src/ir/primitive.ts";
import { definitionBlocks, visitForm } from "../../src/lower/walk.ts";
import { checkProgram, runProgram } from "../support/programs.ts";

const KINDS = `abort bind call check conditional constant construct fail force global handle lambda list match perform
  record return shape tuple value variable`.split(/\s+/);

export function generated(source, settings = {}, name = "run") {
  const program = checkProgram(source, settings);
  expect(program.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return inspect(program, "main.eff", "ocaml")
    .findLast(({ names }) => names.some(({ text }) => text === name))
    .generated();
}

/** For `run`: how often each kind of node and each primitive occurs, the top-level names, and the functions made. */
export function left(source, settings = {}, name = "run") {
  const counts = Object.fromEntries([...KINDS, ...Object.keys(PRIMITIVES)].map((key) => [key, 0]));
  const globals = new Set();
  let functions = 0;
  let loops = 0;
  const count = (node) => counts[node.kind === "primitive" ? node.primitive : node.kind]++;
  const { definitions, handlers } = generated(source, settings, name);
  for (const root of definitionBlocks(definitions[0])) {
    visitForm(root, {
      computation: count,
      block({ steps }) {
        for (const step of steps) {
          if (step.kind === "bind") counts.bind++;
          if (step.kind === "rec") loops += step.bindings.length;
        }
      },
      expression(expression) {
        count(expression);
        if (expression.kind === "lambda") functions++;
        if (expression.kind === "global")
          globals.add(`${expression.global.name.text}${expression.global.role === "pure" ? "/pure" : ""}`);
      },
    });
  }
  return { counts, globals: [...globals], loops, closures: functions - loops, handlers };
}

/** Both the oracle and the optimised JavaScript print `expected` for `print (CALL)`. */
export async function prints(source, expected, call = "run 5") {
  for (const target of ["interpreter", "js"]) {
    const { stdout, status } = await runProgram(`${source}\n;; print (${call})`, { target, transcript: false });
    expect({ target, output: status === 0 ? stdout : `${stdout}<error>` }).toEqual({ target, output: expected });
  }
}

export const STATE = `effect Get : int
effect Put : int -> unit
let state initial = handler
  | x -> (fun _ -> x)
  | effect Get k -> (fun s -> k s s)
  | effect (Put s) k -> (fun _ -> k () s)
  | finally f -> f initial
`;

export const CHOICE = `effect Flip : bool
let every = handler x -> [x] | effect Flip k -> k true @ k false
`;
