// The protocol that both harnesses speak: `COMMAND answer OUT INPUT` and `COMMAND time OUT INPUT SECONDS`.
// They write to the file OUT, since the program that they run may print.
import { readFile, rm } from "node:fs/promises";
import { execa } from "execa";
import { nth } from "../invariant.ts";
import { BenchmarkFailure, type Runner } from "./measure.ts";

type Command = readonly [string, ...string[]];

/** The rounds take the equivalent `commands` in turn. */
export function processRunner(commands: readonly Command[], out: string): Runner {
  async function ask(round: number, question: string, ...numbers: readonly number[]): Promise<string> {
    const [file, ...first] = nth(commands, round % commands.length);
    await rm(out, { force: true });
    const options = { reject: false, stdin: "ignore", stdout: "ignore" } as const;
    const run = await execa(file, [...first, question, out, ...numbers.map(String)], options);
    if (run.failed) {
      const ending = run.signal ? `stopped by ${run.signal}` : `exit status ${run.exitCode}`;
      throw new BenchmarkFailure(run.stderr.trim().replace(/^error: /, "") || ending);
    }
    return readFile(out, "utf8").catch(() => {
      throw new BenchmarkFailure("the program quit before the function was called");
    });
  }
  return {
    answer: (input) => ask(0, "answer", input),
    time: async (input, seconds, round) => JSON.parse(await ask(round, "time", input, seconds)),
  };
}
