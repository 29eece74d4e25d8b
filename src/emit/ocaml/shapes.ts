// Shapes, as values of the runtime's `Eff_shape.t`.
import { CompilerFault } from "../../invariant.ts";
import { BUILTIN, type Variable } from "../../ir/name.ts";
import type { PlainType } from "../../ir/plain-type.ts";
import type { Shape } from "../../lower/form.ts";
import { builtinOf } from "./builtins.ts";
import { layout } from "./doc.ts";
import { type Printing, printVariable } from "./printing.ts";
import { apply, atom, enclosed, type Term, tuple } from "./term.ts";

export function shapeParts(shape: Shape | PlainType): readonly (Shape | PlainType)[] {
  if (shape.kind === "named") return shape.args;
  return shape.kind === "tuple" ? shape.items : [];
}

function has(shape: Shape | PlainType, test: (part: Shape | PlainType) => boolean): boolean {
  return test(shape) || shapeParts(shape).some((part) => has(part, test));
}

export function hasVariable(shape: Shape): boolean {
  return has(shape, (part) => part.kind === "variable");
}

export function array(items: readonly Term[]): Term {
  return enclosed("[|", items, "|]");
}

/** `prefix` qualifies the runtime's constructors. */
export function printShape(shape: Shape | PlainType, prefix: string, variable?: (variable: Variable) => Term): Term {
  const parts = shapeParts(shape).map((part) => printShape(part, prefix, variable));
  switch (shape.kind) {
    case "variable":
      if (!variable) throw new CompilerFault("a shape variable outside a definition");
      return variable(shape.variable);
    case "parameter":
      return apply(`${prefix}Parameter`, [atom(String(shape.id))]);
    case "unknown":
    case "weak":
      return atom(`${prefix}Unknown`);
    case "arrow":
      return atom(prefix + (shape.handler ? "Handler" : "Function"));
    case "tuple":
      return apply(`${prefix}Tuple`, [array(parts)]);
    case "named": {
      const { name } = shape;
      const builtin = builtinOf(name);
      if (!builtin) return apply(`${prefix}Declared`, [tuple([atom({ kind: "declaration", name }), array(parts)])]);
      return builtin.hasItems ? apply(prefix + builtin.shape, parts) : atom(prefix + builtin.shape);
    }
  }
}

/** OCaml would allocate an array, or a node that names a declaration, every time; the module does it once. */
export function printShapeOf(shape: Shape, printing: Printing): Term {
  const term = printShape(shape, "Eff_shape.", (variable) => printVariable(variable, printing));
  const allocates = has(
    shape,
    (part) => part.kind === "tuple" || (part.kind === "named" && part.name.module !== BUILTIN),
  );
  if (!allocates || hasVariable(shape)) return term;
  return atom({ kind: "shape", stem: "shape", text: layout(term.doc, 2) });
}
