import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { markup } from "../report/markup.js";

function opener(): string {
  if (process.env.BROWSER) return process.env.BROWSER;
  if (process.platform === "darwin") return "open";
  return process.platform === "win32" ? "explorer" : "xdg-open";
}

/**
 * Opens an address in the user's browser. Other users can read a command line, so the browser is given a private
 * file that leads on to the address, as in Jupyter. The file lasts as long as this process.
 */
export function openBrowser(url: string): void {
  const folder = mkdtempSync(join(tmpdir(), "kantor-lab-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, "open.html");
  const page = markup`<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${url}">
<title>kantor lab</title>
<a href="${url}">Open JupyterLab</a>
`;
  writeFileSync(file, page.html, { mode: 0o600 });

  const child = spawn(opener(), [file], { stdio: "ignore", detached: true });
  child.once("error", () => console.error("No browser could be started; open the address yourself."));
  child.unref();
}
