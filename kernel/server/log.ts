import { writeSync } from "node:fs";

/** Writes to the terminal or log of whoever started the kernel. The console would write to the notebook. */
export function log(message: string): void {
  try {
    writeSync(2, `kantor kernel: ${message}\n`);
  } catch {
    // Nobody is listening any more.
  }
}
