import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The folder of kantor's package.json, whether this file runs from its source or from dist/. */
export const packageRoot: string = dirname(require.resolve("#root"));

/** The version of kantor. */
export const packageVersion: string = (require("#root") as { version: string }).version;
