import type { Diagnostic } from "../src/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../src/diagnostics/render.ts";
import { UsageError } from "../src/driver/errors.ts";
import { DuneFailure } from "../src/host/dune.ts";

/** A diagnostic, or a sentence about something that has no place in a source file, such as a missing tool. */
export type Message = Diagnostic | { readonly severity: Diagnostic["severity"]; readonly message: string };

export function isLocated(message: Message): message is Diagnostic {
  return "file" in message;
}

export function isError(message: Message): boolean {
  return message.severity === "error";
}

export function isWarning(message: Message): boolean {
  return message.severity === "warning";
}

export function textOf(message: Message): string {
  return isLocated(message) ? renderDiagnostic(message) : message.message;
}

export function textOfAll(messages: readonly Message[]): string {
  return messages.map(textOf).join("\n\n");
}

/** Bundlers print an error's stack, and ours would tell the user nothing. */
export function plainError(message: string): Error {
  return Object.defineProperties(new Error(message), { stack: { value: "" }, hideStack: { value: true } });
}

/** One error for all of them, since most bundlers stop at the first. */
export function failure(errors: readonly Message[]): Error {
  return plainError(textOfAll(errors));
}

/** Gives the module of a load, or throws its errors. */
export function moduleOrThrow<Module>(
  { module, messages }: { readonly module: Module | null; readonly messages: readonly Message[] },
  warn: (text: string) => void,
): Module {
  for (const warning of messages.filter(isWarning)) warn(textOf(warning));
  if (module === null) throw failure(messages.filter(isError));
  return module;
}

/** Any other exception is a fault of ours, and keeps its stack. */
export function messageOf(error: unknown): Message {
  if (error instanceof UsageError || error instanceof DuneFailure) return { severity: "error", message: error.message };
  throw error;
}
