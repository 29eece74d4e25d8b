import { element } from "../dom.ts";
import { MOST_OUTPUT, type Printed } from "../protocol.ts";

export interface Output {
  add(parts: readonly Printed[]): void;
  clear(): void;
}

export function createOutput(log: HTMLElement, scroller: HTMLElement): Output {
  let kept: Printed[] = [];
  let isCut = false;
  let isDue = false;

  function trim(): void {
    let excess = kept.reduce((sum, { text }) => sum + text.length, 0) - MOST_OUTPUT;
    isCut ||= excess > 0;
    kept = kept.flatMap(({ stream, text }) => {
      const rest = text.slice(Math.max(0, excess));
      excess -= text.length;
      return rest === "" ? [] : { stream, text: rest };
    });
  }

  function draw(): void {
    isDue = false;
    const follows = scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 4;
    log.replaceChildren(isCut ? element("span", { className: "faint" }, ["(Earlier output is left out.)\n"]) : "");
    for (const { stream, text } of kept) log.append(element("span", { className: stream }, [text]));
    if (follows && log.offsetParent) scroller.scrollTop = scroller.scrollHeight;
  }

  return {
    add(parts) {
      for (const { stream, text } of parts) {
        const before = kept.at(-1)?.stream === stream ? kept.pop() : undefined;
        kept.push({ stream, text: (before?.text ?? "") + text });
      }
      trim();
      if (!isDue) requestAnimationFrame(draw);
      isDue = true;
    },
    clear() {
      kept = [];
      isCut = false;
      draw();
    },
  };
}
