// Comparisons, by what is known of their type: an instruction, a test of one byte, a function generated for the type,
// or the runtime's walk.
import type { Span } from "../../diagnostics/span.ts";
import { nth, present } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import { BUILTIN, type Variable } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import { isBuiltin, type PlainType } from "../../ir/plain-type.ts";
import type { Comparison } from "../../ir/primitive.ts";
import type { Expression, PrimitiveCall, Shape } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import { type Doc, layout } from "./doc.ts";
import { printPattern } from "./patterns.ts";
import { type Printing, printVariable, startPrinting } from "./printing.ts";
import { hasVariable, printShapeOf } from "./shapes.ts";
import { annotated, apply, atom, conditional, infix, LEVEL, lambda, letIn, sequence, type Term } from "./term.ts";

/** A type with more parts than this is left to the runtime. */
const LARGEST = threshold(40, 4);

const NOWHERE: Span = { item: "", from: 0, to: 0 };
const ZERO = atom("0");
const MIRRORED = { "=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

/** A field's type, in a declaration whose parameters are `args`. */
function instantiate(type: PlainType, args: readonly Shape[]): Shape {
  switch (type.kind) {
    case "parameter":
      return nth(args, type.id);
    case "weak":
      return { kind: "unknown" };
    case "named":
      return { kind: "named", name: type.name, args: type.args.map((arg) => instantiate(arg, args)) };
    case "tuple":
      return { kind: "tuple", items: type.items.map((item) => instantiate(item, args)) };
    case "arrow":
      return { kind: "arrow", parameters: [], result: { kind: "unknown" }, handler: type.handler };
  }
}

/** The items of a tuple or the fields of a record. */
function partsOf(shape: Shape, signature: Signature): readonly Shape[] | null {
  if (shape.kind === "tuple") return shape.items;
  if (shape.kind !== "named" || shape.name.module === BUILTIN) return null;
  const { body } = signature.type(shape.name);
  return body.kind === "record" ? body.fields.map(({ type }) => instantiate(type, shape.args)) : null;
}

/** OCaml lays constants out before the other constructors, which is their order only if they were declared so. */
function ordersByLayout(shape: Shape | PlainType, signature: Signature, seen = new Set<string>()): boolean {
  const all = (parts: readonly (Shape | PlainType)[]): boolean =>
    parts.every((part) => ordersByLayout(part, signature, seen));
  if (shape.kind === "tuple") return all(shape.items);
  if (shape.kind !== "named") return shape.kind !== "variable";
  if (!all(shape.args)) return false;
  if (seen.has(shape.name.key)) return true;
  seen.add(shape.name.key);
  const { body } = signature.type(shape.name);
  if (body.kind === "record") return all(body.fields.map(({ type }) => type));
  if (body.kind !== "variant") return true;
  const held = body.constructors.flatMap(({ argument }) => argument ?? []);
  return (
    body.constructors.slice(0, body.constructors.length - held.length).every(({ argument }) => !argument) && all(held)
  );
}

function scalarOrder(shape: Shape): string | null {
  if (isBuiltin(shape, "int")) return "Int.compare";
  if (isBuiltin(shape, "bool")) return "Bool.compare";
  if (isBuiltin(shape, "float")) return "Float.compare";
  return isBuiltin(shape, "string") ? "Eff_compare.strings" : null;
}

/** Without looking inside: the runtime takes values of any depth. */
function printWalk(shape: Shape, operands: readonly Term[], printing: Printing): Term {
  const scalar = scalarOrder(shape);
  if (scalar) return apply(scalar, operands);
  if (ordersByLayout(shape, printing.signature)) return apply("Eff_compare.layout", operands);
  return apply("Eff_compare.compare", [printShapeOf(shape, printing), ...operands]);
}

/** `fun (a, b) (c, d) -> let order = compare a c in if order <> 0 then order else compare b d`, once in each module. */
function generatedOrder(whole: Shape, around: Printing): Term | null {
  if (hasVariable(whole) || !partsOf(whole, around.signature)) return null;
  const counts = new Map<number, number>();
  const leaves: { shape: Shape; sides: Variable[] }[] = [];
  let room = LARGEST;
  const patterns = (shape: Shape): Pattern[] => {
    const parts = partsOf(shape, around.signature);
    if (!parts || parts.length > room) {
      const sides = ["left", "right"].map((text): Variable => ({ id: counts.set(counts.size, 1).size - 1, text }));
      leaves.push({ shape, sides });
      return sides.map((variable) => ({ kind: "variable", at: NOWHERE, variable }));
    }
    room -= parts.length;
    const inner = parts.map(patterns);
    return [0, 1].map((side): Pattern => {
      const items = inner.map((pair) => nth(pair, side));
      if (shape.kind === "named") return { kind: "record", at: NOWHERE, type: shape.name, fields: items };
      return { kind: "tuple", at: NOWHERE, items };
    });
  };
  const both = patterns(whole);
  const printing = startPrinting({ counts, globals: new Map() }, around);
  const parameters = both.map((pattern): Doc => printPattern(pattern, [], printing).doc);
  const orders = leaves.map(({ shape, sides }) =>
    printWalk(
      shape,
      sides.map((side) => printVariable(side, printing)),
      printing,
    ),
  );
  const order = atom("order");
  const body = orders.reduceRight((later, first) =>
    sequence([letIn(order.doc, first)], conditional(infix(order, "<>", ZERO, LEVEL.compare), order, later)),
  );
  return atom({ kind: "shape", stem: "order", text: layout(lambda(parameters, body).doc, 2) });
}

/** Gives -1, 0 or 1. */
export function printOrder(shape: Shape, operands: readonly Term[], printing: Printing): Term {
  const generated = generatedOrder(shape, printing);
  return generated ? apply(generated, operands) : printWalk(shape, operands, printing);
}

/** A shape for polymorphic code, which brings the best comparison for its type along. */
export function printOrderedShape(shape: Shape, printing: Printing): Term {
  const plain = printShapeOf(shape, printing);
  if (shape.kind === "variable" || hasVariable(shape) || scalarOrder(shape)) return plain;
  const isData = shape.kind === "named" && ordersByLayout(shape, printing.signature);
  const order = generatedOrder(shape, printing) ?? (isData ? atom("Eff_compare.layout") : null);
  if (!order) return plain;
  return atom({ kind: "shape", stem: "shape", text: layout(apply("Eff_shape.ordered", [order, plain]).doc, 2) });
}

function isConstantConstructor(expression: Expression): boolean {
  return expression.kind === "construct"
    ? !expression.argument
    : expression.kind === "list" && expression.items.length === 0;
}

/** OCaml compiles a comparison to a machine instruction only where it sees the type. */
function showsItsType(expression: Expression): boolean {
  return expression.kind === "constant" || (expression.kind === "primitive" && expression.primitive !== "read_cell");
}

/** The code of a string constant's only byte, unless that is zero, which also pads the empty string. */
function onlyByte(expression: Expression): number | null {
  if (expression.kind !== "constant" || expression.constant.kind !== "string") return null;
  const { bytes } = expression.constant;
  return bytes.length === 1 && bytes !== "\0" ? bytes.charCodeAt(0) : null;
}

function printByteTest(operator: Comparison, text: Term, byte: number): Term {
  const isPrintable = byte >= 32 && byte < 127 && byte !== 39 && byte !== 92;
  const character = isPrintable ? String.fromCharCode(byte) : `\\${String(byte).padStart(3, "0")}`;
  const tests = { "=": "is", "<>": "is", "<": "below", ">=": "below", "<=": "up_to", ">": "up_to" } as const;
  const test = apply(`Eff_compare.${tests[operator]}`, [atom(`'${character}'`), text]);
  return operator === "=" || operator === "<" || operator === "<=" ? test : apply("not", [test]);
}

export function printComparison(operator: Comparison, call: PrimitiveCall, operands: Term[], printing: Printing): Term {
  const { args } = call;
  const shape = present(call.shape, "shape");
  const [left, right] = [nth(operands, 0), nth(operands, 1)];
  const [before, after] = args.map(onlyByte);
  if (after) return printByteTest(operator, left, after);
  if (before) return printByteTest(MIRRORED[operator], right, before);
  const equates = operator === "=" || operator === "<>";
  const isMachine = isBuiltin(shape, "int") || isBuiltin(shape, "bool") || (equates && isBuiltin(shape, "string"));
  if (isMachine && shape.kind === "named") {
    const typed = args.some(showsItsType) ? left : annotated(left, { kind: "type", name: shape.name });
    return infix(typed, operator, right, LEVEL.compare);
  }
  if (equates && args.some(isConstantConstructor))
    return infix(left, operator === "=" ? "==" : "!=", right, LEVEL.compare);
  const generated = generatedOrder(shape, printing);
  if (generated) return infix(apply(generated, operands), operator, ZERO, LEVEL.compare);
  if (!equates || scalarOrder(shape)) return infix(printWalk(shape, operands, printing), operator, ZERO, LEVEL.compare);
  const equal = apply("Eff_compare.equal", operands);
  return operator === "=" ? equal : apply("not", [equal]);
}
