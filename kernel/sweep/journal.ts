/** How a kernel tells a sweep what its cells record and which files they read: by lines added to a file. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { KantorError, quote } from "../../src/core/errors.js";
import { type Recorder, RECORDER } from "../../src/core/host.js";
import { packageRoot } from "../package-root.js";
import { digestOfFile } from "./digests.js";
import { formatExactJson, parseExactJson } from "./exact-json.js";

/** The environment variable that gives a kernel the path of its journal. */
export const JOURNAL_VARIABLE = "KANTOR_SWEEP_JOURNAL";

/** What a run has recorded, and the digests of the files that it has read, by their absolute paths. */
export interface Journal {
  values: [name: string, value: number | string][];
  inputs: [path: string, digest: string][];
}

/** What is read from here belongs to kantor or to the system, and is not the user's data. */
const FOREIGN_FOLDERS = [join(packageRoot, "dist", sep), "/proc/", "/sys/", "/dev/"];

function isUsersFile(path: string): boolean {
  const isInstalled = path.split(sep).includes("node_modules");
  if (isInstalled || FOREIGN_FOLDERS.some((folder) => path.startsWith(folder))) return false;
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Has `listener` see the arguments of each call of some functions, before they run. */
function listenTo(owner: object, names: string[], listener: (...given: unknown[]) => void): void {
  const functions = owner as Record<string, (...given: unknown[]) => unknown>;
  for (const name of names) {
    functions[name] = new Proxy(functions[name], {
      apply(original, self, given) {
        listener(...given);
        return Reflect.apply(original, self, given);
      },
    });
  }
}

/** Reports each file that is about to be read, unless this process has read or written it before. */
function watchReading(onRead: (path: string) => void): void {
  const seen = new Set<string>();
  function notice(file: unknown, isRead: boolean): void {
    if (typeof file !== "string" && !(file instanceof URL && file.protocol === "file:")) return;
    const path = resolve(file instanceof URL ? fileURLToPath(file) : file);
    if (seen.has(path)) return;
    seen.add(path);
    if (isRead && isUsersFile(path)) onRead(path);
  }
  const isReadOnly = (flags: unknown) =>
    typeof flags === "number"
      ? flags === fs.constants.O_RDONLY
      : !/[wa+]/.test(typeof flags === "string" ? flags : "");

  for (const [owner, endings] of [
    [fs, ["", "Sync"]],
    [fs.promises, [""]],
  ] as const) {
    const forms = (name: string) => endings.map((ending) => name + ending);
    listenTo(owner, forms("readFile"), (file) => notice(file, true));
    listenTo(owner, forms("open"), (file, flags) => notice(file, isReadOnly(flags)));
    listenTo(owner, forms("writeFile"), (file) => notice(file, false));
    listenTo(owner, forms("rename"), (_from, to) => notice(to, false));
  }
  syncBuiltinESMExports();
}

/** In a kernel that a sweep has started, begins to keep the journal. Elsewhere it does nothing. */
export function keepJournal(): void {
  const path = process.env[JOURNAL_VARIABLE];
  if (path === undefined) return;
  // A kernel that a cell starts is no part of this run.
  Reflect.deleteProperty(process.env, JOURNAL_VARIABLE);
  const file = fs.openSync(path, "a");
  const add = (entry: Partial<Journal>) => fs.appendFileSync(file, `${formatExactJson(entry)}\n`);

  const names = new Set<string>();
  const recorder: Recorder = (values) => {
    for (const name of values.keys()) {
      if (names.has(name)) {
        const remedy = "a run has one row, so record a list or use another name";
        throw new KantorError(`${quote(name)} is recorded twice; ${remedy}`);
      }
    }
    for (const name of values.keys()) names.add(name);
    add({ values: [...values] });
  };
  Object.assign(globalThis, { [RECORDER]: recorder });

  watchReading((input) => {
    const digest = digestOfFile(input);
    if (digest !== undefined) add({ inputs: [[input, digest]] });
  });
}

/** Reads a journal, without a last line that the kernel's end has cut short. */
export function readJournal(path: string): Journal {
  const lines = fs.readFileSync(path, "utf8").split("\n").slice(0, -1);
  const entries = lines.map((line) => parseExactJson(line) as Partial<Journal>);
  return {
    values: entries.flatMap(({ values = [] }) => values),
    inputs: entries.flatMap(({ inputs = [] }) => inputs),
  };
}
