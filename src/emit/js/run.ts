// Runs linked modules in this process, with no files: each is the body of a function.

import * as runtime from "../../../runtime-js/internal.ts";
import { isFailure } from "../../../runtime-js/program.ts";
import { inWorld, type World } from "../../../runtime-js/world.ts";
import { messageOf } from "../../interpret/border.ts";
import type { InterpreterHost } from "../../interpret/index.ts";
import type { ModuleId } from "../../ir/name.ts";
import type { LinkEnvironment } from "../backend.ts";
import { assemble, type Import, type JsModule, textOf } from "./assemble.ts";
import { quote } from "./tree.ts";

function worldOf(host: InterpreterHost): World {
  const encoder = new TextEncoder();
  return {
    isWatched: host.isWatched,
    print: (text) => host.print(encoder.encode(text)),
    report: (text) => host.report(encoder.encode(text)),
    append: (file, text) => host.append(file, encoder.encode(text)),
    random: () => host.random(),
    readLine() {
      const line = host.readLine();
      return line && new TextDecoder("utf-8", { ignoreBOM: true }).decode(line);
    },
  };
}

function take(entries: readonly Import[], from: string): string {
  return `const { ${entries.map(([theirs, ours]) => `${theirs}: ${ours}`).join(", ")} } = ${from};\n`;
}

/** Takes the runtime, the modules evaluated so far and the externals, and gives what other modules may import. */
type Body = (...args: readonly unknown[]) => unknown;

function bodiesOf(modules: readonly JsModule[], environment: LinkEnvironment): [ModuleId, Body][] {
  return modules.map((module) => {
    const { runtime: helpers, imports, hosts, pieces, internals } = assemble(module, environment);
    const head = Array.from(imports, ([id, entries]) => take(entries, `$modules.get(${quote(id)})`)).join("");
    const externals = hosts.map(([{ name }, ours]) => `const ${ours} = $externals.get(${quote(name.key)});\n`).join("");
    const code = pieces.map((piece) => textOf(piece, environment)).join("");
    const text = `"use strict";\n${take(helpers, "$runtime")}${head}${externals}${code}return { ${internals.join(", ")} };`;
    return [module.id, new Function("$runtime", "$modules", "$externals", text) as Body];
  });
}

function evaluate(bodies: readonly [ModuleId, Body][], host: InterpreterHost): string | null {
  const evaluated = new Map<ModuleId, unknown>();
  try {
    inWorld(worldOf(host), () => {
      for (const [id, body] of bodies) evaluated.set(id, body(runtime, evaluated, host.externals));
    });
    return null;
  } catch (error) {
    if (isFailure(error)) return error.message;
    // An external may throw anything, and a failed check of its result is a TypeError.
    if (host.externals) return messageOf(error);
    throw error;
  }
}

/**
 * The modules are in the order of evaluation. Each call of the result runs them afresh, and gives the message of the
 * error that stopped the program, or null. Only the first has JavaScript parse them.
 */
export function jsRunner(
  modules: readonly JsModule[],
  environment: LinkEnvironment,
): (host: InterpreterHost) => string | null {
  let bodies: [ModuleId, Body][] | undefined;
  return (host) => {
    bodies ??= bodiesOf(modules, environment);
    return evaluate(bodies, host);
  };
}
