// Writes what is generated in docs/: the list of differences from print, and the pictures, which the examples draw.
// Arguments choose pages by name, as in `npm run docs -- scattering`. With --check, nothing is written.
import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { DIFFERENCES_PAGE, differencesPage } from "./docs/differences.js";
import { runExamples } from "./docs/examples.js";
import { findPages, readPage, ROOT } from "./docs/pages.js";

const { values, positionals } = parseArgs({
  options: { check: { type: "boolean" } },
  allowPositionals: true,
});
const nameOf = (path) => basename(path, ".md");
const names = positionals.map(nameOf);
const pages = findPages().filter((path) => names.length === 0 || names.includes(nameOf(path)));
const unknown = names.filter((name) => !pages.map(nameOf).includes(name));
if (unknown.length > 0) {
  console.error(`There is no page ${unknown.join(", ")}. Choose from ${findPages().map(nameOf).join(", ")}.`);
  process.exit(2);
}

if (!values.check) writeFileSync(join(ROOT, DIFFERENCES_PAGE), await differencesPage());
for (const path of pages) {
  const pictureFolder = values.check ? undefined : join(ROOT, dirname(path));
  const faults = await runExamples(readPage(path).examples, { pictureFolder });
  console.log(`${faults.length === 0 ? "ok    " : "FAILED"} ${path}`);
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}
