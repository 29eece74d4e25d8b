/** A comment of the source as whole lines of JSDoc, or nothing. */
export function docComment(comment: string | null | undefined, indent = ""): string {
  const lines = (comment ?? "").trim().replaceAll("*/", "*\\/").split("\n");
  if (lines.length === 1) return lines[0] ? `${indent}/** ${lines[0]} */\n` : "";
  const body = lines.map((line) => `${indent} * ${line.trim()}`.trimEnd());
  return `${indent}/**\n${body.join("\n")}\n${indent} */\n`;
}
