// Programs from Debian's packages. One that is not installed gives no times.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** On a processor newer than itself OpenBLAS falls back to its oldest kernels, which would flatter us. */
function bestKernels() {
  const flags = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  if (/\bavx512f\b/.test(flags)) return { OPENBLAS_CORETYPE: "SkylakeX" };
  return /\bavx2\b/.test(flags) ? { OPENBLAS_CORETYPE: "Haswell" } : {};
}

const ONE_THREAD = { ...bestKernels(), ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };

const inPeers = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** The last line of a program's output, as JSON. QuTiP prints a line of its own the first time that it is used. */
function answerOf(command, commandArguments, options) {
  const { status, stdout } = spawnSync(command, commandArguments, { encoding: "utf8", ...options });
  return status === 0 ? JSON.parse(stdout.trim().split("\n").at(-1)) : undefined;
}

/** Runs a script that reads a request and prints milliseconds by name. */
export function pythonPeers(script, request) {
  const options = { input: JSON.stringify(request), env: ONE_THREAD };
  const times = answerOf("/usr/bin/python3", [inPeers(script)], options) ?? {};
  return Object.entries(times).flatMap(([name, time]) => (time === null ? [] : [{ name, time }]));
}

/** FreeFem++ on the coarsest of some meshes whose levels are `accurate`: the best of three runs. */
export function freeFemPeer({ shape, count, sizes, accurate }) {
  const env = { FF_LOADPATH: "/usr/lib/freefem++", ...ONE_THREAD };
  const solve = (size) => {
    const flags = ["-v", 0, inPeers("drum.edp"), "-shape", shape, "-count", count, "-size", size];
    return answerOf("FreeFem++-nw", flags.map(String), { env });
  };
  for (const size of sizes) {
    const first = solve(size);
    if (first === undefined) break;
    if (!accurate(first.levels.toSorted((a, b) => a - b))) continue;
    return [{ name: "FreeFem++", time: Math.min(first.time, solve(size).time, solve(size).time) }];
  }
  return [];
}
