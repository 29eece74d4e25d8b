// match Some 1 with None -> a | Some x -> b  ⟶  let x = 1 in b
import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import { type Constant, isIrrefutable, type Pattern } from "../../ir/pattern.ts";
import type { Value } from "../../ir/term.ts";

type Verdict = "yes" | "no" | "maybe";

/** What a successful match leaves to do: name a part, or take apart one that is not known. */
export type Part =
  { readonly variable: Variable; readonly value: Value } | { readonly pattern: Pattern; readonly value: Value };

function sameConstant(left: Constant, right: Constant): boolean {
  if (left.kind === "string") return right.kind === "string" && left.bytes === right.bytes;
  if (left.kind === "unit" || right.kind === "unit" || right.kind === "string") return true;
  return left.value === right.value || Object.is(left.value, right.value);
}

/** `see` gives the data that a variable is known to hold. `parts` means something only after a yes. */
export function matchKnown(pattern: Pattern, value: Value, see: (value: Value) => Value, parts: Part[]): Verdict {
  const all = (patterns: readonly Pattern[], values: readonly Value[]): Verdict => {
    const verdicts = patterns.map((each, index) => matchKnown(each, nth(values, index), see, parts));
    return verdicts.includes("no") ? "no" : verdicts.includes("maybe") ? "maybe" : "yes";
  };
  if (pattern.kind === "wildcard") return "yes";
  if (pattern.kind === "variable" || pattern.kind === "alias") {
    parts.push({ variable: pattern.variable, value });
    return pattern.kind === "alias" ? matchKnown(pattern.pattern, value, see, parts) : "yes";
  }
  if (pattern.kind === "or") {
    const verdicts = pattern.choices.map((choice) => matchKnown(choice, value, see, []));
    return verdicts.includes("yes") ? "yes" : verdicts.includes("maybe") ? "maybe" : "no";
  }
  const seen = see(value);
  if (pattern.kind === "constant" && seen.kind === "constant") {
    return sameConstant(pattern.constant, seen.constant) ? "yes" : "no";
  }
  if (pattern.kind === "tuple" && seen.kind === "tuple") return all(pattern.items, seen.items);
  if (pattern.kind === "record" && seen.kind === "record") return all(pattern.fields, seen.fields);
  if (pattern.kind === "construct" && seen.kind === "construct") {
    if (pattern.tag !== seen.tag) return "no";
    return pattern.argument && seen.argument ? matchKnown(pattern.argument, seen.argument, see, parts) : "yes";
  }
  if (pattern.kind === "list" && seen.kind === "list") {
    const shared = Math.min(pattern.items.length, seen.items.length);
    if (shared === 0) return pattern.items.length === seen.items.length ? "yes" : "no";
    const [items, values] = [pattern.items.slice(shared), seen.items.slice(shared)];
    const rest: Pattern = items.length === 0 && pattern.rest ? pattern.rest : { ...pattern, items };
    const remainder: Value = values.length === 0 && seen.rest ? seen.rest : { ...seen, items: values };
    return all([...pattern.items.slice(0, shared), rest], [...seen.items.slice(0, shared), remainder]);
  }
  if (!isIrrefutable(pattern)) return "maybe";
  parts.push({ pattern, value });
  return "yes";
}
