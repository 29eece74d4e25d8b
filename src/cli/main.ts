#!/usr/bin/env node
import { errorCode, UsageError } from "../driver/errors.ts";
import { runCommandLine } from "./commands.ts";

// A reader that has seen enough, as `head` does, is no error.
process.stdout.on("error", (error) => process.exit(errorCode(error) === "EPIPE" ? 0 : 2));

try {
  process.exitCode = await runCommandLine(process.argv);
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  const { DuneFailure } = await import("../host/dune.ts");
  const expected = error instanceof UsageError || error instanceof DuneFailure;
  console.error(expected ? `effc: ${message}` : `effc: internal error: ${message}. Please report it.`);
  if (!expected && process.argv.includes("--verify")) console.error(error);
  process.exitCode = 2;
}
