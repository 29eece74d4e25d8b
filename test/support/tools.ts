// Tools that npm does not install. Tests that need a missing one are skipped, except in CI, where they fail.
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

type Tool = "ocaml" | "chromium";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findOnPath(command: string): string | null {
  const name = process.platform === "win32" ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find(isProgram) ?? null;
}

export function findChromium(): string | null {
  const paths = [
    process.env.CHROMIUM,
    ...["chromium", "chromium-browser", "google-chrome"].map(findOnPath),
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ];
  return paths.find((path) => path && isProgram(path)) ?? null;
}

const TOOLS: Readonly<Record<Tool, { isPresent(): boolean; readonly advice: string }>> = {
  ocaml: {
    isPresent: () => findOnPath("dune") !== null && findOnPath("ocamlopt") !== null,
    advice:
      "OCaml or dune is missing. Install them with `sudo apt-get install ocaml-nox ocaml-dune` or `brew install ocaml dune`.",
  },
  chromium: {
    isPresent: () => findChromium() !== null,
    advice:
      "Chromium is missing. Install it with `sudo apt-get install chromium`, or set CHROMIUM to the path of Chromium or Chrome.",
  },
};

/** For `test.skipIf(lacks("ocaml"))`. "ocaml" means the native compiler and dune. */
export function lacks(tool: Tool): boolean {
  if (TOOLS[tool].isPresent()) return false;
  if (process.env.CI) throw new Error(TOOLS[tool].advice);
  return true;
}

/** How to install each tool that is missing. */
export function missingToolAdvice(): string[] {
  return Object.values(TOOLS).flatMap((tool) => (tool.isPresent() ? [] : tool.advice));
}
