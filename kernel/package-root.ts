import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The folder of kantor's package.json, whether this file runs from its source or from dist/. */
export const packageRoot: string = dirname(require.resolve("#root"));

/** What the kernel reads of kantor's package.json. */
export const manifest = require("#root") as {
  version: string;
  exports: Record<string, string | { types: string; default: string }>;
};

/** The version of kantor. */
export const packageVersion: string = manifest.version;
