// The OCaml sources that turn variants into a harness, for our compiler's code and for the peer's.
import { readFileSync } from "node:fs";
import type { OutputFile } from "../driver/link.ts";
import driver from "./harness/driver.ml?raw";
import bechamel from "./harness/engine_bechamel.ml?raw";
import sampler from "./harness/engine_sampler.ml?raw";
import type { Job } from "./plan.ts";

/**
 * OCaml aligns functions to 16 bytes, and a tight loop can run at half the speed when it straddles a 64-byte line.
 * So the harness is linked four times, each 16 bytes further on, and every function is timed in all four places.
 */
export const LAYOUTS = [0, 1, 2, 3] as const;

/**
 * A module to link after the variants, since ocamlopt lays code out in the reverse order. Its functions are local
 * and never called, so each adds its own 16 bytes and nothing else.
 */
export function padding(layout: number): string {
  const more = Array.from({ length: layout }, (_, index) => ` and more${index} x = x`).join("");
  return `[@@@warning "-a"]\nlet padding () = let rec first x = x${more} in first\n`;
}

export const MAIN = "let () = Driver.main ()\n";

/** A variant's module, and expressions for its `int -> _` and its `int -> string`, given `n`. */
export interface Unit {
  readonly id: string;
  readonly text: string;
  readonly run: string;
  readonly answer: string;
}

export function moduleName(id: string): string {
  return id.charAt(0).toUpperCase() + id.slice(1);
}

export function foreignUnit({ id, variant }: Job): Unit {
  const run = `${moduleName(id)}.run n`;
  return { id, text: readFileSync(variant.file, "utf8"), run, answer: `string_of_int (${run})` };
}

/** Each file comes after those that it uses. */
export function harnessFiles(units: readonly Unit[], engine: "bechamel" | "sampler"): readonly OutputFile[] {
  const cases = units.map(
    ({ id, run, answer }) => `  | "${id}" -> ((fun n -> ignore (Sys.opaque_identity (${run}))), fun n -> ${answer})\n`,
  );
  return [
    ...units.map(({ id, text }) => ({ path: `${id}.ml`, text })),
    { path: "variants.ml", text: `let find = function\n${cases.join("")}  | name -> invalid_arg name\n` },
    { path: "engine.ml", text: engine === "bechamel" ? bechamel : sampler },
    { path: "driver.ml", text: driver },
  ];
}
