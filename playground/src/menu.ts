import { lex } from "../../src/syntax/lexer.ts";
import { element } from "./dom.ts";
import { PROGRAMS } from "./programs.ts";

/** A file with an external would be refused, and one with a parameter is only for others to use. */
function runsAlone(text: string): boolean {
  const { tokens } = lex(text);
  return !tokens.some(({ kind }, at) => kind === "external" || (kind === "#" && tokens[at + 1]?.text === "parameter"));
}

/** The first line of the comment that opens the file. */
function titleOf(file: string, text: string): string {
  const title = /^\(\*+\s*(.+?)\.?\s*(?:\*\)|$)/m.exec(text);
  return title?.index === 0 && title[1] ? title[1] : file;
}

export function fillMenu(menu: HTMLSelectElement, open: (file: string) => void): void {
  const offered = [...PROGRAMS].filter(([, text]) => runsAlone(text));
  menu.append(
    element("option", { value: "", disabled: true, selected: true }, ["Programs…"]),
    ...offered.map(([file, text]) => element("option", { value: file }, [titleOf(file, text)])),
  );
  menu.addEventListener("change", () => open(menu.value));
}
