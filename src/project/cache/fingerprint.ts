import { hash } from "node:crypto";

/** 96 bits, as 16 characters. */
export function digest(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 16);
}

/** Equal for equal plain data, however its parts are shared. Keeps its own stack, since terms nest deeply. */
export function fingerprint(data: unknown): string {
  let text = "";
  const pending: unknown[] = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === "string") text += `"${value.length}:${value}`;
    else if (typeof value === "bigint") text += `${value}n`;
    else if (typeof value !== "object" || value === null) text += Object.is(value, -0) ? "-0," : `${value},`;
    else if (Array.isArray(value)) {
      text += `[${value.length},`;
      for (const item of value) pending.push(item);
    } else if (value instanceof Map || value instanceof Set) {
      text += "<";
      pending.push([...value]);
    } else {
      const keys = Object.keys(value);
      text += `{${keys}}`;
      for (const key of keys) pending.push((value as Record<string, unknown>)[key]);
    }
  }
  return digest(text);
}
