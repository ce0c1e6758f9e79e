import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Dealer, Request } from "zeromq";
import { startKernel } from "../../../kernel/client/start-kernel.js";
import { kernelArguments } from "../../../kernel/kernelspec.js";
import { createMessage } from "../../../kernel/protocol/messages.js";
import { addressOf, decode, encode } from "../../../kernel/protocol/wire.js";
import { execute, sharedKernel, temporaryFolder } from "./session.js";

const temporary = temporaryFolder();

function connected(socket, kernel, channel) {
  socket.connect(addressOf(kernel.connection, channel));
  onTestFinished(() => socket.close());
  return socket;
}

/** Resolves once the kernel is in an endless loop. */
function occupy(kernel) {
  return new Promise((resolve) => {
    const onMessage = ({ type }) => type === "stream" && resolve(undefined);
    execute(kernel, "console.log(); while (true);", { onMessage }).catch(() => {});
  });
}

function hasEnded(processId) {
  try {
    process.kill(processId, 0);
    // In a container there may be no one to collect an orphan.
    return process.platform === "linux" && /\) Z /.test(readFileSync(`/proc/${processId}/stat`, "utf8"));
  } catch {
    return true;
  }
}

describe("a running kernel", () => {
  const session = sharedKernel();

  it("ignores what is wrongly signed or malformed", async () => {
    const { connection } = session.kernel;
    const shell = connected(new Dealer({ linger: 0 }), session.kernel, "shell");
    await session.valueOf("let touched = false");
    const cell = createMessage("execute_request", "other", { code: "touched = true" });
    await shell.send(encode(cell, { ...connection, key: "stale" }));
    await shell.send(["not", "a", "message"]);
    await shell.send(encode(createMessage("unknown_request", "other", {}), connection));
    await shell.send(encode(createMessage("kernel_info_request", "other", {}), connection));
    expect(decode(await shell.receive(), connection).message.header.msg_type).toBe("kernel_info_reply");
    expect(await session.valueOf("touched")).toBe("false");
  });

  it("keeps its ports from a second kernel, which says so", () => {
    const [command, ...rest] = kernelArguments(session.kernel.connectionFile);
    const { status, stderr } = spawnSync(command, rest, { encoding: "utf8" });
    expect(status).toBe(1);
    expect(stderr).toContain(`cannot listen at ${addressOf(session.kernel.connection, "shell")}`);
  });

  it("answers the heartbeat and shuts down cleanly while it computes", async () => {
    const { kernel } = session;
    await occupy(kernel);
    const heartbeat = connected(new Request({ linger: 0 }), kernel, "hb");
    await heartbeat.send("ping");
    expect(String(await heartbeat.receive())).toBe("ping");

    const reply = await kernel.channels.request("control", "shutdown_request", { restart: true });
    expect(reply.content).toEqual({ status: "ok", restart: true, peak_bytes: expect.any(Number) });
    expect(await kernel.exited).toMatchObject({ cause: "exit status 0" });
  });
});

describe("the kernel's process", () => {
  it("ends with the status that a cell gives to process.exit", async () => {
    const kernel = await startKernel();
    onTestFinished(kernel.kill);
    execute(kernel, "process.exit(3)").catch(() => {});
    expect(await kernel.exited).toEqual({ cause: "exit status 3", log: "" });
  });

  it("ends when its parent dies, even in a loop", async () => {
    const client = new URL("../../../dist/kernel/client/start-kernel.js", import.meta.url);
    const script = `const kernel = await (await import(${JSON.stringify(client)})).startKernel();
      const future = kernel.client.requestExecute({ code: "console.log(); while (true);" });
      future.onIOPub = ({ content }) => content.text && console.log(String(kernel.pid));`;
    const env = { ...process.env, TMPDIR: temporary.path };
    const parent = spawn(process.execPath, ["--input-type=module", "--eval", script], { env });
    const processId = Number(String(await once(parent.stdout, "data")));
    onTestFinished(() => void (hasEnded(processId) || process.kill(processId, "SIGKILL")));
    expect(hasEnded(processId)).toBe(false);
    parent.kill("SIGKILL");
    await vi.waitUntil(() => hasEnded(processId), { timeout: 60_000 });
  });

  it("explains a connection file that is missing", () => {
    const [command, ...rest] = kernelArguments("absent.json");
    const { status, stderr } = spawnSync(command, rest, { encoding: "utf8" });
    expect(status).toBe(2);
    expect(stderr).toContain("absent.json");
  });
});
