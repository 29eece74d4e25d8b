// A draft in a link, and in the browser's storage. Neither can be trusted to hold one.
import { DEFAULT_SETTINGS, SIMPLIFY_LEVELS } from "../../src/options.ts";
import { PROGRAMS, WELCOME } from "./programs.ts";
import type { Draft } from "./protocol.ts";

const PREFIX = "#program=";
const STORED = "eff-playground";
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 1_000_000;

export function draftOf(file: string): Draft {
  const { simplify, optimize } = DEFAULT_SETTINGS;
  return { source: PROGRAMS.get(file) ?? "", file, simplify, optimize, input: "" };
}

function parseDraft(json: string): Draft {
  const { source, file, simplify, optimize, input }: Record<string, unknown> = JSON.parse(json);
  if (typeof source !== "string") throw new Error("no source");
  return {
    source,
    file: typeof file === "string" && PROGRAMS.has(file) ? file : WELCOME,
    simplify: SIMPLIFY_LEVELS.find((level) => level === simplify) ?? DEFAULT_SETTINGS.simplify,
    optimize: optimize !== false,
    input: typeof input === "string" ? input : "",
  };
}

export function isLink(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

/** The fragment of a link, which is never sent to a server. Null for a draft that no link may hold. */
export async function toLink(draft: Draft): Promise<string | null> {
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > MOST_BYTES) return null;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Null when the link is damaged or too large. */
export async function fromLink(hash: string): Promise<Draft | null> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > MOST_BYTES) stream.error(new Error("too large"));
      else stream.enqueue(chunk);
    },
  });
  try {
    const binary = atob(hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
    return parseDraft(await new Response(unpacked).text());
  } catch {
    return null;
  }
}

export function storedDraft(): Draft | null {
  try {
    return parseDraft(localStorage.getItem(STORED) ?? "");
  } catch {
    return null;
  }
}

export function storeDraft(draft: Draft): void {
  try {
    localStorage.setItem(STORED, JSON.stringify(draft));
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
}
