import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { UsageError } from "../../src/driver/errors.ts";
import { builtPath, DuneFailure, duneBuild } from "../../src/host/dune.ts";
import { withFolderLock } from "../../src/host/dune-lock.ts";
import { present } from "../../src/invariant.ts";
import { temporaryFolder } from "../support/folders.ts";
import { findOnPath, lacks } from "../support/tools.ts";

function projectWith(action: string): string {
  return temporaryFolder({ "dune-project": "(lang dune 2.9)", dune: `(rule (targets made) (action ${action}))` });
}

test("a missing dune is named, with how to install it", async () => {
  const build = duneBuild(projectWith("(write-file made x)"), { env: { PATH: temporaryFolder() } });
  await expect(build).rejects.toThrow(UsageError);
  await expect(build).rejects.toThrow(/needs dune.*install/);
});

describe("the lock", () => {
  test("lets one action run at a time, and leaves nothing behind", async () => {
    const folder = temporaryFolder();
    const events: string[] = [];
    const action = async (): Promise<void> => {
      events.push("start");
      await new Promise((resolve) => setTimeout(resolve, 60));
      events.push("end");
    };
    await Promise.all([1, 2, 3].map(() => withFolderLock(folder, action)));
    expect([events.join(" "), readdirSync(folder)]).toEqual(["start end start end start end", []]);
  });

  test("is taken from a process that has died", async () => {
    const { pid } = spawnSync(process.execPath, ["--version"]);
    const folder = temporaryFolder({ [`.eff-dune-lock/${pid}-0`]: "" });
    expect(await withFolderLock(folder, async () => "ran")).toBe("ran");
  });

  test("is left to another live process, and waiting can be cancelled", async () => {
    const folder = temporaryFolder({ [`.eff-dune-lock/${process.ppid}-0`]: "" });
    await expect(withFolderLock(folder, async () => "ran", AbortSignal.timeout(200))).rejects.toThrow(/timeout/);
  });
});

describe.skipIf(lacks("ocaml"))("dune", () => {
  test("builds its own folder, not the project around it", async () => {
    const outer = temporaryFolder({
      "dune-project": "(lang dune 2.9)",
      dune: "(broken",
      "in ner/dune-project": "(lang dune 2.9)",
      "in ner/dune": "(rule (write-file made yes))",
    });
    expect(await duneBuild(join(outer, "in ner"))).toEqual({ warnings: "" });
    expect(readFileSync(builtPath(join(outer, "in ner"), "made"), "utf8")).toBe("yes");
  });

  test("a failure carries what dune said", async () => {
    const build = duneBuild(projectWith('(system "echo out of tea >&2; exit 1")'));
    await expect(build).rejects.toThrow(DuneFailure);
    await expect(build).rejects.toThrow(/out of tea/);
  });

  test("a missing OCaml is named", async () => {
    const tools = temporaryFolder();
    symlinkSync(present(findOnPath("dune"), "dune"), join(tools, "dune"));
    await expect(duneBuild(projectWith("(write-file made x)"), { env: { PATH: tools } })).rejects.toThrow(
      /needs OCaml.*install/,
    );
  });

  test("cancelling ends the build and what it started, and frees the folder", async () => {
    const note = join(temporaryFolder(), "pid");
    const folder = projectWith(`(system "echo $$ > ${note}.new; mv ${note}.new ${note}; exec sleep 600")`);
    const controller = new AbortController();
    const build = duneBuild(folder, { signal: controller.signal });
    await expect.poll(() => existsSync(note)).toBe(true);
    controller.abort(new Error("enough"));
    await expect(build).rejects.toThrow("enough");
    expect(() => process.kill(Number(readFileSync(note, "utf8")), 0)).toThrow(/ESRCH/);
    expect(existsSync(join(folder, ".eff-dune-lock"))).toBe(false);
  });
});
