// What the build scripts share. Everything goes to stderr, so that `npm start --silent -- --json` prints JSON alone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Runs a command, and ends this process if it fails. */
export function run(command, commandArguments, options = {}) {
  const { status, error } = spawnSync(command, commandArguments, { stdio: ["ignore", 2, 2], ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Calls `build` unless the file `stamp` says that it has run to its end on these very sources. */
export async function whenChanged(sources, stamp, build) {
  const hash = createHash("sha256");
  for (const source of sources.toSorted()) hash.update(source).update(readFileSync(source));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  await build();
  writeFileSync(stamp, digest);
}

function isInstalled(folder) {
  const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});
  const installed = packagesOf(join(folder, "node_modules/.package-lock.json"));
  return Object.entries(packagesOf(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

/** Installs what the lock file in a folder lists, unless it is there already. */
export function installDependencies(folder, notice) {
  if (isInstalled(folder)) return;
  console.error(notice);
  // No dependency needs its install script: native code ships prebuilt. On Windows npm needs a shell.
  const options = { cwd: folder, shell: process.platform === "win32" };
  // Under `npm install --global` of a git URL, this npm would inherit that flag.
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--global=false"], options);
}
