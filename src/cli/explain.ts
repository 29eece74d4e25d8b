import { basename, resolve } from "node:path";
import { closest } from "../diagnostics/suggest.ts";
import { dump, FORMS } from "../driver/dump.ts";
import { UsageError } from "../driver/errors.ts";
import { explain } from "../driver/explanation.ts";
import type { Program } from "../driver/program.ts";
import { writeIfChanged } from "../host/output.ts";
import { nth } from "../invariant.ts";
import { isMadeUp, LIBRARY, type Name } from "../ir/name.ts";
import { explanationText } from "./explain/text.ts";
import { type CompileFlags, oneOf, projectOf, sourceFiles } from "./flags.ts";
import { report } from "./report.ts";

/** A name may also be one that the file takes from another, or from the library, and may be qualified. */
function lookUp(program: Program, file: string, written: string): Name {
  const wanted = written.replace(/\(\s*(.*?)\s*\)$/, "$1");
  const meaning = program.modules.at(-1)?.scope.find("value", wanted);
  if (meaning?.kind === "global") return meaning.name;
  const defined = [program.library, ...program.modules]
    .flatMap(({ definitions }) => definitions.flatMap(({ names }) => names))
    .filter((each) => !isMadeUp(each));
  const found = defined.findLast(({ text }) => text === wanted);
  if (found) return found;
  const near = closest(
    wanted,
    defined.map(({ text }) => text),
  );
  throw new UsageError(`${file} defines no ${wanted}.${near ? ` Did you mean ${near}?` : ""}`);
}

export async function explainCommand(
  file: string,
  name: string | undefined,
  flags: CompileFlags & { readonly html?: string; readonly dump?: string; readonly target?: string },
): Promise<number> {
  const form = flags.dump === undefined ? null : oneOf("--dump", flags.dump, FORMS);
  const target = oneOf("--target", flags.target ?? "ocaml", ["js", "ocaml"]);
  if (form && flags.html !== undefined) throw new UsageError("--dump does not go with --html.");
  const project = projectOf(flags);
  const files = sourceFiles([file]);
  if (files.length > 1) throw new UsageError(`${file} is a folder; explain takes one file.`);
  const program = project.check(files);
  report(program.diagnostics);
  project.save();
  if (!program.ok) return 1;

  const { module, text } =
    name === undefined ? { module: nth(program.entries, 0), text: name } : lookUp(program, file, name);
  if (form) {
    console.log(dump(program, module, text, form, target));
    return 0;
  }
  const explanations = explain(program, module, text);
  if (flags.html === undefined) console.log(explanations.map(explanationText).join("\n\n"));
  else {
    const { explanationPage } = await import("./explain/page.ts");
    writeIfChanged(
      resolve(flags.html),
      explanationPage(module === LIBRARY ? "the library" : basename(module), explanations),
    );
  }
  return 0;
}
