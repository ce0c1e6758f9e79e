import { once } from "node:events";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { quote } from "../../src/core/errors.js";
import { openBrowser } from "../lab/open-browser.js";
import { startLab } from "../lab/server.js";
import { SUCCESS, UsageError } from "./exit-status.js";

/** The options of `kantor lab`. */
export interface LabCommandOptions {
  port?: number;
  browser: boolean;
}

/** `kantor lab`: serves a folder until it is stopped, which is its normal end. */
export async function lab(folder: string, options: LabCommandOptions, signal: AbortSignal): Promise<number> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(
      `${quote(folder)} is not a folder; name one that exists, or none for the current one`,
    );
  }
  const server = await startLab({ folder, port: options.port });
  console.error(`JupyterLab is serving ${resolve(folder)}. Press Ctrl-C to stop it.`);
  console.log(server.url);
  if (options.browser) openBrowser(server.url);

  if (!signal.aborted) await Promise.race([server.askedToStop, once(signal, "abort")]);
  await server.close();
  console.error("Stopped, with every kernel.");
  return SUCCESS;
}
