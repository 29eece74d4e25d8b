import { element } from "../dom.ts";
import { highlighted } from "../highlight.ts";
import type { Definition } from "../protocol.ts";

export function typesList(definitions: readonly Definition[]): HTMLElement {
  const items = definitions
    .filter(({ signatures, handlers }) => signatures.length + handlers.length > 0)
    .map(({ title, line, signatures, handlers }) =>
      element("li", {}, [
        ...(signatures.length > 0 ? signatures : [`(* ${title} on line ${line} *)`]).map(highlighted),
        ...handlers.map((text) => element("p", { className: "faint" }, [text])),
      ]),
    );
  return items.length > 0
    ? element("ul", { className: "types" }, items)
    : element("p", { className: "padded faint" }, ["The program defines no values."]);
}
