import { existsSync, statSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "../../../kernel/client/start-kernel.js";
import { folderWith, isAlive } from "../../support/command-line.js";

async function started(options) {
  const kernel = await startKernel(options);
  onTestFinished(kernel.shutdown);
  return kernel;
}

async function printedBy(kernel, code) {
  let text = "";
  const future = kernel.client.requestExecute({ code });
  future.onIOPub = ({ content }) => void (text += content.text ?? "");
  await future.done;
  return text;
}

test("a kernel is private, runs where it is told, can be interrupted, and leaves nothing", async () => {
  const cwd = folderWith();
  const kernel = await started({ cwd, env: { GREETING: "hello" } });
  expect(kernel.connection.ip).toBe("127.0.0.1");
  expect(statSync(kernel.connectionFile).mode & 0o777).toBe(0o600);
  expect(await printedBy(kernel, "console.log(process.cwd(), process.env.GREETING)")).toBe(`${cwd} hello\n`);

  const loop = kernel.client.requestExecute({ code: 'console.log("looping"); while (true) {}' });
  await new Promise((resolve) => (loop.onIOPub = ({ content }) => void (content.text && resolve())));
  await kernel.interrupt();
  expect((await loop.done).content.status).toBe("error");

  await kernel.shutdown();
  expect((await kernel.exited).cause).toBe("exit status 0");
  expect(existsSync(kernel.connectionFile)).toBe(false);
});

test("a death rejects the open request, and takes the kernel's children with it", async () => {
  const kernel = await started();
  const code = `import { spawn } from "node:child_process";
    console.log(spawn(process.execPath, ["-e", "setTimeout(() => {}, 60000)"]).pid);`;
  const child = Number(await printedBy(kernel, code));
  expect(isAlive(child)).toBe(true);

  await expect(printedBy(kernel, 'process.kill(process.pid, "SIGKILL")')).rejects.toThrow();
  expect((await kernel.exited).cause).toBe("signal SIGKILL");
  await expect.poll(() => isAlive(child), { timeout: 10_000 }).toBe(false);
});

test("a kernel that cannot start says why", async () => {
  await expect(startKernel({ cwd: "no such folder" })).rejects.toThrow(/cwd must be a folder/);
  const env = { NODE_OPTIONS: "--no-such-flag" };
  await expect(startKernel({ env })).rejects.toThrow(/did not start in 3 attempts.*--no-such-flag/s);
});

test("a start can be given up", async () => {
  await expect(startKernel({ signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
});
