import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { findFile, isPathSpecifier } from "../cells/running/find-file.js";
import { ts } from "../cells/typescript.js";
import type { Notebook } from "../notebook/notebook.js";
import { isRunnable } from "../runner/execute.js";
import { digestOf } from "./digests.js";

/** The digests of the user's files that a notebook at `path` imports, directly or not, by their absolute paths. */
export function importedFiles(notebook: Notebook, path: string): Map<string, string> {
  const digests = new Map<string, string>();

  function follow(source: string, importer: string): void {
    for (const { fileName: specifier } of ts.preProcessFile(source, true, true).importedFiles) {
      const url = isPathSpecifier(specifier) ? findFile(specifier, importer) : undefined;
      if (url === undefined || url.href.includes("/node_modules/")) continue;
      const file = fileURLToPath(url);
      if (digests.has(file)) continue;
      const content = readFileSync(file);
      digests.set(file, digestOf(content));
      if (!file.endsWith(".json")) follow(content.toString(), url.href);
    }
  }

  for (const cell of notebook.cells.filter(isRunnable)) follow(cell.source, pathToFileURL(path).href);
  return digests;
}
