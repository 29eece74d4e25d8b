export type Constant =
  | { readonly kind: "unit" }
  | { readonly kind: "bool"; readonly value: boolean }
  /** Within 63 bits. */
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  /** One character, 0 to 255, for each UTF-8 byte. */
  | { readonly kind: "string"; readonly bytes: string };
