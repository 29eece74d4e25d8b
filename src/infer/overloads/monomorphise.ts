// let id x = x in (id 1, id "a", id 2)  ⟶  let id x = x in let id' x = x in (id 1, id' "a", id 2)
import type { Skeleton } from "../../core/skeleton.ts";
import type { Desugared } from "../../desugar/desugared.ts";
import { nth, present } from "../../invariant.ts";
import { isPolymorphic, type Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import { partsOf } from "../../ir/plain-type.ts";
import type { Block, Step, Value } from "../../ir/term.ts";
import { mapDefinition, mapStep, type Rewriter, visitDefinition } from "../../ir/traverse.ts";
import type { TypeNode } from "../skeletons/graph.ts";
import { createResolver } from "../skeletons/resolve.ts";
import { copier } from "./copier.ts";
import { type Generalised, TooManyCopies } from "./generalise.ts";

/** Types as numbers, which are equal when the types are. */
type Instance = readonly number[];

interface Copy {
  readonly instance: Instance;
  /** By the ids of the originals. */
  readonly names: Map<number, Variable>;
}

/** How many values the copies may add to one definition. */
const MOST_COPIED = 100_000;
/** A deeper type is refused later. */
const DEEPEST_TYPE = 1_200;

function definedBy(step: Step): readonly Variable[] {
  if (step.kind === "rec") return step.bindings.map(({ variable }) => variable);
  return step.kind === "let" ? [step.variable] : [];
}

function headOf(skeleton: Skeleton): string {
  if (skeleton.kind === "named") return skeleton.name.key;
  if (skeleton.kind === "arrow") return skeleton.handler ? "=>" : "->";
  return skeleton.kind === "tuple" ? "*" : `'${skeleton.id}`;
}

export function monomorphise(
  source: Desugared,
  { quantified, instances }: Generalised,
  signature: Signature,
): Desugared {
  const resolve = createResolver();
  const numbers = new Map<string, number>();
  /** What the quantified variables stand for in the copies being made. */
  const given = new Map<Skeleton, number>();
  let numbered = new Map<Skeleton, number>();

  function numberOf(skeleton: Skeleton): number {
    const known = given.get(skeleton) ?? numbered.get(skeleton);
    if (known !== undefined) return known;
    const text = `${headOf(skeleton)} ${partsOf(skeleton).map(numberOf)}`;
    const number = numbers.get(text) ?? numbers.size;
    numbers.set(text, number);
    numbered.set(skeleton, number);
    return number;
  }

  function instanceOf(nodes: readonly TypeNode[]): Instance {
    return nodes.map(resolve).map((type) => (type && type.depth <= DEEPEST_TYPE ? numberOf(type.skeleton) : -1));
  }

  let { variables } = present(source.overloads, "overloads");
  const renamed = new Map<number, Variable>();
  /** For each group whose scope is being copied, the copies that its uses have asked for. */
  let wanted = new Map<readonly TypeNode[], Map<string, Copy>>();
  let inScope: Step[] = [];
  let isChanged = false;
  let budget = MOST_COPIED;
  const groupOf = (step: Step): readonly TypeNode[] | undefined => quantified.get(definedBy(step)[0]?.id ?? -1);

  function nameIn(names: Map<number, Variable>, { id, text }: Variable): Variable {
    const name = names.get(id) ?? { id: variables++, text };
    names.set(id, name);
    return name;
  }

  function variableAt(use: Value, variable: Variable): Variable {
    const nodes = instances.get(use);
    if (!nodes) return renamed.get(variable.id) ?? variable;
    const copies = present(wanted.get(quantified.get(variable.id) ?? []), "copies of a function");
    const instance = instanceOf(nodes);
    const copy = copies.get(`${instance}`) ?? { instance, names: new Map() };
    copies.set(`${instance}`, copy);
    return nameIn(copy.names, variable);
  }

  /** The names that the group being copied is about to bind. */
  const reserved = new Map<number, Variable>();

  function copiesOf(step: Step, go: Rewriter): Step[] {
    const group = present(groupOf(step), "group");
    const copies = [...(wanted.get(group)?.values() ?? [])];
    return copies.map(({ instance, names }) => {
      const outer = numbered;
      numbered = new Map();
      for (const [index, node] of group.entries())
        given.set(present(resolve(node), "type").skeleton, nth(instance, index));
      for (const variable of definedBy(step)) reserved.set(variable.id, nameIn(names, variable));
      const copy = mapStep(step, go, []);
      numbered = outer;
      return copy;
    });
  }

  /** Functions are copied last to first, since a later one's copies are among the users of an earlier one. */
  function block({ steps, result }: Block, go: Rewriter): Block {
    const made = steps.map((step): Step[] => {
      const group = groupOf(step);
      if (!group) return [mapStep(step, go, [])];
      wanted.set(group, new Map());
      inScope.push(step);
      return [];
    });
    const last = go.computation(result, []);
    for (let index = steps.length - 1; index >= 0; index--) {
      const group = groupOf(nth(steps, index));
      if (!group) continue;
      inScope.pop();
      // A function that is never used must still be checked.
      if (wanted.get(group)?.size === 0) wanted.get(group)?.set("", { instance: instanceOf(group), names: new Map() });
      made[index] = copiesOf(nth(steps, index), go);
      isChanged ||= nth(made, index).length > 1;
    }
    return { steps: made.flat(), result: last };
  }

  /** The clause of a polymorphic operation has types of its own, so the copies that it uses stand inside it. */
  function genericClause(body: Block, go: Rewriter): Block {
    const outer = { wanted, inScope: [...inScope] };
    wanted = new Map(inScope.map((step) => [present(groupOf(step), "group"), new Map()]));
    const { steps, result } = block(body, go);
    const copies: Step[] = [];
    for (let step = inScope.pop(); step; step = inScope.pop()) copies.unshift(...copiesOf(step, go));
    isChanged ||= copies.length > 0;
    ({ wanted, inScope } = outer);
    return { steps: [...copies, ...steps], result };
  }

  if (instances.size === 0) return source;
  const generic = new Set<Block>();
  visitDefinition(source.definition, {
    value: () => void budget++,
    computation(computation) {
      if (computation.kind !== "handle") return;
      for (const { operation, body } of computation.clauses)
        if (isPolymorphic(signature.operation(operation))) generic.add(body);
    },
  });
  const annotations = new Map(source.annotations);
  const go = copier(annotations, {
    block: (body, go) => (generic.has(body) ? genericClause : block)(body, go),
    value(copy, old) {
      if (--budget < 0) throw new TooManyCopies();
      return old.kind === "variable" ? { ...old, variable: variableAt(old, old.variable) } : { ...copy };
    },
    binder({ id, text }) {
      const name = reserved.get(id) ?? { id: variables++, text };
      renamed.set(id, name);
      return name;
    },
  });
  const definition = mapDefinition(source.definition, go);
  return isChanged ? { ...source, definition, annotations } : source;
}
