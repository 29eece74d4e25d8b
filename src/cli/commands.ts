// Declares the commands. Each one's code is loaded only when it is called, which keeps start-up short.
import { type CAC, type Command, cac } from "cac";
import { version } from "../../package.json";
import { closest } from "../diagnostics/suggest.ts";
import { UsageError } from "../driver/errors.ts";
import { SIMPLIFY_LEVELS } from "../options.ts";

/** cac drops a lone `-`, so it passes through as this, which no argument can be. */
const DASH = "\0";

function sharing(command: Command): Command {
  return command
    .option("--no-optimize", "Leave out the optimiser")
    .option("--no-stdlib", "Leave out the standard library")
    .option("--no-cache", "Neither read nor write the cache folder")
    .option("--cache-dir <dir>", "The cache folder (default: node_modules/.cache/unplugin-eff)")
    .option("--verify", "Check the typing of the compiler's own output after every stage")
    .option("--verbose", "Report the cache's hits and misses");
}

function compiling(command: Command): Command {
  return sharing(command.option("--simplify <level>", `${SIMPLIFY_LEVELS.join(", ")} (default: all)`));
}

function declareCommands(cli: CAC): void {
  compiling(
    cli
      .command("run <file>", "Compile a program and run it, echoing each top-level item")
      .option("--target <target>", "js, ocaml or interpreter (default: js)")
      .option("--ocaml-library <name>", "With --target ocaml: a dune library that externals need; repeatable")
      .option("--quiet", "Show only what the program prints"),
  ).action(async (file, flags) => (await import("./run.ts")).runCommand(file, flags));

  compiling(
    cli
      .command("build <...files>", "Compile files, or folders of them, to ES modules or a dune project")
      .option("--out <dir>", "The output folder (required)")
      .option("--target <target>", "js or ocaml (default: js)")
      .option("--executable", "With --target ocaml: also run dune, and leave NAME.exe")
      .option("--ocaml-prefix <name>", "With --target ocaml: call the library NAME_modules (default: eff)")
      .option("--ocaml-library <name>", "With --target ocaml: a dune library that externals need; repeatable")
      .option("--watch", "Build again whenever a file changes"),
  ).action(async (files, flags) => (await import("./build.ts")).buildCommand(files, flags));

  compiling(
    cli
      .command("check <...files>", "Report errors and warnings, and show each definition's type with its effects")
      .option("--json", "Print both as JSON")
      .option("--dts", "Write NAME.d.eff.ts beside each file, for TypeScript"),
  ).action(async (files, flags) => (await import("./check.ts")).checkCommand(files, flags));

  cli
    .command("repl", "Evaluate phrases that end in ;; from the terminal or a pipe")
    .option("--no-stdlib", "Leave out the standard library")
    .action(async (flags) => (await import("./repl.ts")).replCommand(flags));

  compiling(
    cli
      .command("explain <file> [name]", "Show how constraints were simplified, and what became of each handler")
      .option("--html <file>", "Draw the graphs in a page")
      .option("--dump <form>", "Print the code instead, as term, core, optimized or lowered")
      .option("--target <target>", "With --dump lowered: js or ocaml (default: ocaml)"),
  ).action(async (file, name, flags) => (await import("./explain.ts")).explainCommand(file, name, flags));

  sharing(
    cli
      .command("stats [...files]", "Count constraints and monadic steps at each level (default: the standard library)")
      .option("--json", "Print the counts as JSON"),
  ).action(async (files, flags) => (await import("./stats.ts")).statsCommand(files, flags));

  cli
    .command("fmt <...files>", "Format files, or folders of them, in place; - formats standard input")
    .option("--check", "Change nothing, but list the files that are not formatted")
    .action(async (files, flags) => (await import("./fmt.ts")).fmtCommand(files, flags));

  cli
    .command("lsp", "Serve an editor over standard input and output, by the Language Server Protocol")
    .option("--stdio", "Accepted, since editors pass it")
    .action(async () => (await import("./lsp.ts")).lspCommand());

  cli
    .command("bench [file]", "Measure compiled code against direct code, or the compiler itself")
    .option("--suite <suite>", "paper, handlers, apps, library or compiler (default: paper)")
    .option("--target <target>", "ocaml or js")
    .option("--filter <text>", "Only the benchmarks whose names hold this text")
    .option("--quick", "Small inputs and few samples: under a minute")
    .option("--large", "The published large inputs")
    .option("--rounds <n>", "How often to repeat the measurements")
    .option("--engine <engine>", "What times OCaml: auto, bechamel or sampler")
    .option("--peer <command>", "OCaml 5's ocamlopt, or effekt (default: look on the PATH)")
    .option("--entry <name>", "With a file: the function to time")
    .option("--input <n>", "With a file: its argument")
    .option("--from <json>", "Report a saved run, measuring nothing")
    .option("--json <file>", "Save the results")
    .option("--html <file>", "Write a page with a chart")
    .option("--markdown <file>", "Write the tables")
    .option("--svg <file>", "Write the chart")
    .action(async (file, flags) => (await import("./bench.ts")).benchCommand(file, flags));
}

function suggestion(text: string, candidates: readonly string[]): string {
  const near = closest(text, candidates);
  return near ? ` Did you mean ${near}?` : "";
}

/** Checks the options as they were typed, and undoes cac's turning of `--out 007` into the number 7. */
function checkOptions(cli: CAC, command: Command): void {
  const options = new Map(command.options.map((option) => [option.rawName.replace(/ .*/, ""), option]));
  const end = cli.rawArgs.indexOf("--");
  const words = cli.rawArgs.slice(2, end < 0 ? undefined : end);
  for (const [index, word] of words.entries()) {
    if (!/^-./.test(word)) continue;
    const [flag = word, ...joined] = word.split("=");
    const option = options.get(flag);
    if (!option) {
      const hint = suggestion(flag, [...options.keys()]) || ` See effc ${command.name} --help.`;
      throw new UsageError(`${command.name} has no option ${flag}.${hint}`);
    }
    if (option.isBoolean && joined.length > 0) throw new UsageError(`${flag} takes no value.`);
    const value = joined.length > 0 ? joined.join("=") : words[index + 1];
    if (option.required && (!value || (joined.length === 0 && (value.startsWith("-") || value === DASH)))) {
      throw new UsageError(`${flag} needs a value: ${option.rawName}.`);
    }
    cli.options[option.name] = option.required ? value : !option.negated;
  }
}

function checkArguments(cli: CAC, command: Command): void {
  cli.args = [...cli.args, ...cli.options["--"]].map((word) => (word === DASH ? "-" : String(word)));
  const usage = `Usage: effc ${command.rawName} [options]`;
  if (cli.args.length === 0 && command.args[0]?.required)
    throw new UsageError(`${command.name} needs a file. ${usage}`);
  const extra = command.args.some(({ variadic }) => variadic) ? undefined : cli.args[command.args.length];
  if (extra !== undefined) throw new UsageError(`${command.name} has no use for the argument "${extra}". ${usage}`);
}

/** Gives the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
  const cli = cac("effc");
  declareCommands(cli);
  // cac describes `--no-cache` as "(default: true)", which reads as the opposite of what it means.
  cli.help((sections) =>
    sections.map((section) => ({ ...section, body: section.body.replace(/ (\(default: true\))?$/gm, "") })),
  );
  cli.version(version).parse(
    argv.map((word) => (word === "-" ? DASH : word)),
    { run: false },
  );
  const command = cli.matchedCommand;
  if (cli.options.help || (!command && cli.options.version)) return 0;
  if (!command) {
    const names = cli.commands.map(({ name }) => name);
    const [given] = cli.args;
    const start =
      given === undefined ? "A command is needed." : `There is no command "${given}".${suggestion(given, names)}`;
    throw new UsageError(`${start} The commands are ${names.join(", ")}; see effc --help.`);
  }
  checkOptions(cli, command);
  checkArguments(cli, command);
  return await cli.runMatchedCommand();
}
