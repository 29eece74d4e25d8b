import { bytesToText } from "./literal.ts";

export type Constant =
  | { readonly kind: "unit" }
  | { readonly kind: "bool"; readonly value: boolean }
  /** Within 63 bits. */
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  /** One character, 0 to 255, for each UTF-8 byte. */
  | { readonly kind: "string"; readonly bytes: string };

export function showConstant(constant: Constant): string {
  switch (constant.kind) {
    case "unit":
      return "()";
    case "string":
      return JSON.stringify(bytesToText(constant.bytes));
    case "float":
      return `${constant.value}`.replace(/^-?\d+$/, "$&.");
    case "bool":
    case "int":
      return `${constant.value}`;
  }
}
