import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const CHILD = fileURLToPath(new URL("child.js", import.meta.url));

/**
 * What `cases[index].run(argument)` of a module gives. Each case has a process to itself, so that "cold" is cold and
 * the peak memory is its own.
 */
export function runInChild(module, index, argument) {
  const request = JSON.stringify({ module, index, argument });
  return JSON.parse(
    execFileSync(process.execPath, [CHILD, request], { stdio: ["ignore", "pipe", "inherit"] }),
  );
}
