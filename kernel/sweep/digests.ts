import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

/** 64 bits of SHA-256: two of a million texts agree with a chance of 3e-8. */
const DIGEST_CHARACTERS = 16;

/** A short name for some content. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, DIGEST_CHARACTERS);
}

/** The digest of a file, if it can be read. */
export function digestOfFile(path: string): string | undefined {
  try {
    return digestOf(readFileSync(path));
  } catch {
    return undefined;
  }
}
