import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { installKernelspec, jupyterDataDirectory } from "../../kernel/kernelspec.js";
import { temporaryFolder } from "./server/session.js";

const prefix = temporaryFolder().path;

describe("the kernelspec", () => {
  it("starts this Node on the built kernel, and asks for interrupts by message", async () => {
    const folder = await installKernelspec({ prefix });
    expect(folder).toBe(join(prefix, "share", "jupyter", "kernels", "kantor"));
    const { argv, interrupt_mode } = JSON.parse(readFileSync(join(folder, "kernel.json"), "utf8"));
    expect(argv).toEqual([
      process.execPath,
      "--no-force-async-hooks-checks",
      expect.any(String),
      "{connection_file}",
    ]);
    expect(existsSync(argv[2])).toBe(true);
    expect(interrupt_mode).toBe("message");
  });

  it.each([
    ["linux", {}, "home/.local/share/jupyter"],
    ["linux", { XDG_DATA_HOME: "xdg" }, "xdg/jupyter"],
    ["darwin", { XDG_DATA_HOME: "xdg" }, "home/Library/Jupyter"],
    ["win32", { APPDATA: "roaming" }, "roaming/jupyter"],
    ["win32", {}, "home/.jupyter/data"],
    ["darwin", { JUPYTER_DATA_DIR: "chosen" }, "chosen"],
  ])("goes on %s with %j under %s", (platform, environment, expected) => {
    expect(jupyterDataDirectory(platform, environment, "home")).toBe(join(expected));
  });
});
