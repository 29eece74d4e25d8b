import { nth, present } from "../../invariant.ts";
import { isComparison, type Primitive } from "../../ir/primitive.ts";
import { isControlCall } from "../../lower/control.ts";
import type { PrimitiveCall } from "../../lower/form.ts";
import { printComparison, printOrder } from "./comparisons.ts";
import { join } from "./doc.ts";
import type { Printing } from "./printing.ts";
import { printShapeOf } from "./shapes.ts";
import { apply, atLeast, atom, infix, LEVEL, type Term } from "./term.ts";

/** An operator's level, or the function that does the job. */
const SPELLINGS = {
  "+": LEVEL.add,
  "-": LEVEL.add,
  "+.": LEVEL.add,
  "-.": LEVEL.add,
  "*": LEVEL.multiply,
  "/": LEVEL.multiply,
  "*.": LEVEL.multiply,
  "/.": LEVEL.multiply,
  mod: LEVEL.multiply,
  land: LEVEL.multiply,
  lor: LEVEL.multiply,
  lxor: LEVEL.multiply,
  "^": "Eff_primitive.concat",
  "**": "Eff_primitive.power",
  abs: "Int.abs",
  sqrt: "Float.sqrt",
  exp: "Float.exp",
  expm1: "Float.expm1",
  log: "Float.log",
  log1p: "Float.log1p",
  sin: "Float.sin",
  cos: "Float.cos",
  tan: "Float.tan",
  asin: "Float.asin",
  acos: "Float.acos",
  atan: "Float.atan",
  float_of_int: "Float.of_int",
  int_of_float: "Eff_primitive.int_of_float",
  string_length: "String.length",
  sub: "Eff_primitive.sub",
  string_of_int: "Eff_primitive.string_of_int",
  string_of_float: "Eff_show.string_of_float",
  echo: "Eff_primitive.echo",
  cell: "ref",
  array_length: "Array.length",
  array_get: "Array.unsafe_get",
  array_of_list: "Array.of_list",
  array_to_list: "Array.to_list",
  array_sub: "Array.sub",
  array_concat: "Array.concat",
  draft_start: "Eff_data.draft_start",
  draft_put: "Eff_data.draft_put",
  draft_finish: "Eff_data.draft_finish",
  draft_cast: "Eff_data.draft_cast",
  text_units: "String.length",
  text_unit: "Eff_data.text_unit",
  text_slice: "Eff_data.text_slice",
  text_search: "Eff_data.text_search",
  text_index: "Eff_data.text_index",
  text_char: "Eff_data.text_char",
  text_code: "Eff_data.text_code",
  text_of_code: "Eff_data.text_of_code",
  text_join: "String.concat",
  text_uppercase: "String.uppercase_ascii",
  text_lowercase: "String.lowercase_ascii",
  read_int: "Eff_data.read_int",
  read_float: "Eff_data.read_float",
  shortest_float: "Eff_data.shortest_float",
  float_floor: "Float.floor",
  multiply32: "Eff_data.multiply32",
} as const satisfies Partial<Record<Primitive, number | string>>;

function isSpelt(primitive: Primitive): primitive is keyof typeof SPELLINGS {
  return primitive in SPELLINGS;
}

export function printPrimitive(call: PrimitiveCall, operands: Term[], printing: Printing): Term {
  const { primitive } = call;
  if (isComparison(primitive)) return printComparison(primitive, call, operands, printing);
  const first = nth(operands, 0);
  if (isSpelt(primitive)) {
    const spelling = SPELLINGS[primitive];
    return typeof spelling === "string"
      ? apply(spelling, operands)
      : infix(first, primitive, nth(operands, 1), spelling);
  }
  const direct = isControlCall(call) && !call.monadic ? "_direct" : "";
  switch (primitive) {
    case "discarder":
      return apply("Eff_monad.discarder", [atom(present(printing.given.get(call), "discarding clause")), first]);
    case "protect":
    case "attempt":
      return apply(`Eff_cleanup.${primitive}${direct}`, operands);
    case "tasks":
      return apply(`Eff_tasks.tasks${direct}`, operands);
    case "~-":
    case "~-.":
      return { doc: join([primitive.slice(1), " ", atLeast(LEVEL.apply, first)]), level: LEVEL.negate };
    case "lsl":
    case "lsr":
    case "asr": {
      const count = nth(call.args, 1);
      const masked =
        count.kind === "constant" && count.constant.kind === "int"
          ? atom(String(count.constant.value & 63n))
          : infix(nth(operands, 1), "land", atom("63"), LEVEL.multiply);
      return infix(first, primitive, masked, LEVEL.shift);
    }
    case "compare":
      return printOrder(present(call.shape, "shape"), operands, printing);
    case "to_string":
      return apply("Eff_show.to_string", [printShapeOf(present(call.shape, "shape"), printing), first]);
    case "read_cell":
      return atom(join(["!", typeof first.doc === "string" ? first.doc : join(["(", first.doc, ")"])]));
    case "write_cell":
      return { ...infix(first, ":=", nth(operands, 1), LEVEL.or), level: LEVEL.sequence };
  }
}
