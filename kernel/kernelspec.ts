import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { replaceFile } from "./notebook/atomic-write.js";
import { packageRoot } from "./package-root.js";

/** The name under which Jupyter knows the kernel. */
export const KERNEL_NAME = "kantor";

/** The `kernelspec` entry of a notebook's metadata. */
export const KERNELSPEC_METADATA = {
  name: KERNEL_NAME,
  display_name: "kantor (TypeScript)",
  language: "typescript",
} as const;

/** The `language_info` entry of a notebook's metadata, and of the kernel's info reply. */
export const LANGUAGE_INFO = {
  name: "typescript",
  version: "5.0.4",
  mimetype: "text/typescript",
  file_extension: ".ts",
  pygments_lexer: "typescript",
  codemirror_mode: { name: "typescript", mode: "typescript" },
} as const;

/** The command that starts a kernel, beginning with the path of Node. */
export function kernelArguments(connectionFile: string): string[] {
  // Stopping a loop by force leaves the stack of async hooks unbalanced, and Node's check of it would abort.
  const flag = "--no-force-async-hooks-checks";
  return [process.execPath, flag, join(packageRoot, "dist", "kernel", "main.js"), connectionFile];
}

/** The content of kernel.json. */
export function kernelspec(): object {
  return {
    argv: kernelArguments("{connection_file}"),
    display_name: KERNELSPEC_METADATA.display_name,
    language: KERNELSPEC_METADATA.language,
    interrupt_mode: "message",
  };
}

/** The user's Jupyter data folder, by the rules of jupyter_core. */
export function jupyterDataDirectory(
  platform: NodeJS.Platform = process.platform,
  environment: NodeJS.ProcessEnv = process.env,
  home: string = homedir(),
): string {
  if (environment.JUPYTER_DATA_DIR) return environment.JUPYTER_DATA_DIR;
  if (platform === "darwin") return join(home, "Library", "Jupyter");
  if (platform === "win32") {
    if (environment.APPDATA) return join(environment.APPDATA, "jupyter");
    return join(environment.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
  }
  return join(environment.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
}

/** Writes the kernelspec for this user, or under `prefix`/share/jupyter, and returns its folder. */
export async function installKernelspec({ prefix }: { prefix?: string } = {}): Promise<string> {
  const data = prefix === undefined ? jupyterDataDirectory() : join(prefix, "share", "jupyter");
  const folder = resolve(data, "kernels", KERNEL_NAME);
  await mkdir(folder, { recursive: true });
  await replaceFile(join(folder, "kernel.json"), `${JSON.stringify(kernelspec(), null, 2)}\n`);
  return folder;
}
