// Cases with guards and or-patterns, as plain matches. No code is copied, and more cases never mean more depth:
//
//   match v with A x when g -> a | B y | C y -> b
//
//   let rec first () = match v with A x -> (if g then a else second ()) | _ -> second ()
//   and second () = let body y = b in match v with B y -> body y | C y -> body y | _ -> fail
//   in first ()
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import type { Binding, Block, Case, Computation, Step, Value } from "../ir/term.ts";
import type { CaseSyntax } from "../syntax/ast.ts";
import { bindParameter, complete } from "./binding.ts";
import {
  apply,
  type Builder,
  bindLocals,
  branch,
  failing,
  lambda,
  newVariable,
  only,
  pack,
  returning,
  unbindLocals,
  unit,
  unpacked,
  use,
} from "./builder.ts";
import type { MatchSite } from "./desugared.ts";
import { evaluate, ruleFor } from "./expression.ts";
import { alwaysMatches, type ResolvedPattern, resolvePattern } from "./resolve-pattern.ts";

/** Is shown a case once it is whole, and the steps of its body, which follow any guard. */
export type Postlude = (whole: Block, bodySteps: Step[]) => void;

/** Binds more names for one case, after those of its pattern. */
type Prelude<Syntax> = ((syntax: Syntax, steps: Step[]) => Postlude) | null;

/** Cases up to and including a guarded one. */
interface Run {
  readonly steps: Step[];
  readonly cases: Case[];
  /** The function that tries the cases after these, if there are any. */
  next: Variable | null;
}

/** Gives a maker of copies of the value. A tuple stays one, so that matching it need not build it. */
function share(builder: Builder, value: Value, steps: Step[]): () => Value {
  if (!builder.annotations.has(value)) {
    if (value.kind === "variable" || value.kind === "constant") return () => ({ ...value });
    if (value.kind === "tuple" && value.items.length <= 8) {
      const items = value.items.map((item) => share(builder, item, steps));
      return () => ({ ...value, items: items.map((item) => item()) });
    }
  }
  const variable = newVariable(builder);
  steps.push({ kind: "let", variable, computation: returning(value) });
  return () => use(variable, value.at);
}

function fallThrough(run: Run, at: Span): Computation {
  return run.next ? apply(at, use(run.next, at), unit(at)) : failing(at);
}

function addCase(
  builder: Builder,
  run: Run,
  { pattern, variables, alternatives }: ResolvedPattern,
  body: Block & { readonly steps: Step[] },
): void {
  if (!alternatives) {
    run.cases.push({ pattern, body });
    return;
  }
  const { at } = body.result;
  const shared = newVariable(builder);
  const { whole, steps } = unpacked(builder, variables, pattern.at);
  body.steps.unshift(...steps);
  const computation = returning(lambda(at, whole, body));
  run.steps.push({ kind: "let", variable: shared, computation });
  for (const each of alternatives) {
    run.cases.push({
      pattern: each.pattern,
      body: only(apply(at, use(shared, at), pack(each.variables, each.pattern.at))),
    });
  }
}

function matchOf(run: Run, at: Span, scrutinee: Value): Computation {
  return { kind: "match", at, scrutinee, cases: complete(run.cases, at, () => fallThrough(run, at)) };
}

function joinRuns(builder: Builder, { runs, at }: Matching, scrutinee: Value, steps: Step[]): Computation {
  if (runs.length === 1) {
    for (const step of nth(runs, 0).steps) steps.push(step);
    return matchOf(nth(runs, 0), at, scrutinee);
  }
  const copy = share(builder, scrutinee, steps);
  const first = newVariable(builder);
  const bindings = runs.map(
    (run, index): Binding => ({
      variable: runs[index - 1]?.next ?? first,
      lambda: lambda(at, newVariable(builder), { steps: run.steps, result: matchOf(run, at, copy()) }),
    }),
  );
  steps.push({ kind: "rec", bindings });
  return apply(at, use(first, at), unit(at));
}

/** A match under construction. */
interface Matching {
  readonly at: Span;
  readonly site: MatchSite["cases"][number][];
  readonly runs: Run[];
  /** How many cases are still to be opened. */
  left: number;
}

/** A case that lacks only its body, whose steps go to `bodySteps`. */
interface OpenCase {
  readonly scope: number;
  readonly run: Run;
  readonly resolved: ResolvedPattern;
  readonly steps: Step[];
  readonly guard: Value | null;
  readonly bodySteps: Step[];
  readonly postlude: Postlude | undefined;
}

function startMatching(builder: Builder, at: Span, count: number): Matching {
  const site: Matching["site"] = [];
  if (count > 0) builder.matches.push({ at, cases: site });
  return { at, site, runs: [{ steps: [], cases: [], next: null }], left: count };
}

function openCase<Syntax extends CaseSyntax>(
  builder: Builder,
  matching: Matching,
  syntax: Syntax,
  prelude: Prelude<Syntax>,
): OpenCase {
  const { runs, site } = matching;
  const scope = builder.hidden.length;
  const run = nth(runs, runs.length - 1);
  const resolved = resolvePattern(builder, syntax.pattern);
  site.push({ pattern: resolved.pattern, guarded: syntax.guard !== null });
  bindLocals(builder, resolved.locals);
  const steps: Step[] = [];
  const postlude = prelude?.(syntax, steps);
  if (--matching.left > 0 && syntax.guard) {
    run.next = newVariable(builder);
    runs.push({ steps: [], cases: [], next: null });
  }
  const guard = syntax.guard && evaluate(builder, syntax.guard, steps);
  return { scope, run, resolved, steps, guard, bodySteps: guard ? [] : steps, postlude };
}

function closeCase(builder: Builder, { at }: Matching, open: OpenCase, last: Computation): void {
  const { run, guard } = open;
  const result = guard
    ? branch(last.at, guard, { steps: open.bodySteps, result: last }, only(fallThrough(run, at)))
    : last;
  unbindLocals(builder, open.scope);
  open.postlude?.({ steps: open.steps, result }, open.bodySteps);
  addCase(builder, run, open.resolved, { steps: open.steps, result });
}

export function desugarCases<Syntax extends CaseSyntax>(
  builder: Builder,
  at: Span,
  scrutinee: Value,
  syntaxes: readonly Syntax[],
  steps: Step[],
  prelude: Prelude<Syntax>,
): Computation {
  const matching = startMatching(builder, at, syntaxes.length);
  while (matching.left > 0) {
    const syntax = nth(syntaxes, matching.site.length);
    const open = openCase(builder, matching, syntax, prelude);
    const last = ruleFor(syntax.body)(builder, syntax.body, open.bodySteps);
    closeCase(builder, matching, open, last);
  }
  return joinRuns(builder, matching, scrutinee, steps);
}

export interface Abstraction {
  readonly parameter: Variable;
  readonly body: Block;
}

/** Cases as a function of one variable. */
export function abstractCases<Syntax extends CaseSyntax>(
  builder: Builder,
  at: Span,
  syntaxes: readonly Syntax[],
  prelude: Prelude<Syntax>,
): Abstraction {
  const first = nth(syntaxes, 0);
  const steps: Step[] = [];
  const scope = builder.hidden.length;
  const isPlain = syntaxes.length === 1 && !first.guard && alwaysMatches(first.pattern);
  const parameter = isPlain ? bindParameter(builder, first.pattern, steps) : newVariable(builder);
  if (isPlain) prelude?.(first, steps);
  const result = isPlain
    ? ruleFor(first.body)(builder, first.body, steps)
    : desugarCases(builder, at, use(parameter, at), syntaxes, steps, prelude);
  unbindLocals(builder, scope);
  return { parameter, body: { steps, result } };
}
