// Dune 2.9 has no lock, and two builds in one folder spoil each other's files.
import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, reasonOf, UsageError } from "../driver/errors.ts";

/**
 * A folder that holds one file, named after its holder. Renaming a folder onto it succeeds only while it is empty
 * or absent, and a dead holder's file has a name of its own, so two waiters cannot both take over.
 */
const LOCK = ".eff-dune-lock";
const POLL_MS = 50;
const HEARTBEAT_MS = 5_000;
/** A process id can be used again, so a holder also counts as dead when it has been silent for this long. */
const SILENCE_MS = 120_000;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function isDead(lock: string, holder: string): boolean {
  if (!isRunning(Number.parseInt(holder, 10))) return true;
  const status = statSync(join(lock, holder), { throwIfNoEntry: false });
  return status !== undefined && Date.now() - status.mtimeMs > SILENCE_MS;
}

function release(lock: string, holders: (lock: string) => readonly string[]): void {
  try {
    for (const holder of holders(lock)) rmSync(join(lock, holder), { force: true });
    rmdirSync(lock);
  } catch {
    // Someone holds it now, or has removed it already.
  }
}

function tryLock(lock: string, holder: string): boolean {
  const claim = `${lock}-${holder}`;
  mkdirSync(claim, { recursive: true });
  try {
    writeFileSync(join(claim, holder), "");
    renameSync(claim, lock);
    return true;
  } catch (error) {
    rmSync(claim, { recursive: true, force: true });
    // Windows says EPERM where the others say that the folder is in use.
    const inUse = ["ENOTEMPTY", "EEXIST", ...(process.platform === "win32" ? ["EPERM"] : [])];
    if (!inUse.includes(errorCode(error) ?? "")) throw error;
    release(lock, () => readdirSync(lock).filter((other) => isDead(lock, other)));
    return false;
  }
}

/** Runs the action once no other, in this process or another, is running for the folder. */
export async function withFolderLock<T>(folder: string, action: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  const lock = join(folder, LOCK);
  const holder = `${process.pid}-${randomBytes(8).toString("hex")}`;
  for (;;) {
    signal?.throwIfAborted();
    try {
      if (tryLock(lock, holder)) break;
    } catch (error) {
      throw new UsageError(`Cannot build in ${folder}: ${reasonOf(error)}.`);
    }
    await sleep(POLL_MS);
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(join(lock, holder), new Date(), new Date());
    } catch {
      // The folder has been deleted, which the build will report.
    }
  }, HEARTBEAT_MS);
  try {
    return await action();
  } finally {
    clearInterval(heartbeat);
    release(lock, () => [holder]);
  }
}
