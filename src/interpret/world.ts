// What lies outside the program: the built-in operations' defaults, over the caller's input and output.

import type { Locate } from "../diagnostics/span.ts";
import { CompilerFault } from "../invariant.ts";
import type { ClauseEnvironment } from "../ir/clauses.ts";
import { qualifiedName } from "../ir/module.ts";
import { BUILTIN, type Name } from "../ir/name.ts";
import { showCall } from "./show.ts";
import type { Clock } from "./timers.ts";
import { type Datum, isKind, RunError } from "./values.ts";

export interface InterpreterHost {
  /** Someone reads the output as it comes, so none of it may wait in a buffer. */
  readonly isWatched?: boolean;
  /** Writes to standard output. */
  print(bytes: Uint8Array): void;
  /** Writes to standard error. */
  report(bytes: Uint8Array): void;
  /** The next line without its line break, or null at the end of the input. */
  readLine(): Uint8Array | null;
  /** Says whether it worked. */
  append(file: string, bytes: Uint8Array): boolean;
  /** At least 0 and less than 1. */
  random(): number;
  /** Called before each step of the interpreter, which it may stop by throwing. Compiled code does not call it. */
  onStep?(): void;
  /** What each external imports, by the key of its name. Without this, a program that declares one is refused. */
  readonly externals?: ReadonlyMap<string, unknown>;
}

export interface InterpreterEnvironment extends ClauseEnvironment {
  readonly locate: Locate;
}

export interface World {
  readonly host: InterpreterHost;
  readonly environment: InterpreterEnvironment;
  readonly clock: Clock;
}

export function toBytes(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let index = 0; index < string.length; index++) bytes[index] = string.charCodeAt(index);
  return bytes;
}

export function fromBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function decode(string: string): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(toBytes(string));
}

export function performAtTop(operation: Name, argument: Datum, { host, environment }: World): Datum {
  if (operation.module !== BUILTIN) {
    throw new RunError(`uncaught effect ${decode(showCall(qualifiedName(operation), argument, environment))}`);
  }
  const { text } = operation;
  if (text === "Print" && typeof argument === "string") {
    host.print(toBytes(argument));
    return null;
  }
  if (text === "Read") {
    const line = host.readLine();
    if (!line) throw new RunError("Read: end of input");
    return fromBytes(line);
  }
  if (text === "Raise" && typeof argument === "string") throw new RunError(decode(argument));
  if (text === "RandomInt" && typeof argument === "bigint") {
    if (argument <= 0n) throw new RunError("RandomInt: the bound must be positive");
    return (BigInt(Math.floor(host.random() * 2 ** 53)) * argument) >> 53n;
  }
  if (text === "RandomFloat" && typeof argument === "number") return host.random() * argument;
  const [file, contents] = isKind(argument, "tuple") ? argument.items : [];
  if (text === "Write" && typeof file === "string" && typeof contents === "string") {
    if (!host.append(decode(file), toBytes(contents))) throw new RunError(`Write: cannot append to ${decode(file)}`);
    return null;
  }
  throw new CompilerFault(`the operation ${text} has no default for this argument`);
}
