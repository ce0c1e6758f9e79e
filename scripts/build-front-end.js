// Brings dist/front-end, the JupyterLab of `kantor lab`, up to date with front-end/.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installDependencies, run } from "./steps.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCE = "front-end";
const PRODUCT = "dist/front-end";

/** Written last, so that a build that was cut short is done again. */
const STAMP = join(PRODUCT, "sources.sha256");

function digestOfSources() {
  const hash = createHash("sha256");
  const names = readdirSync(SOURCE).filter((name) => /\.(js|json|css)$/.test(name));
  for (const name of names.sort()) hash.update(readFileSync(join(SOURCE, name)));
  return hash.digest("hex");
}

const digest = digestOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== digest) {
  installDependencies(SOURCE, "Installing JupyterLab's packages; this is needed once");
  console.error("Bundling JupyterLab");
  rmSync(PRODUCT, { recursive: true, force: true });
  run(process.execPath, [join(SOURCE, "bundle.js"), PRODUCT]);
  writeFileSync(STAMP, digest);
}
