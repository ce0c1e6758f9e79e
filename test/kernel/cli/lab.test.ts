import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, watch, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { KernelConnection } from "@jupyterlab/services";
import { describe, expect, it, onTestFinished } from "vitest";
import { listen, listenOnFirstFree } from "../../../kernel/lab/http/listen.js";
import { packageRoot } from "../../../kernel/package-root.js";
import { folderWith, isAlive, kantor } from "../../support/command-line.js";
import { clientOf } from "../lab/lab.js";
import { execute } from "../server/session.js";

const PATIENCE = { timeout: 120_000 };
const QUIETLY = ["--port", "0", "--no-browser"];

const environment = (more = {}) => ({ env: { ...process.env, JUPYTER_DATA_DIR: folderWith(), ...more } });

async function clientOfProcess(child) {
  const [line] = await once(child.stdout, "data");
  return clientOf(String(line).trim());
}

async function busyPort() {
  const server = createServer();
  onTestFinished(() => void server.close());
  return listen(server, 0);
}

it("moves past a busy port", async () => {
  const busy = await busyPort();
  const server = createServer();
  onTestFinished(() => void server.close());
  expect(await listenOnFirstFree(server, busy, busy + 50)).toBeGreaterThan(busy);
});

it("keeps to a port that is asked for, and refuses bad usage", async () => {
  const busy = await kantor(["lab", folderWith(), "--port", String(await busyPort())], environment());
  expect(busy).toMatchObject({ status: 1, stderr: expect.stringContaining("it is in use") });
  expect((await kantor(["lab", "--port", "65536"])).status).toBe(2);
  expect((await kantor(["lab", join(folderWith(), "absent")])).status).toBe(2);
});

describe.skipIf(process.platform === "win32")("as a process", () => {
  it.each(["SIGINT", "SIGKILL"])("leaves no kernel behind on %s, not even a busy one", async (signal) => {
    const running = kantor(["lab", folderWith(), ...QUIETLY], environment());
    const { call, serverSettings } = await clientOfProcess(running.child);
    const client = new KernelConnection({ model: (await call("POST", "/api/kernels")).json, serverSettings });
    const pid = await new Promise((resolve) => {
      const onMessage = ({ type, text }) => type === "stream" && resolve(parseInt(text));
      execute({ client }, "console.log(`${process.pid}`); while (true) {}", { onMessage }).catch(() => {});
    });
    client.dispose();
    running.child.kill(signal);
    expect((await running).status).toBe(signal === "SIGINT" ? 0 : null);
    await expect.poll(() => isAlive(pid), PATIENCE).toBe(false);
  });

  it("gives the browser a private file and no token, and stops when it is asked", async () => {
    const tools = folderWith({
      browser: '#!/bin/sh\nprintf %s "$*" > "$0.tmp" && mv "$0.tmp" "$0.arguments"\n',
    });
    chmodSync(join(tools, "browser"), 0o755);
    const running = kantor(
      ["lab", folderWith(), "--port", "0"],
      environment({ BROWSER: join(tools, "browser") }),
    );
    const { token, call } = await clientOfProcess(running.child);
    await expect.poll(() => existsSync(join(tools, "browser.arguments")), PATIENCE).toBe(true);
    const file = readFileSync(join(tools, "browser.arguments"), "utf8");
    expect(file).not.toContain(token);
    expect(readFileSync(file, "utf8")).toContain(token);
    expect(statSync(file).mode & 0o777).toBe(0o600);

    expect((await call("POST", "/api/shutdown")).status).toBe(200);
    expect((await running).status).toBe(0);
    expect(existsSync(file)).toBe(false);
  });

  it("leaves the old file or the new one when it is killed in mid-save", async () => {
    const folder = folderWith({ "a.txt": "old" });
    const running = kantor(["lab", folder, ...QUIETLY], environment());
    const { saveText } = await clientOfProcess(running.child);
    const watcher = watch(folder, () => running.child.kill("SIGKILL"));
    const content = "x".repeat(30e6);
    await Promise.allSettled([saveText("a.txt", content), running]);
    watcher.close();
    expect([3, content.length]).toContain(statSync(join(folder, "a.txt")).size);
  });

  it("keeps the old file when the disk fills up halfway", async () => {
    const folder = folderWith({ "a.txt": "old" });
    // To a writer, a limit on the size of files is a full disk: a short write, and then an error.
    const command = [
      process.execPath,
      join(packageRoot, "dist/kernel/cli/main.js"),
      "lab",
      folder,
      ...QUIETLY,
    ];
    const child = spawn("sh", ["-c", 'ulimit -f 64 && exec "$@"', "sh", ...command], environment());
    onTestFinished(() => void child.kill());
    const { saveText, call } = await clientOfProcess(child);
    expect((await saveText("a.txt", "x".repeat(1e6))).status).toBe(507);
    expect([readFileSync(join(folder, "a.txt"), "utf8"), readdirSync(folder)]).toEqual(["old", ["a.txt"]]);
    expect((await saveText("a.txt", "new")).status).toBe(200);

    // The one refusal of a checkpoint after which JupyterLab still opens the file.
    writeFileSync(join(folder, "large.txt"), "x".repeat(1e6));
    expect((await call("POST", "/api/contents/large.txt/checkpoints")).status).toBe(403);
  });
});
