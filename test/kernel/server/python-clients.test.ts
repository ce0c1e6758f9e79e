import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { installKernelspec, LANGUAGE_INFO } from "../../../kernel/kernelspec.js";
import { temporaryFolder } from "./session.js";

const SCRIPT = fileURLToPath(new URL("python-clients.py", import.meta.url));
const prefix = temporaryFolder().path;

const python = ["/usr/bin/python3", "python3", "python"].find(
  (candidate) => spawnSync(candidate, ["-c", "import jupyter_client, nbclient"]).status === 0,
);
if (!python) {
  process.stderr.write(
    "No Python has jupyter_client and nbclient, so the tests that use them are skipped.\n",
  );
}

async function drive(...scenario) {
  const env = { ...process.env, JUPYTER_PATH: join(prefix, "share", "jupyter"), JUPYTER_RUNTIME_DIR: prefix };
  const { stdout } = await promisify(execFile)(python, [SCRIPT, JSON.stringify(scenario)], {
    env,
    cwd: prefix,
  });
  return JSON.parse(stdout);
}

describe.skipIf(!python)("Jupyter's own clients", () => {
  beforeAll(() => installKernelspec({ prefix }).then(() => {}));

  it("execute, interrupt, complete and restart", async () => {
    expect(await drive("jupyter_client")).toMatchObject({
      interrupted: { error: { ename: "Interrupted" } },
      kept: { execute_result: { data: { "text/plain": "2" } } },
      completion: { matches: expect.arrayContaining(["sqrt"]), cursor_start: 22, cursor_end: 24 },
      restarted: { error: { ename: "TypeScriptError" }, execute_input: { execution_count: 1 } },
    });
  });

  it("run the cells after a failing one with allow_errors", async () => {
    const cells = [
      'const a = 41; throw new Error("stop")',
      "a + 1",
      "%time 1",
      "table([{ a }])",
      "console.log(a)",
    ];
    const { outputs, metadata } = await drive("nbclient", true, ...cells);
    expect(outputs).toMatchObject([
      [{ output_type: "error", evalue: "stop" }],
      [{ output_type: "execute_result", execution_count: 2, data: { "text/plain": "42" } }],
      [{ output_type: "error", evalue: expect.stringContaining("no magics") }],
      [{ output_type: "execute_result", data: { "text/html": expect.stringContaining("<table") } }],
      [{ output_type: "stream", text: "41\n" }],
    ]);
    expect(metadata.language_info).toEqual(LANGUAGE_INFO);
  });

  it("otherwise raise the cell's error", async () => {
    expect((await drive("nbclient", false, 'throw new RangeError("too " + "far")')).raised).toContain(
      "RangeError: too far",
    );
  });
});
