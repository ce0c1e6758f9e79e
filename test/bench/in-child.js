// Each case has a process to itself, so that "cold" is cold and the peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);

/** What `cases[index].run(argument)` of a module gives. */
export function runInChild(module, index, argument) {
  const request = JSON.stringify({ module, index, argument });
  return JSON.parse(
    execFileSync(process.execPath, [script, request], { stdio: ["ignore", "pipe", "inherit"] }),
  );
}

if (process.argv[1] === script) {
  const { module, index, argument } = JSON.parse(process.argv[2]);
  const { cases } = await import(module);
  const result = await cases[index].run(argument);
  // JSON has no NaN or Infinity, and its null would pass for no error.
  const finite = (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? Number.MAX_VALUE : value;
  console.log(JSON.stringify(result, finite));
}
