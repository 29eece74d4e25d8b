// What the tabs show of a program that has no errors.
import { ARROWHEAD, drawPicture, LEGEND } from "../../../src/cli/explain/drawing.ts";
import { showChange, showHandler, stageTitle, title } from "../../../src/cli/explain/text.ts";
import { dump } from "../../../src/driver/dump.ts";
import { emitJs } from "../../../src/driver/emit-js.ts";
import { emitOcaml } from "../../../src/driver/emit-ocaml.ts";
import { explain } from "../../../src/driver/explanation.ts";
import type { Outcome } from "../../../src/driver/link.ts";
import type { Program } from "../../../src/driver/program.ts";
import type { Sort } from "../../../src/infer/polarity.ts";
import type { Stage } from "../../../src/simplify/history.ts";
import { showName } from "../../../src/syntax/token.ts";
import type { Language, Phase, View } from "../protocol.ts";
import { textOf } from "./checking.ts";

export function errorsView({ diagnostics }: Outcome): View {
  return { kind: "errors", text: textOf(diagnostics.filter(({ severity }) => severity === "error")) };
}

export function typesView(program: Program, file: string): View {
  const definitions = explain(program, file, undefined).map((each) => ({
    title: title(each),
    line: each.at.line,
    signatures: each.names.map(({ text, scheme }) => `val ${showName(text)} : ${scheme}`),
    handlers: each.handlers.map((handler) => {
      const place = handler.at.file === file ? `on line ${handler.at.line}` : `in ${handler.at.file}`;
      return `Handler ${place} ${showHandler(handler)}`;
    }),
  }));
  return { kind: "types", definitions };
}

function phaseOf(stage: Stage, next: Stage | undefined): Phase {
  const draw = (sort: Sort): string => drawPicture(stage.pictures[sort], next?.sort === sort ? next.changes : []);
  return {
    title: stageTitle(stage),
    rule: stage.rule,
    changes: stage.changes.map(showChange),
    types: stage.types,
    coercions: stage.pictures.types.edges.length + stage.pictures.dirts.edges.length,
    drawings: { types: draw("types"), dirts: draw("dirts") },
  };
}

export function graphsView(program: Program, file: string, definition: number): View {
  const explanations = explain(program, file, undefined);
  const chosen = definition < explanations.length ? definition : 0;
  const stages = explanations[chosen]?.stages ?? [];
  return {
    kind: "graphs",
    titles: explanations.map((each) => `${title(each)} (line ${each.at.line})`),
    chosen,
    phases: stages.map((stage, index) => phaseOf(stage, stages[index + 1])),
    legend: LEGEND,
    arrowhead: ARROWHEAD,
  };
}

export function codeView(program: Program, file: string, language: Language): View {
  const view = (outcome: Outcome, text = ""): View =>
    outcome.ok ? { kind: "code", language, text } : errorsView(outcome);
  switch (language) {
    case "core":
      return view(program, dump(program, file, undefined, "core", "ocaml"));
    case "js": {
      const emitted = emitJs(program, { packageRuntime: true });
      return view(emitted, emitted.modules[0]?.code);
    }
    case "ocaml": {
      const emitted = emitOcaml(program);
      return view(emitted, emitted.modules.find(({ id }) => id === file)?.text);
    }
  }
}
