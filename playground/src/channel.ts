// The page's end of a worker.
import type { Answers, Draft, Printed, Question, Reply, Request } from "./protocol.ts";

export interface Channel {
  /** Gives nothing if the worker is stopped or fails, or if a newer question of the kind comes before its turn. */
  ask<Asked extends Question>(draft: Draft, question: Asked): Promise<Answers[Asked["kind"]] | undefined>;
  /** Ends whatever is being worked on. The next question starts a new worker. */
  stop(): void;
}

interface Listeners {
  busy(isBusy: boolean): void;
  fault(message: string): void;
  printed?(parts: readonly Printed[]): void;
}

interface Waiting extends Request {
  settle(value?: Answers[Question["kind"]]): void;
}

export function openChannel(listeners: Listeners): Channel {
  let worker: Worker | null = null;
  let current: Waiting | null = null;
  const queue = new Map<Question["kind"], Waiting>();

  function start(): Worker {
    const started = new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });
    started.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (started !== worker) return;
      if (data.kind === "printed") return listeners.printed?.(data.parts);
      if (data.kind === "fault") listeners.fault(data.message);
      current?.settle(data.kind === "answer" ? data.value : undefined);
      advance();
    };
    started.onerror = ({ message }) => {
      listeners.fault(message ?? "it could not be loaded");
      stop();
    };
    return started;
  }

  function advance(): void {
    [current = null] = queue.values();
    listeners.busy(current !== null);
    if (!current) return;
    queue.delete(current.question.kind);
    worker ??= start();
    worker.postMessage({ draft: current.draft, question: current.question } satisfies Request);
  }

  function stop(): void {
    if (!current) return;
    worker?.terminate();
    worker = null;
    for (const waiting of [current, ...queue.values()]) waiting.settle();
    queue.clear();
    advance();
  }

  return {
    stop,
    ask: (draft, question) =>
      new Promise((resolve) => {
        queue.get(question.kind)?.settle();
        queue.set(question.kind, { draft, question, settle: resolve as Waiting["settle"] });
        if (!current) advance();
      }),
  };
}
