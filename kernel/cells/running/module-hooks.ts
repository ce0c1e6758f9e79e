// Node's module hooks for what cells import. They find packages from the notebook's folder and then among
// kantor's own, and they load the user's TypeScript files, afresh once one has been edited.
import { readFileSync, statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { BUNDLE_FOLDER, ENTRY_POINTS } from "../library.js";
import { findFile, isPathSpecifier } from "./find-file.js";

/** The URLs that the hooks need. */
export interface HookSettings {
  /** The module that imports on behalf of cells. */
  importer: string;
  notebook: string;
}

let settings: HookSettings;

/** The folder of everything that kantor's build makes. */
const BUILD_URL = new URL(".", pathToFileURL(BUNDLE_FOLDER)).href;

/** Node never loads a URL twice, so the user's files carry a number that grows when any of them changes. */
const EDITION = "edition";
let edition = 0;
const modificationTimes = new Map<string, number | undefined>();

const statusOf = (url: string | URL) => statSync(fileURLToPath(url), { throwIfNoEntry: false });
const isUsersFile = (url: string) => url.startsWith("file:") && new URL(url).searchParams.has(EDITION);

function noticeEdits(): void {
  const isEdited = Array.from(modificationTimes).some(([url, time]) => statusOf(url)?.mtimeMs !== time);
  if (!isEdited) return;
  edition++;
  modificationTimes.clear();
}

/** Receives the settings. */
export const initialize: InitializeHook<HookSettings> = (data) => {
  settings = data;
};

/** Finds what a cell or one of the user's files imports. Everything else is left to Node. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const isFromCell = context.parentURL === settings.importer;
  const parentURL = isFromCell ? settings.notebook : context.parentURL;
  if (parentURL === undefined || !(isFromCell || isUsersFile(parentURL))) return next(specifier, context);
  const entry = ENTRY_POINTS.get(specifier);
  if (entry) return { url: pathToFileURL(entry.code).href, shortCircuit: true };

  if (isPathSpecifier(specifier)) {
    if (isFromCell) noticeEdits();
    const file = findFile(specifier, parentURL);
    const isInstalled = file?.href.includes("/node_modules/") || file?.href.startsWith(BUILD_URL);
    if (!file || isInstalled) return next(file?.href ?? specifier, { ...context, parentURL });
    modificationTimes.set(file.href, statusOf(file)?.mtimeMs);
    file.searchParams.set(EDITION, String(edition));
    return { url: file.href, shortCircuit: true };
  }

  try {
    return await next(specifier, { ...context, parentURL });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    return Promise.resolve(next(specifier, { ...context, parentURL: import.meta.url })).catch(() => {
      throw error;
    });
  }
};

/** Compiles the user's TypeScript, and lets their JSON be imported without an attribute. */
export const load: LoadHook = async (url, context, next) => {
  if (!isUsersFile(url)) return next(url, context);
  const fileName = fileURLToPath(url);
  if (fileName.endsWith(".json")) return next(url, { ...context, importAttributes: { type: "json" } });
  if (!/\.m?ts$/.test(fileName)) return next(url, context);

  const { ts } = await import("../typescript.js");
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    inlineSourceMap: true,
  };
  const { outputText } = ts.transpileModule(readFileSync(fileName, "utf8"), { fileName, compilerOptions });
  return { format: "module", source: outputText, shortCircuit: true };
};
