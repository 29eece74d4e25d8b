// Prints one definition or export at a time.

import type { Signature } from "../../ir/declaration.ts";
import {
  type Block,
  type Definition,
  type Export,
  type Global,
  globalKey,
  type TargetType,
  type TopFunction,
} from "../../lower/form.ts";
import type { Printed, PrintedDefinition, Printer } from "../backend.ts";
import { printBlock } from "./blocks.ts";
import type { Code, Summary } from "./code.ts";
import { type Lifted, liftContinuations } from "./continuations.ts";
import { type Doc, group, indent, join, LINE, layout, NEWLINE } from "./doc.ts";
import { printExternal } from "./externals.ts";
import { startPrinting } from "./printing.ts";
import { annotated, apply, binding, lambda, type Term } from "./term.ts";
import { printQuantified, printType } from "./types.ts";
import { usageOf } from "./usage.ts";
import { createVariants } from "./variants.ts";
import { speltSignature } from "./visibility.ts";

interface Session {
  print(block: Block, generalised: boolean): Term;
  /** The globals mentioned so far, by `globalKey`. */
  readonly mentioned: Map<string, Global>;
}

function startSession(declared: Signature, border: string | null): Session {
  const signature = speltSignature(declared);
  const variants = createVariants(signature);
  const mentioned = new Map<string, Global>();
  return {
    mentioned,
    print(block, generalised) {
      const usage = usageOf(block);
      for (const [key, global] of usage.globals) mentioned.set(key, global);
      return printBlock(block, startPrinting(usage, { signature, variants, generalised, border }));
    },
  };
}

function equation({ global, type }: Pick<TopFunction, "global" | "type">, value: Term): Doc {
  const name: Doc = { kind: "global", global };
  if (!type) return group(binding(name, value));
  return group(name, " : ", indent(printQuantified(type)), " =", indent(LINE, value.doc));
}

function printEquations(definition: Definition, { print }: Session): Doc[] {
  if (definition.kind === "value") {
    const body = print(definition.body, definition.type === null);
    const value = definition.monadic ? apply("Eff_top.start", [lambda(["()"], body)]) : body;
    if (definition.type === null || value.lambda || typeof value.doc === "string") return [equation(definition, value)];
    const work = join([{ kind: "work", side: "start" }, value.doc, { kind: "work", side: "end" }]);
    return [equation(definition, { doc: work, level: value.level })];
  }
  return definition.members.map((member) =>
    equation(member, print({ steps: [], result: { kind: "value", value: member.lambda } }, false)),
  );
}

/** A value's continuations come before it, and those of functions join their group. */
function withContinuations(definition: Definition, signature: Signature): Definition[] {
  const lifted: Lifted[] = [];
  const added = (): TopFunction[] => lifted.map((each) => ({ ...each, type: null }));
  if (definition.kind === "value") {
    const body = liftContinuations(definition.body, definition.global, signature, lifted);
    return [
      ...added().map((member): Definition => ({ kind: "functions", members: [member] })),
      { ...definition, body },
    ];
  }
  const members = definition.members.map((member) => {
    const whole: Block = { steps: [], result: { kind: "value", value: member.lambda } };
    const { result } = liftContinuations(whole, member.global, signature, lifted);
    return result.kind === "value" && result.value.kind === "lambda" ? { ...member, lambda: result.value } : member;
  });
  return [{ kind: "functions", members: [...members, ...added()] }];
}

function globalsOf(definition: Definition): Global[] {
  return (definition.kind === "value" ? [definition] : definition.members).map(({ global }) => global);
}

function printDefinition(definition: Definition, signature: Signature): PrintedDefinition<Code, Summary> {
  const session = startSession(signature, null);
  const parts = withContinuations(definition, signature);
  const items = parts.map((part) => {
    const equations = printEquations(part, session);
    const recursive = globalsOf(part).some((global) => session.mentioned.has(globalKey(global)));
    return join([recursive ? "let rec " : "let ", join(equations, NEWLINE, NEWLINE, "and ")]);
  });
  const own = parts.toReversed().flatMap(globalsOf);
  for (const global of own) session.mentioned.delete(globalKey(global));
  const code = { text: layout(join(items, NEWLINE, NEWLINE)), pure: null };
  return { code, uses: [...session.mentioned.values()], defines: own.map((global) => ({ global, summary: null })) };
}

function printExport({ name, body, pure, types }: Export, signature: Signature): Printed<Code> {
  const scope = `_${name.text.replace(/[^a-z0-9]/gi, (sign) => `_${sign.charCodeAt(0)}_`)}`;
  const { print, mentioned } = startSession(signature, scope);
  function rightSide(block: Block, type: TargetType | undefined, margin: number): Code["text"] {
    const term = print(block, true);
    const isValue = block.steps.length === 0 && block.result.kind === "value";
    return layout(group(binding("", type && !isValue ? annotated(term, printType(type).doc) : term)), margin);
  }
  const code = { text: rightSide(body, types?.body, 0), pure: pure && rightSide(pure, types?.pure, 2) };
  return { code, uses: [...mentioned.values()] };
}

export const ocamlPrinter: Printer<Code, Summary> = {
  definition: printDefinition,
  external: printExternal,
  export: printExport,
};
