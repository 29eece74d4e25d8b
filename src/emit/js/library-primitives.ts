import type { Span } from "../../diagnostics/span.ts";
import { nth } from "../../invariant.ts";
import type { LibraryPrimitive } from "../../ir/library-primitives.ts";
import type { IntegerPrimitive } from "./ranges.ts";
import { call, type Js, js, operand, runtime } from "./tree.ts";

export function libraryPrimitiveCode(
  primitive: Exclude<LibraryPrimitive, IntegerPrimitive>,
  args: readonly Js[],
  at: Span,
): Js {
  const first = operand(nth(args, 0));
  const helper = (name: Parameters<typeof runtime>[0]): Js => call(runtime(name), args, at);
  const method = (name: string): Js => call([first, `.${name}`], args.slice(1));
  switch (primitive) {
    case "array_length":
    case "text_units":
      return [first, ".length"];
    case "array_get":
      return js`${first}[${nth(args, 1)}]`;
    case "array_of_list":
      return helper("itemsOf");
    case "array_to_list":
      return helper("list");
    case "array_sub":
      return helper("subArray");
    case "array_concat":
      return helper("concatArrays");
    case "draft_start":
      return helper("startDraft");
    case "draft_put":
      return helper("putInDraft");
    case "draft_finish":
      return [first, ".items"];
    case "draft_cast":
      return first;
    case "text_unit":
      return method("charCodeAt");
    case "text_slice":
      return method("slice");
    case "text_search":
      return method("indexOf");
    case "text_index":
      return helper("characterIndex");
    case "text_char":
      return helper("characterAt");
    case "text_code":
      return call([first, ".codePointAt"], ["0"]);
    case "text_of_code":
      return call("String.fromCodePoint", args);
    case "text_join":
      return helper("joinText");
    case "text_uppercase":
      return helper("uppercase");
    case "text_lowercase":
      return helper("lowercase");
    case "read_int":
      return helper("readInt");
    case "read_float":
      return helper("readFloat");
    case "shortest_float":
      return helper("shortestFloat");
    case "float_floor":
      return call("Math.floor", args);
  }
}
