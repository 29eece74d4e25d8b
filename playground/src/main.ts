// Wires the page together. One worker answers questions about the source, and another runs it.
import { DEFAULT_SETTINGS, SIMPLIFY_LEVELS } from "../../src/options.ts";
import { openChannel } from "./channel.ts";
import { byId, element } from "./dom.ts";
import { draftOf, fromLink, isLink, storeDraft, storedDraft, toLink } from "./drafts.ts";
import { createEditor } from "./editor.ts";
import { fillMenu } from "./menu.ts";
import { PROGRAMS, WELCOME } from "./programs.ts";
import type { Answers, Draft } from "./protocol.ts";
import { createResults } from "./results.ts";
import { createOutput } from "./views/output.ts";

const PAUSE_MS = 200;
/** Checking that takes longer than this can be stopped too. */
const SLOW_MS = 1000;
const ENDINGS: Readonly<Record<Answers["run"], string>> = {
  finished: "Finished.",
  failed: "The program failed.",
  rejected: "The program has errors, and was not run.",
};

const menu = byId("examples", HTMLSelectElement);
const simplify = byId("simplify", HTMLSelectElement);
const optimize = byId("optimize", HTMLInputElement);
const input = byId("input", HTMLTextAreaElement);
const runButton = byId("run", HTMLButtonElement);
const stopButton = byId("stop", HTMLButtonElement);
const ending = byId("ending", HTMLElement);
const notice = byId("notice", HTMLElement);
const output = createOutput(byId("output", HTMLElement), byId("panel", HTMLElement));

let file = WELCOME;
let isOpening = false;
let runs = 0;
let pause: ReturnType<typeof setTimeout> | undefined;
let slowness: ReturnType<typeof setTimeout> | undefined;
const stoppable = { running: false, checking: false };

function draft(): Draft {
  const level = SIMPLIFY_LEVELS[simplify.selectedIndex] ?? DEFAULT_SETTINGS.simplify;
  return { source: editor.text(), file, simplify: level, optimize: optimize.checked, input: input.value };
}

function say(...message: (string | Node)[]): void {
  notice.replaceChildren(...message);
}

function setStoppable(change: Partial<typeof stoppable>): void {
  const { running, checking } = Object.assign(stoppable, change);
  if (!running && !checking && document.activeElement === stopButton) runButton.focus();
  stopButton.disabled = !running && !checking;
}

const fault = (message: string): void => say(`The worker failed: ${message}`);
const runner = openChannel({ fault, printed: output.add, busy: (running) => setStoppable({ running }) });
const compiler = openChannel({
  fault,
  busy(isBusy) {
    clearTimeout(slowness);
    if (isBusy) slowness = setTimeout(() => setStoppable({ checking: true }), SLOW_MS);
    else setStoppable({ checking: false });
  },
});
const editor = createEditor({
  parent: byId("editor", HTMLElement),
  atCursor: byId("at-cursor", HTMLElement),
  compiler,
  draft,
  edited,
});
const results = createResults(compiler, draft);

function edited(): void {
  clearTimeout(pause);
  pause = setTimeout(results.refresh, PAUSE_MS);
  if (isOpening) return;
  // Only the user's own changes replace the stored draft, and the address no longer leads to what is shown.
  storeDraft(draft());
  if (isLink(location.hash)) history.replaceState(null, "", location.pathname + location.search);
  if (editor.text() !== PROGRAMS.get(file)) menu.value = "";
  say();
}

function open(opened: Draft): void {
  runner.stop();
  runs++;
  file = opened.file;
  simplify.value = opened.simplify;
  optimize.checked = opened.optimize;
  input.value = opened.input;
  isOpening = true;
  editor.replace(opened.source);
  isOpening = false;
  menu.value = opened.source === PROGRAMS.get(file) ? file : "";
  output.clear();
  ending.textContent = "Press Run, or Ctrl+Enter.";
  results.refresh();
}

async function run(): Promise<void> {
  const own = ++runs;
  runner.stop();
  output.clear();
  ending.textContent = "Running…";
  const outcome = await runner.ask(draft(), { kind: "run" });
  if (own === runs) ending.textContent = outcome ? ENDINGS[outcome] : "Stopped.";
}

function runAndShow(): void {
  results.select("Output");
  void run();
}

function stop(): void {
  // A slow first check is no reason to throw the compiler away along with the program.
  if (stoppable.running) runner.stop();
  else compiler.stop();
}

async function format(): Promise<void> {
  const before = draft();
  const text = await compiler.ask(before, { kind: "format" });
  if (text === null) say("The program has a syntax error, so it was left as it is.");
  else if (text !== undefined && text !== before.source && editor.text() === before.source) editor.replace(text);
}

async function share(): Promise<void> {
  const hash = await toLink(draft());
  if (hash === null) return say("The program is too large for a link.");
  history.replaceState(null, "", hash);
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is on the clipboard, and in the address bar.");
  } catch {
    say("Copy ", element("a", { href: location.href }, ["this link"]), ", which is also in the address bar.");
  }
}

/** A link's program waits for the reader to run it. Says whether the address held one. */
async function followLink(): Promise<boolean> {
  const linked = isLink(location.hash) ? await fromLink(location.hash) : undefined;
  if (linked) open(linked);
  say(linked === null ? "The link is damaged or too large, so its program was not opened." : "");
  return Boolean(linked);
}

simplify.append(...SIMPLIFY_LEVELS.map((level) => element("option", {}, [level])));
fillMenu(menu, (chosen) => {
  open({ ...draft(), file: chosen, source: draftOf(chosen).source });
  if (isLink(location.hash)) history.replaceState(null, "", location.pathname + location.search);
  say();
  void run();
});
for (const control of [simplify, optimize, input]) control.addEventListener("input", edited);
runButton.addEventListener("click", runAndShow);
stopButton.addEventListener("click", stop);
byId("format", HTMLElement).addEventListener("click", format);
byId("share", HTMLElement).addEventListener("click", share);
addEventListener("hashchange", followLink);
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !["Enter", "."].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "Enter") runAndShow();
  else stop();
});

if (!(await followLink())) {
  const stored = storedDraft();
  open(stored ?? draftOf(WELCOME));
  if (!stored) void run();
}
