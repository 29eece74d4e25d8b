// Runs one variant. Its module exports `run`, and `answer` if the result is not a number.
import { writeFileSync } from "node:fs";

const [tinybench, variant, question, out, inputText, secondsText] = process.argv.slice(2);
const input = Number(inputText);

async function time(run) {
  const { Bench } = await import(tinybench);
  const milliseconds = Number(secondsText) * 1000;
  const bench = new Bench({
    time: milliseconds,
    iterations: 1,
    warmupTime: milliseconds * 0.75,
    warmupIterations: 1,
    throws: true,
  });
  // Keeping the result stops the engine from dropping the call.
  const kept = { result: undefined };
  const call = () => {
    kept.result = run(input);
  };
  bench.add("variant", call, { async: false });
  const [task] = bench.runSync();
  // The mean, unlike the median, charges each call its share of the collections.
  return JSON.stringify({ nanoseconds: task.result.latency.mean * 1e6, minorWords: null, r2: null });
}

try {
  const { run, answer = run } = await import(variant);
  writeFileSync(out, question === "answer" ? String(answer(input)) : await time(run));
} catch (error) {
  console.error(error instanceof Error ? error.message : String(error));
  process.exitCode = 1;
}
