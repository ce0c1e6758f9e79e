import { zipSync } from "fflate";

/** A fixed date, in local time as zip has it, so that the same content gives the same bytes. */
const DATE = new Date(2000, 0, 1);

/** A zip archive of files by name. Level 0 stores them as they are. */
export function zip(files: Record<string, Uint8Array>, level: 0 | 1): Uint8Array {
  return zipSync(files, { level, mtime: DATE });
}
