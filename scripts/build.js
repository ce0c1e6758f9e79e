// Brings a clone up to date: dependencies, the WebAssembly kernels, the modules, then their bundle.
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { installDependencies, run, whenChanged } from "./steps.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMP = "dist/.sources.sha256";

function isStale(product, source) {
  return !existsSync(product) || statSync(product).mtimeMs < statSync(source).mtimeMs;
}

function filesIn(folder, pattern) {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** The files that a kernel imports, directly or not. */
function importsOf(source) {
  const imports = [...readFileSync(source, "utf8").matchAll(/from "(.+\.as)"/g)];
  const files = imports.map(([, path]) => join(dirname(source), `${path}.ts`));
  return [...files, ...files.flatMap(importsOf)];
}

function compileKernels() {
  // Shared memory keeps typed-array views valid when it grows.
  const memory = ["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536"];
  const flags = ["-O3", "--runtime", "stub", "--noAssert", "--enable", "simd,threads", ...memory];
  // Kernels export functions of vectors only to one another, which the compiler need not warn of.
  flags.push("--disableWarning", "112");
  const sources = filesIn("src", /\.as\.ts$/);
  const shared = sources.flatMap(importsOf);
  for (const source of sources.filter((file) => !shared.includes(file))) {
    const product = `dist/simd/${basename(source, ".as.ts")}.wasm`;
    if (![source, ...importsOf(source)].some((file) => isStale(product, file))) continue;
    run(process.execPath, ["node_modules/assemblyscript/bin/asc.js", source, "-o", product, ...flags]);
  }
}

function compileSources() {
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  for (const asset of filesIn("kernel", /\.(css|png|svg)$/)) cpSync(asset, join("dist", asset));
  if (existsSync("dist/kernel/cli/main.js")) chmodSync("dist/kernel/cli/main.js", 0o755);
}

/** The compilers leave behind what they made of a file that has since been moved or deleted. */
function removeOrphans() {
  for (const product of ["dist/src", "dist/kernel"].flatMap((folder) => filesIn(folder, /\.\w+$/))) {
    if (!existsSync(relative("dist", product).replace(/\.(d\.ts|js)$/, ".ts"))) rmSync(product);
  }
  const kernels = filesIn("src", /\.as\.ts$/).map((source) => basename(source, ".as.ts"));
  for (const product of filesIn("dist/simd", /\.wasm$/)) {
    if (!kernels.includes(basename(product, ".wasm"))) rmSync(product);
  }
}

async function build() {
  compileKernels();
  compileSources();
  removeOrphans();
  // The bundler may have been installed only a moment ago.
  const { bundleLibrary } = await import("./bundle.js");
  await bundleLibrary();
}

installDependencies(".", "Installing dependencies");
// The compiler takes seconds to find that nothing has changed, which every `npm start` would wait for.
const sources = ["src", "kernel", "scripts"].flatMap((folder) => filesIn(folder, /\.(ts|js|css|png|svg)$/));
await whenChanged([...sources, "package.json", "package-lock.json", "tsconfig.json"], STAMP, build);
