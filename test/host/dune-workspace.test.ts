// Generated projects among the user's own dune work.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildExecutables, builtPath, duneBuild } from "../../src/host/dune.ts";
import { call, effc } from "../support/effc.ts";
import { temporaryFolder } from "../support/folders.ts";
import { lacks } from "../support/tools.ts";

test("a prefix that dune could not take, or that a module would hide, is refused", async () => {
  const folder = temporaryFolder({ "shop_modules.eff": "let n = 1" });
  const build = (prefix: string) =>
    effc(folder, `build . --target ocaml --out out --no-cache --ocaml-prefix ${prefix}`);
  expect(await build("a)(b")).toMatchObject({ status: 2, stderr: expect.stringContaining("--ocaml-prefix is a") });
  expect(await build("shop")).toMatchObject({ status: 2, stderr: expect.stringContaining("would hide the library") });
  expect(existsSync(join(folder, "out"))).toBe(false);
});

describe.skipIf(lacks("ocaml"))("dune", () => {
  const project = { "dune-project": "(lang dune 2.9)", dune: '(rule (write-file made "%{profile}"))' };

  test("a build leaves `_build/default` to a dune that holds the lock, and takes it from one that has gone", async () => {
    const held = temporaryFolder({ ...project, "_build/.lock": String(process.pid) });
    await duneBuild(held);
    expect([builtPath(held, "made"), join(held, "_build/eff/default/made")].map(existsSync)).toEqual([false, true]);
    const free = temporaryFolder({ ...project, "_build/.lock": "" });
    await duneBuild(free);
    expect(readFileSync(builtPath(free, "made"), "utf8")).toBe("dev");
  });

  test("executables are built for release, without disturbing the user's own build", async () => {
    const folder = temporaryFolder(project);
    const buildForRelease = async () => (await buildExecutables(folder, ["made"])).map(String);
    expect(await buildForRelease()).toEqual(["release"]);
    await duneBuild(folder);
    expect(await buildForRelease()).toEqual(["release"]);
    expect(readFileSync(builtPath(folder, "made"), "utf8")).toBe("dev");
  });

  test("one program links two generated folders", async () => {
    const folder = temporaryFolder({
      "dune-project": "(lang dune 2.9)",
      "a/shop.eff": "effect Price : int\nlet total () = 2 * perform Price",
      "b/shop.eff": 'effect Price : int\nlet total () = 3 * perform Price\nlet () = print_endline "b"',
      "app/dune": "(executable (name main) (libraries eff_modules shop_modules))",
      "app/main.ml": ["Eff_modules", "Shop_modules"]
        .map(
          (library) => `let () = let open ${library} in
            print_int (Eff.run (Eff.handle [ Eff.clause Shop.Op.price (fun () k -> k 7) ] (fun () -> Shop.total ())))`,
        )
        .join("\n"),
    });
    expect((await effc(folder, "build a --target ocaml --out one --no-cache")).stderr).toBe("");
    expect((await effc(folder, "build b --target ocaml --out two --no-cache --ocaml-prefix shop")).stderr).toBe("");
    expect(await duneBuild(folder, { targets: ["app/main.exe"] })).toEqual({ warnings: "" });
    expect((await call(folder, builtPath(folder, "app/main.exe"), [])).stdout).toBe("b\n1421");
  });
});
