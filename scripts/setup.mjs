// Installs the npm packages that are missing, and builds dist/ unless it is up to date.
// `--install` and `--build` do one of the two, and `--playground` installs the playground's packages too.
// It runs before anything is installed, so it imports only Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildId, root } from "./sources.mjs";

function read(path) {
  return existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : null;
}

function isInstalled(folder) {
  const { packages } = JSON.parse(read(`${folder}/package-lock.json`));
  return Object.entries(packages).every(
    ([path, { version, optional }]) =>
      path === "" || optional || JSON.parse(read(`${folder}/${path}/package.json`))?.version === version,
  );
}

/** Their output goes to standard error, because `npm pack` prints its result on standard output. */
function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["inherit", 2, 2], ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

const [only] = process.argv.slice(2);
const folders = only === "--build" ? [] : only === "--playground" ? [".", "playground"] : ["."];
for (const folder of folders.filter((each) => !isInstalled(each))) {
  console.error("Installing npm packages...");
  run("npm ci --include=dev --ignore-scripts", [], { shell: true, cwd: join(root, folder) });
}
if ((only === undefined || only === "--build") && read("dist/build-id") !== buildId()) {
  console.error("Building unplugin-eff...");
  run(process.execPath, ["scripts/build.mjs"]);
}
