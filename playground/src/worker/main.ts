// The compiler, off the page's thread. Each request gets one answer or one fault, in order.
import { statisticsOf } from "../../../src/driver/statistics.ts";
import { completions, diagnosticsOf, format, hover } from "../../../src/editor/index.ts";
import type { Answers, Question, Reply, Request } from "../protocol.ts";
import { createChecker } from "./checking.ts";
import { run } from "./running.ts";
import { codeView, errorsView, graphsView, typesView } from "./views.ts";

const check = createChecker();

function reply(message: Reply): void {
  postMessage(message);
}

function answer({ draft, question }: Request): Answers[Question["kind"]] {
  const { file } = draft;
  const program = check(draft, question.kind === "run");
  switch (question.kind) {
    case "run":
      return run(program, draft.input, (parts) => reply({ kind: "printed", parts }));
    case "diagnostics":
      return diagnosticsOf(program, file);
    case "hover":
      return hover(program, file, question.offset);
    case "completions":
      return completions(program, file, question.offset);
    case "format": {
      const formatted = format(draft.source);
      return formatted.ok ? formatted.text : null;
    }
    case "counts": {
      const counts = program.ok ? statisticsOf(program, [file]) : null;
      return counts && { coercions: counts.typeEdges + counts.dirtEdges, binds: counts.binds };
    }
    case "types":
      return program.ok ? typesView(program, file) : errorsView(program);
    case "graphs":
      return program.ok ? graphsView(program, file, question.definition) : errorsView(program);
    case "code":
      return program.ok ? codeView(program, file, question.language) : errorsView(program);
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  try {
    reply({ kind: "answer", value: answer(data) });
  } catch (error) {
    reply({ kind: "fault", message: error instanceof Error ? error.message : String(error) });
  }
});
