// Joins the modules of dist/src into dist/bundle: a file for each entry point, and those that they share.
// Node spends about half a millisecond on each module that it loads, and the library has hundreds.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { build } from "rolldown";

const FOLDER = "dist/bundle";

/** Bundles each entry point in the `exports` of package.json, from the module beside its typings. */
export async function bundleLibrary() {
  const entries = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports);
  const input = Object.fromEntries(
    entries
      .filter((entry) => entry.types)
      .map((entry) => [basename(entry.default, ".js"), entry.types.replace(/\.d\.ts$/, ".js")]),
  );
  const { output } = await build({
    input,
    platform: "node",
    // Packages stay outside, so that a user's ml-matrix is the library's too.
    external: (specifier) => !specifier.startsWith(".") && !isAbsolute(specifier),
    treeshake: false,
    output: {
      dir: FOLDER,
      chunkFileNames: "shared-[hash].js",
      comments: false,
      minify: false,
      // Where two modules use one name the bundler changes it, which `console.log` must not show.
      keepNames: true,
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  });
  const written = new Set(output.map(({ fileName }) => fileName));
  for (const name of readdirSync(FOLDER)) {
    if (!written.has(name)) rmSync(join(FOLDER, name));
  }
}
