// Hashes that tell results apart. They need not resist an attacker, who could as well write the cache's files.

/** Four 32-bit lanes. Each takes every word, and the lane before it, so that no lane can collide alone. */
const lanes = new Int32Array(4);

function start(): void {
  lanes[0] = 0x6a09e667;
  lanes[1] = 0x3c6ef372;
  lanes[2] = 0x510e527f;
  lanes[3] = 0x1f83d9ab;
}

/** Takes the text's length first, so that no two series of texts give the same words. */
function absorb(tag: number, text: string): void {
  let a = lanes[0] ?? 0;
  let b = lanes[1] ?? 0;
  let c = lanes[2] ?? 0;
  let d = lanes[3] ?? 0;
  const { length } = text;
  let word = (length << 4) | tag;
  for (let index = 0; ; index += 2) {
    a = Math.imul(a ^ word, 0x9e3779b1);
    a = (((a << 15) | (a >>> 17)) + d) | 0;
    b = Math.imul(b ^ word, 0x85ebca6b);
    b = (((b << 13) | (b >>> 19)) + a) | 0;
    c = Math.imul(c ^ word, 0xc2b2ae35);
    c = (((c << 17) | (c >>> 15)) + b) | 0;
    d = Math.imul(d ^ word, 0x27d4eb2f);
    d = (((d << 11) | (d >>> 21)) + c) | 0;
    if (index >= length) break;
    word = text.charCodeAt(index) | (index + 1 < length ? text.charCodeAt(index + 1) << 16 : 0);
  }
  lanes[0] = a;
  lanes[1] = b;
  lanes[2] = c;
  lanes[3] = d;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

function finish(): string {
  absorb(15, "finished");
  const codes: number[] = [];
  for (const lane of lanes)
    for (let shift = 8; shift < 32; shift += 6) codes.push(DIGITS.charCodeAt((lane >>> shift) & 63));
  return String.fromCharCode(...codes);
}

/** 96 bits, as 16 characters. */
export function digest(text: string): string {
  start();
  absorb(0, text);
  return finish();
}

/** Equal for equal plain data, however its parts are shared. Keeps its own stack, since terms nest deeply. */
export function fingerprint(data: unknown): string {
  start();
  const pending: unknown[] = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === "string") absorb(0, value);
    else if (typeof value === "bigint") absorb(1, `${value}`);
    else if (typeof value !== "object" || value === null) absorb(2, Object.is(value, -0) ? "-0" : `${value}`);
    else if (Array.isArray(value)) {
      absorb(3, `${value.length}`);
      for (const item of value) pending.push(item);
    } else if (value instanceof Map || value instanceof Set) {
      absorb(4, "");
      pending.push([...value]);
    } else {
      for (const key in value) {
        absorb(5, key);
        pending.push((value as Record<string, unknown>)[key]);
      }
      absorb(6, "");
    }
  }
  return finish();
}
