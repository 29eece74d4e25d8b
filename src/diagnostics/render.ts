import type { Diagnostic, Location } from "./diagnostic.ts";

interface RenderOptions {
  /** ANSI colours, for a terminal. */
  readonly color?: boolean;
}

/** A long line is cut to this many characters around the marker. */
const WIDTH = 120;
const LEAD_IN = 40;
const TAB = "    ";
const COLORS = { error: 31, warning: 33, label: 36, strong: 1, faint: 2 } as const;

type Paint = (style: keyof typeof COLORS, text: string) => string;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** The columns that text takes on a terminal. */
function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) if (!ZERO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

/** Control characters and changes of direction in a user's file must not act on the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", TAB).replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");
}

/** The source line, and how far in and how wide its marker is. */
function excerpt({ lineText, character, line, column, end }: Location): {
  text: string;
  indent: number;
  width: number;
} {
  const isLong = lineText.length > WIDTH;
  const earlier = [...lineText.slice(Math.max(0, character - 2 * WIDTH), character)];
  const kept = isLong && earlier.length > WIDTH - LEAD_IN ? earlier.slice(-LEAD_IN) : earlier;
  const before = (kept.length < earlier.length ? "..." : "") + printable(kept.join(""));
  const later = [...lineText.slice(character, character + 2 * WIDTH + 2).trimEnd()];
  const shown = later.slice(0, WIDTH - kept.length);
  const marked = end.line === line ? shown.slice(0, end.column - column) : shown;
  return {
    text: before + printable(shown.join("")) + (shown.length < later.length ? "..." : ""),
    indent: displayWidth(before),
    width: Math.max(1, displayWidth(printable(marked.join("")))),
  };
}

function frame(location: Location, gutter: number, mark: (width: number) => string, paint: Paint): string[] {
  const { text, indent, width } = excerpt(location);
  return [
    `${paint("faint", `${String(location.line).padStart(gutter)} |`)} ${text}`.trimEnd(),
    `${paint("faint", `${" ".repeat(gutter)} |`)} ${" ".repeat(indent)}${mark(width)}`,
  ];
}

function place({ file, line, column }: Location): string {
  return `${printable(file)}:${line}:${column}`;
}

/** Starts with `file:line:column`, and does not end with a line break. */
export function renderDiagnostic(diagnostic: Diagnostic, { color = false }: RenderOptions = {}): string {
  const paint: Paint = (style, text) => (color ? `\x1b[${COLORS[style]}m${text}\x1b[0m` : text);
  const { severity, code, labels, hint } = diagnostic;
  const gutter = 2 + Math.max(...[diagnostic, ...labels].map(({ line }) => String(line).length));
  const lines = [
    `${place(diagnostic)}: ${paint(severity, `${severity}[${code}]`)}: ${paint("strong", printable(diagnostic.message))}`,
    ...frame(diagnostic, gutter, (width) => paint(severity, "^".repeat(width)), paint),
  ];
  for (const label of labels) {
    if (label.file !== diagnostic.file) lines.push(`  in ${place(label)}`);
    const shown = frame(
      label,
      gutter,
      (width) => paint("label", `${"-".repeat(width)} ${printable(label.message)}`),
      paint,
    );
    // A label on the line that was just shown needs only its marker.
    lines.push(...(shown[0] === lines.at(-2) ? shown.slice(1) : shown));
  }
  if (hint) lines.push(`  ${paint("label", "hint")}: ${printable(hint)}`);
  return lines.join("\n");
}
