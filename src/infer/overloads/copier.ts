// Copies parts of a definition as it was written, whose annotations hang on its nodes.
import type { Annotation, Typed } from "../../desugar/desugared.ts";
import type { Variable } from "../../ir/name.ts";
import { mapPattern, type Pattern } from "../../ir/pattern.ts";
import type { Block, Value } from "../../ir/term.ts";
import { mapBlock, mapComputation, mapLambda, mapValue, type Rewriter } from "../../ir/traverse.ts";

export type Annotations = Map<Typed, readonly Annotation[]>;

/** What a copy does differently. `value` and `pattern` are given a node whose parts have been copied, and its original. */
interface Changes {
  readonly binder?: (variable: Variable) => Variable;
  readonly value?: (copy: Value, old: Value) => Value;
  readonly pattern?: (copy: Pattern) => Pattern;
  readonly block?: (block: Block, go: Rewriter) => Block;
}

export function copier(annotations: Annotations, changes: Changes): Rewriter {
  function keep<Node extends Typed>(old: Node, made: Node): Node {
    const written = annotations.get(old);
    if (written) annotations.set(made, written);
    return made;
  }
  const go: Rewriter = {
    value(old) {
      const copy = mapValue(old, go);
      return keep(old, changes.value?.(copy, old) ?? copy);
    },
    pattern(old) {
      const copy = mapPattern(old, go.pattern, go.binder);
      return keep(old, changes.pattern?.(copy) ?? copy);
    },
    lambda: (old) => keep(old, mapLambda(old, go)),
    computation: (old) => keep(old, mapComputation(old, go)),
    block: (old) => keep(old, (changes.block ?? mapBlock)(old, go)),
    binder: (old) => keep(old, changes.binder?.(old) ?? old),
  };
  return go;
}
