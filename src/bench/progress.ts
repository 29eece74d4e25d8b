const QUIET_MILLISECONDS = 10_000;

interface Progress {
  show(text: string): void;
  clear(): void;
}

type Stream = Pick<NodeJS.WriteStream, "write"> & { readonly isTTY?: boolean; readonly columns?: number };

/** One line that a terminal redraws. A log gets a new line every few seconds instead. */
export function progressLine(stream: Stream, terminal = process.env.TERM): Progress {
  if (stream.isTTY && terminal !== "dumb") {
    const draw = (text: string): void => void stream.write(`\r\x1b[K${text.slice(0, (stream.columns || 80) - 1)}`);
    return { show: draw, clear: () => draw("") };
  }
  let last = Number.NEGATIVE_INFINITY;
  return {
    show(text) {
      if (performance.now() - last < QUIET_MILLISECONDS) return;
      last = performance.now();
      stream.write(`${text}\n`);
    },
    clear() {},
  };
}
