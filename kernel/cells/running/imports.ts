import { isBuiltin, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LIBRARY_FOLDER, LIBRARY_NAME } from "../library.js";
import type { HookSettings } from "./module-hooks.js";

/** Cells import as if they were this file, in the folder where the kernel started. */
export const NOTEBOOK_FILE: string = join(process.cwd(), "notebook.ts");

const LIBRARY_URL = pathToFileURL(join(LIBRARY_FOLDER, "index.js")).href;

let hasHooks = false;

// The hooks cost a thread, so they wait for the first import that needs them.
function registerHooks(): void {
  if (hasHooks) return;
  hasHooks = true;
  process.setSourceMapsEnabled(true);
  const data: HookSettings = {
    importer: import.meta.url,
    notebook: pathToFileURL(NOTEBOOK_FILE).href,
    library: LIBRARY_URL,
  };
  register("./module-hooks.js", import.meta.url, { data });
}

/** Imports a module for a cell. */
export function importForCell(
  specifier: string,
  options?: ImportCallOptions,
): Promise<Record<string, unknown>> {
  if (specifier === LIBRARY_NAME) return import(LIBRARY_URL);
  if (!isBuiltin(specifier)) registerHooks();
  return import(specifier, options);
}

/** The URL that a cell's import would load. */
export function resolveForCell(specifier: string): string {
  registerHooks();
  return import.meta.resolve(specifier);
}
