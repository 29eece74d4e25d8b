// An output file's bytes and digest. Between two builds most of a large file stays the same, and is not encoded again.
import { createHash, type Hash } from "node:crypto";
import { nth } from "../invariant.ts";

type Source = string | Uint8Array;

interface Part {
  readonly source: Source;
  readonly bytes: Uint8Array;
  /** Has taken in the file as far as the end of this part. */
  readonly hash: Hash;
}

export interface Encoded {
  readonly parts: readonly Part[];
  readonly chunks: readonly Uint8Array[];
  readonly digest: string;
}

function finish(hash: Hash): string {
  return hash.digest("hex").slice(0, 32);
}

export function digest(content: Source): string {
  return finish(createHash("sha256").update(content));
}

/** `last`, an earlier version of the file, only saves work. No part may end inside a surrogate pair. */
export function encode(sources: readonly Source[], last: Encoded | undefined): Encoded {
  const old = last?.parts ?? [];
  let same = 0;
  while (same < sources.length && old[same]?.source === sources[same]) same++;
  const parts = old.slice(0, same);
  const hash = parts.at(-1)?.hash.copy() ?? createHash("sha256");
  for (let index = same; index < sources.length; index++) {
    const source = nth(sources, index);
    const known = [old[index], old[index + old.length - sources.length]].find((part) => part?.source === source);
    const bytes = known?.bytes ?? (typeof source === "string" ? Buffer.from(source) : source);
    parts.push({ source, bytes, hash: hash.update(bytes).copy() });
  }
  return { parts, chunks: parts.map(({ bytes }) => bytes), digest: finish(hash) };
}
