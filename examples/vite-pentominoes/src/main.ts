import { provideAsync } from "unplugin-eff/runtime";
import { drawBoard, drawTray } from "./draw.ts";
import { BOARDS, PIECES, type Piece } from "./puzzle.ts";
import { solve } from "./tiling.eff";

const element = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const boardChoice = element<HTMLSelectElement>("board-choice");
const speed = element<HTMLInputElement>("speed");
const next = element<HTMLButtonElement>("next");

async function search(signal: AbortSignal): Promise<void> {
  const board = BOARDS[boardChoice.value];
  const counts = { placed: 0, undone: 0, solutions: 0 };
  let owed = 0;

  function draw(pieces: readonly Piece[], status: string): void {
    counts.undone = counts.placed - pieces.length;
    element("board").innerHTML = drawBoard(board, pieces);
    element("tray").innerHTML = drawTray(pieces);
    element("status").textContent = status;
    for (const [id, count] of Object.entries(counts)) element(id).textContent = count.toLocaleString("en");
  }

  /** An exception in an operation ends the Eff computation that waits for it. */
  async function until(wake: (done: () => void) => void): Promise<void> {
    await new Promise<void>(wake);
    signal.throwIfAborted();
  }

  next.disabled = true;
  await provideAsync(solve, {
    async Show(pieces) {
      counts.placed++;
      // At speed, several steps share a frame.
      owed += 1000 / 10 ** speed.valueAsNumber;
      if (owed < 16) return;
      draw(pieces, "Searching…");
      await until((done) => setTimeout(done, owed));
      owed = 0;
    },
    async Solved(pieces) {
      counts.solutions++;
      draw(pieces, "Solved");
      next.disabled = false;
      await until((done) => next.addEventListener("click", done, { once: true }));
      next.disabled = true;
    },
  })(board, PIECES);
  draw([], "There are no more solutions");
}

let running = new AbortController();

function restart(): void {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  search(signal).catch((error) => signal.aborted || reportError(error));
}

boardChoice.append(...Object.keys(BOARDS).map((name) => new Option(name)));
boardChoice.addEventListener("change", restart);
restart();
