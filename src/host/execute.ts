// Runs a compiled program on this process's standard streams.
import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { reasonOf, UsageError } from "../driver/errors.ts";

const STOPPING = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Calls `stop` instead of dying at once, so that children end and temporary files go. Gives the way to undo it. */
export function onStopSignal(stop: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOPPING) process.on(signal, stop);
  return () => {
    for (const signal of STOPPING) process.off(signal, stop);
  };
}

/** As shells report it. */
export function statusOfSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), "effc-"));
  } catch (error) {
    throw new UsageError(`Cannot make a temporary folder in ${tmpdir()}: ${reasonOf(error)}.`);
  }
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function statusOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(new UsageError(`Cannot start the compiled program: ${reasonOf(error)}.`)));
    child.on("exit", (status, signal) => {
      if (signal === null) return resolve(status ?? 1);
      if (signal === "SIGPIPE") return resolve(0);
      if (STOPPING.some((each) => each === signal)) return resolve(statusOfSignal(signal));
      console.error(`error: the program was stopped by ${signal}; it may have run out of memory`);
      resolve(1);
    });
  });
}

/** Gives the exit status. */
export async function execute(command: string, args: readonly string[]): Promise<number> {
  const child = spawn(command, args, { stdio: "inherit" });
  const restore = onStopSignal((signal) => child.kill(signal));
  try {
    return await statusOf(child);
  } finally {
    restore();
  }
}
