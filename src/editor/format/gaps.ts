// What stands between two tokens. The formatter keeps each comment in its class, which is why it is idempotent.
import type { Offsets } from "../../diagnostics/problem.ts";
import type { Lexed } from "../../syntax/token.ts";

export interface Comment {
  readonly text: string;
  /** How many line breaks come just before it. */
  readonly breaks: number;
}

export interface Gap {
  readonly comments: readonly Comment[];
  /** How many line breaks come just before the token. */
  readonly breaks: number;
}

export interface SortedGap {
  /** They end the line of the token before. */
  readonly trailing: readonly Comment[];
  /** They have lines to themselves. */
  readonly above: readonly Comment[];
  /** They stand before the token, on its line. */
  readonly inline: readonly Comment[];
  /** How many line breaks come before the token's line. */
  readonly breaks: number;
}

/** The gap before each token. The file starts on a new line, and ends its last. */
export function gapsOf(text: string, { tokens, comments }: Lexed): Gap[] {
  let end = 0;
  let next = 0;
  function pass(place: Offsets): number {
    let breaks = end === 0 ? 1 : 0;
    for (let at = end; at < place.start; at++) if (text[at] === "\n") breaks++;
    end = place.end;
    return breaks;
  }
  return tokens.map((token) => {
    const found: Comment[] = [];
    for (let comment = comments[next]; comment && comment.start < token.start; comment = comments[++next]) {
      found.push({ text: text.slice(comment.start, comment.end), breaks: pass(comment) });
    }
    const breaks = pass(token);
    return { comments: found, breaks: token.kind === "eof" ? 1 : breaks };
  });
}

/** An item always starts a line, and a comment that was not above it must not become its documentation. */
export function sortGap({ comments, breaks }: Gap, startsItem: boolean): SortedGap {
  const first = comments.findIndex((comment) => comment.breaks > 0);
  if (first < 0 && breaks === 0 && !startsItem) return { trailing: [], above: [], inline: comments, breaks };
  if (first < 0) return { trailing: comments, above: [], inline: [], breaks };
  const last = breaks > 0 ? comments.length : comments.findLastIndex((comment) => comment.breaks > 0);
  return {
    trailing: comments.slice(0, first),
    above: comments.slice(first, last),
    inline: comments.slice(last),
    breaks: comments[last]?.breaks ?? breaks,
  };
}
