import { basename, resolve } from "node:path";
import { closest } from "../diagnostics/suggest.ts";
import { UsageError } from "../driver/errors.ts";
import { explain } from "../driver/explanation.ts";
import { writeIfChanged } from "../host/output.ts";
import { nth } from "../invariant.ts";
import { isMadeUp, LIBRARY } from "../ir/name.ts";
import { explanationText } from "./explain/text.ts";
import { type CompileFlags, projectOf, sourceFiles } from "./flags.ts";
import { report } from "./report.ts";

export async function explainCommand(
  file: string,
  name: string | undefined,
  flags: CompileFlags & { readonly html?: string },
): Promise<number> {
  const project = projectOf(flags);
  const files = sourceFiles([file]);
  if (files.length > 1) throw new UsageError(`${file} is a folder; explain takes one file.`);
  const program = project.check(files);
  report(program.diagnostics);
  project.save();
  if (!program.ok) return 1;

  // A name may also be one that the file takes from another, or from the library.
  const wanted = name?.replace(/^\(\s*(.*?)\s*\)$/, "$1");
  const visible = [program.library, ...program.modules].flatMap(({ definitions }) =>
    definitions.flatMap(({ names }) => names),
  );
  const module =
    wanted === undefined ? nth(program.entries, 0) : visible.findLast(({ text }) => text === wanted)?.module;
  if (module === undefined) {
    const near = closest(
      wanted ?? "",
      visible.filter((each) => !isMadeUp(each)).map(({ text }) => text),
    );
    throw new UsageError(`${file} defines no ${wanted}.${near ? ` Did you mean ${near}?` : ""}`);
  }

  const explanations = explain(program, module, wanted);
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
