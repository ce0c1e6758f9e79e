import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { kernelArguments } from "../kernelspec.js";
import type { ConnectionInfo } from "../protocol/connection.js";
import { PARENT_VARIABLE } from "../server/parent.js";

const LOOPBACK = "127.0.0.1";

/** How much of a kernel's own stdout and stderr is kept, to explain its death. */
const LOG_CHARACTERS = 4000;

/** How long the last messages and log lines of a dead kernel may take to arrive. */
const DRAIN_MILLISECONDS = 100;

/** How a kernel's process ended. */
export interface KernelExit {
  /** Such as "exit status 3" or "signal SIGKILL". */
  cause: string;
  /** The end of what the process wrote outside the protocol. */
  log: string;
}

/** A kernel's process, with the addresses at which it will listen. */
export interface KernelProcess {
  readonly pid: number | undefined;
  readonly connection: ConnectionInfo;
  /** Readable only by its owner, and removed when the process ends. */
  readonly connectionFile: string;
  /** Resolves when the process has ended, for whatever reason. */
  readonly exited: Promise<KernelExit>;
  /** Ends the process at once, with any that its cells started. */
  kill(): void;
}

/** What to undo for each live kernel, should this process end first. */
const cleanUps = new Set<() => void>();
process.once("exit", () => cleanUps.forEach((cleanUp) => cleanUp()));

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Free ports on loopback, and a new key. */
export async function newConnection(): Promise<ConnectionInfo> {
  const [shell_port, iopub_port, stdin_port, control_port, hb_port] = await freePorts(5);
  return {
    transport: "tcp",
    ip: LOOPBACK,
    shell_port,
    iopub_port,
    stdin_port,
    control_port,
    hb_port,
    signature_scheme: "hmac-sha256",
    key: randomBytes(32).toString("hex"),
  };
}

/** Starts a kernel's process in the folder `cwd`, without waiting for it to listen. */
export async function spawnKernel(cwd: string, env: NodeJS.ProcessEnv = {}): Promise<KernelProcess> {
  const connection = await newConnection();
  const folder = mkdtempSync(join(tmpdir(), "kantor-"));
  const connectionFile = join(folder, "connection.json");
  writeFileSync(connectionFile, JSON.stringify(connection), { mode: 0o600 });

  // In a process group of its own the kernel misses the terminal's Ctrl-C, which is ours to act on.
  const hasGroup = process.platform !== "win32";
  const [command, ...commandArguments] = kernelArguments(connectionFile);
  const child = spawn(command, commandArguments, {
    cwd,
    env: {
      ...process.env,
      ...env,

      [PARENT_VARIABLE]: String(process.pid),
    },
    stdio: ["ignore", "pipe", "pipe"],
    detached: hasGroup,
  });

  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(-LOG_CHARACTERS)));
  }

  function cleanUp(): void {
    // Once is enough, and later the process id may be another's.
    if (!cleanUps.delete(cleanUp)) return;
    rmSync(folder, { recursive: true, force: true });
    try {
      if (child.pid !== undefined) process.kill(hasGroup ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // Nothing was left to end.
    }
  }
  cleanUps.add(cleanUp);

  const ended = new Promise<string>((resolve) => {
    child.once("error", (error) => resolve(error.message));
    child.once("exit", (status, signal) => resolve(signal ? `signal ${signal}` : `exit status ${status}`));
  });
  const exited = ended.then(async (cause) => {
    cleanUp();
    await delay(DRAIN_MILLISECONDS);
    child.stdout.destroy();
    child.stderr.destroy();
    return { cause, log: log.trim() };
  });

  return { pid: child.pid, connection, connectionFile, exited, kill: cleanUp };
}
