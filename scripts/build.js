// Brings a clone up to date: dependencies, the WebAssembly kernels, then dist/.
import { chmodSync, cpSync, existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installDependencies, run } from "./steps.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function isStale(product, source) {
  return !existsSync(product) || statSync(product).mtimeMs < statSync(source).mtimeMs;
}

function filesIn(folder, pattern) {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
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

installDependencies(".", "Installing dependencies");
compileKernels();
compileSources();
