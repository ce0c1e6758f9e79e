/** What users ask of sbatch. */
import { KantorError, quote } from "../../../src/core/errors.js";

/** Options by which a sweep finds its jobs and files, or that would keep it from submitting or following them. */
const RESERVED = ["array", "chdir", "clusters", "job-name", "output", "test-only", "wait", "wrap"];

const nameOf = (option: string) => option.split("=", 1)[0];

/** Requires an argument that sbatch can only take for one option. */
export function checkSbatchOption(option: string): string {
  const name = /^--([a-z][a-z-]*)(=|$)/.exec(option)?.[1];
  if (name === undefined) {
    throw new KantorError(
      `--sbatch takes one long option of sbatch, as in --sbatch=--mail-type=END, but is ${quote(option)}`,
    );
  }
  // sbatch takes any beginning of a name for the whole.
  const reserved = RESERVED.find((candidate) => candidate.startsWith(name));
  if (reserved === undefined) return option;
  throw new KantorError(`A sweep cannot pass --${reserved} to sbatch; leave out --sbatch=${option}`);
}

/** The earlier options, with those of the same name replaced by later ones. */
export function mergeOptions(earlier: readonly string[], later: readonly string[]): string[] {
  const replaced = new Set(later.map(nameOf));
  return [...earlier.filter((option) => !replaced.has(nameOf(option))), ...later];
}
