/** The files of a sweep's folder, as docs/formats.md describes them. Released versions must stay readable. */
import { readdirSync, readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { KantorError } from "../../src/core/errors.js";
import { replaceFile } from "../notebook/atomic-write.js";
import { fileError } from "../notebook/files.js";
import { isJsonObject, type JsonObject } from "../notebook/notebook.js";
import { formatExactJson, parseExactJson } from "./exact-json.js";

const FORMAT_VERSION = 1;

/** The parameters of one run, with the name under which its results are stored. */
export interface ParameterSet {
  id: string;
  parameters: JsonObject;
}

/** Runs to be made of one version of a notebook. */
export interface Work {
  /** The notebook's path from the sweep's folder. Cells run in the folder of that path. */
  notebook: string;
  /** The digest of its code. */
  code: string;
  /** The seconds that a run may take. */
  timeout?: number;
  sets: ParameterSet[];
}

/** How a sweep is given to Slurm. */
export interface SlurmSettings {
  /** Arguments of sbatch. */
  options: string[];
  runsPerTask: number;
  /** How many tasks of an array may run at once. */
  jobs?: number;
}

/** The sweep that was last started in a folder. */
export interface Plan extends Work {
  slurm?: SlurmSettings;
}

/** One job array. Its task i makes `runsPerTask` runs, from the set i · runsPerTask on. */
export interface JobArray extends Work {
  /** The name of the job in Slurm, and of its files. */
  name: string;
  runsPerTask: number;
}

/** One attempt that came to an end. It is written once, and never changed. */
export interface Run extends ParameterSet {
  code: string;
  /** `failed`: a cell threw. `crashed`: the kernel died. */
  status: "ok" | "failed" | "timeout" | "crashed";
  /** What was recorded, in order. */
  values: [name: string, value: number | string][];
  /** The digests of the modules and data files that were read, by their paths from the notebook's folder. */
  inputs: Record<string, string>;
  /** What went wrong: a line, and then any details. */
  message?: string;
  timeout?: number;
  seconds: number;
  /** In ISO 8601. */
  finished: string;
  /** The version of kantor. */
  kantor: string;
}

interface Stored {
  sweep: Plan;
  "sweep-array": JobArray;
  "sweep-run": Run;
}

const isDigest = (value: unknown) => typeof value === "string" && /^[\da-f]+$/.test(value);
const isSet = (set: unknown) => isJsonObject(set) && isDigest(set.id) && isJsonObject(set.parameters);
const isWork = ({ notebook, code, sets }: JsonObject) =>
  typeof notebook === "string" && isDigest(code) && Array.isArray(sets) && sets.every(isSet);

const IS_WHOLE: Record<keyof Stored, (content: JsonObject) => boolean> = {
  sweep: isWork,
  "sweep-array": (array) => isWork(array) && typeof array.name === "string" && Number(array.runsPerTask) >= 1,
  "sweep-run": (run) =>
    isSet(run) &&
    ["ok", "failed", "timeout", "crashed"].includes(run.status as string) &&
    Array.isArray(run.values) &&
    run.values.every(Array.isArray) &&
    isJsonObject(run.inputs) &&
    typeof run.finished === "string",
};

/** Writes a file whole or not at all, under its format's name and version. */
export async function writeStored<Kind extends keyof Stored>(
  path: string,
  kind: Kind,
  content: Stored[Kind],
): Promise<void> {
  const text = formatExactJson({ format: `kantor-${kind}`, version: FORMAT_VERSION, ...content }, 1);
  try {
    await mkdir(dirname(path), { recursive: true });
    await replaceFile(path, `${text}\n`);
  } catch (cause) {
    throw fileError("write", path, cause);
  }
}

/** Reads a file that `writeStored` wrote. Returns undefined if it is damaged, and refuses a newer version. */
export function readStored<Kind extends keyof Stored>(path: string, kind: Kind): Stored[Kind] | undefined {
  let stored: unknown;
  try {
    stored = parseExactJson(readFileSync(path, "utf8"));
  } catch (cause) {
    if (cause instanceof SyntaxError) return undefined;
    throw fileError("read", path, cause);
  }
  if (!isJsonObject(stored) || stored.format !== `kantor-${kind}`) return undefined;
  const { format, version, ...content } = stored;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new KantorError(
      `${path} has format version ${version}, but this kantor reads up to version ${FORMAT_VERSION}; update kantor, or choose another folder with --out`,
    );
  }
  return version === FORMAT_VERSION && IS_WHOLE[kind](content)
    ? (content as unknown as Stored[Kind])
    : undefined;
}

/** Reads the JSON files of a folder, which need not exist. One that is damaged is passed over with a warning. */
export function readAllStored<Kind extends keyof Stored>(
  folder: string,
  kind: Kind,
  isWanted: (name: string) => boolean = () => true,
): Stored[Kind][] {
  return namesIn(folder)
    .filter((name) => name.endsWith(".json") && !name.startsWith(".") && isWanted(name))
    .flatMap((name) => {
      const stored = readStored(join(folder, name), kind);
      if (stored === undefined) console.error(`warning: ${join(folder, name)} is damaged, and is ignored`);
      return stored === undefined ? [] : [stored];
    });
}

/** The sorted names in a folder, and none if it does not exist. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw fileError("read", folder, cause);
  }
}
