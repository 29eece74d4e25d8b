// Calls the built command. EFFC names another build than dist/.
import { join } from "node:path";
import { execa } from "execa";
import type { Outcome } from "./programs.ts";

export const EFFC = process.env.EFFC ?? join(import.meta.dirname, "../../dist/effc.js");

interface CallOptions {
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export async function call(
  cwd: string,
  command: string,
  args: readonly string[],
  options: CallOptions = {},
): Promise<Outcome> {
  const { input = "", env } = options;
  const { exitCode, stdout, stderr } = await execa(command, args, {
    cwd,
    input,
    env,
    reject: false,
    stripFinalNewline: false,
  });
  return { status: exitCode ?? -1, stdout, stderr };
}

/** Arguments given as one string are split at spaces. */
export function effc(cwd: string, args: string | readonly string[], options?: CallOptions): Promise<Outcome> {
  return call(
    cwd,
    process.execPath,
    [EFFC, ...(typeof args === "string" ? args.split(" ").filter(Boolean) : args)],
    options,
  );
}
