// Brings a clone up to date: dependencies, the WebAssembly kernels, then dist/.
// Everything goes to stderr, so that `npm start --silent -- --json` prints JSON alone.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command, commandArguments, options = {}) {
  const { status, error } = spawnSync(command, commandArguments, { stdio: ["ignore", 2, 2], ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function isStale(product, source) {
  return !existsSync(product) || statSync(product).mtimeMs < statSync(source).mtimeMs;
}

function filesIn(folder, pattern) {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

function isInstalled() {
  const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});
  const installed = packagesOf("node_modules/.package-lock.json");
  return Object.entries(packagesOf("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

function installDependencies() {
  if (isInstalled()) return;
  console.error("Installing dependencies");
  // No dependency needs its install script: native code ships prebuilt. On Windows npm needs a shell.
  run("npm", ["ci", "--include=dev", "--ignore-scripts"], { shell: process.platform === "win32" });
}

function compileKernels() {
  // Shared memory keeps typed-array views valid when it grows.
  const memory = ["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536"];
  const flags = ["-O3", "--runtime", "stub", "--noAssert", "--enable", "simd,threads", ...memory];
  for (const source of filesIn("src", /\.as\.ts$/)) {
    const product = `dist/simd/${basename(source, ".as.ts")}.wasm`;
    if (!isStale(product, source)) continue;
    run(process.execPath, ["node_modules/assemblyscript/bin/asc.js", source, "-o", product, ...flags]);
  }
}

function compileSources() {
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  for (const asset of filesIn("kernel", /\.(css|png|svg)$/)) cpSync(asset, join("dist", asset));
  if (existsSync("dist/kernel/cli/main.js")) chmodSync("dist/kernel/cli/main.js", 0o755);
}

installDependencies();
compileKernels();
compileSources();
