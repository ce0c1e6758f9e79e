import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KantorError } from "../../../src/core/errors.js";
import { packageRoot } from "../../package-root.js";

/** The schema of one plugin's settings. */
export interface PluginSchema {
  id: string;
  version: string;
  schema: object;
}

/** JupyterLab, as front-end/bundle.js leaves it. */
export interface Bundle {
  folder: string;
  version: string;
  schemas: PluginSchema[];
}

/** Finds the bundle. A package comes with it, and a clone builds it when it is missing or out of date. */
export function readBundle(): Bundle {
  const folder = join(packageRoot, "dist", "front-end");
  const builder = join(packageRoot, "scripts", "build-front-end.js");
  if (existsSync(builder)) spawnSync(process.execPath, [builder], { stdio: ["ignore", 2, 2] });
  try {
    return { ...(JSON.parse(readFileSync(join(folder, "schemas.json"), "utf8")) as Bundle), folder };
  } catch (cause) {
    throw new KantorError(
      `JupyterLab is missing from ${folder}; install kantor again, or in a clone run npm run build:front-end`,
      { cause },
    );
  }
}
