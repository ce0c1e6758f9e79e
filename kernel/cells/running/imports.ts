import { isBuiltin, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ENTRY_POINTS } from "../library.js";
import type { HookSettings } from "./module-hooks.js";

/** Cells import as if they were this file, in the folder where the kernel started. */
export const NOTEBOOK_FILE: string = join(process.cwd(), "notebook.ts");

let hasHooks = false;

// The hooks cost a thread, so they wait for the first import that needs them.
function registerHooks(): void {
  if (hasHooks) return;
  hasHooks = true;
  process.setSourceMapsEnabled(true);
  const data: HookSettings = {
    importer: import.meta.url,
    notebook: pathToFileURL(NOTEBOOK_FILE).href,
  };
  register("./module-hooks.js", import.meta.url, { data });
}

/** Imports a module for a cell. */
export function importForCell(
  specifier: string,
  options?: ImportCallOptions,
): Promise<Record<string, unknown>> {
  const entry = ENTRY_POINTS.get(specifier);
  if (entry) return import(pathToFileURL(entry.code).href);
  if (!isBuiltin(specifier)) registerHooks();
  return import(specifier, options);
}

/** The URL that a cell's import would load. */
export function resolveForCell(specifier: string): string {
  registerHooks();
  return import.meta.resolve(specifier);
}
