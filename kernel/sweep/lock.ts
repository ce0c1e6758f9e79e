/** Lets one command at a time start work in a folder, in a way that a killed one cannot block. */
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { KantorError } from "../../src/core/errors.js";
import { fileError } from "../notebook/files.js";
import { isAlive } from "../server/parent.js";
import { namesIn } from "./format.js";

/** A holder touches its file this often. That is all that another machine can know of it. */
const TOUCH_MILLISECONDS = 5000;

/** A file that was not touched for this long is abandoned. NFS may show a time that is a minute old. */
const ABANDONED_MILLISECONDS = 90_000;

/** Two commands that start together see each other and step back. Each then waits at random, and tries again. */
const ATTEMPTS = 5;
const LONGEST_PAUSE_MILLISECONDS = 200;

const HOST = encodeURIComponent(hostname());
const LOCK_NAME = /^(\d+)@(.*)$/;

/** The first live holder other than `own`. The files of dead ones are removed. */
function findRival(locks: string, own: string): string | undefined {
  // Times of files are compared with each other, since the clocks of two machines may differ.
  const now = statSync(join(locks, own)).mtimeMs;
  for (const name of namesIn(locks)) {
    const [, pid, host] = LOCK_NAME.exec(name) ?? [];
    if (name === own || pid === undefined) continue;
    const touched = statSync(join(locks, name), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
    const isDead = now - touched > ABANDONED_MILLISECONDS || (host === HOST && !isAlive(Number(pid)));
    if (!isDead) return `process ${pid} on ${host}`;
    rmSync(join(locks, name), { force: true });
  }
  return undefined;
}

/** Writing takes its time from the file server's clock, which `utimes` would not. */
function touch(file: string): void {
  try {
    writeFileSync(file, "\n");
  } catch {
    // The lock may then be taken for abandoned. The worst that follows is a run made twice.
  }
}

/** Takes the lock of a sweep's folder, or throws if another command has it. Returns what releases it. */
export async function lockFolder(folder: string): Promise<() => void> {
  const locks = join(folder, "locks");
  const own = `${process.pid}@${HOST}`;
  const file = join(locks, own);
  for (let attempt = 1; ; attempt++) {
    try {
      mkdirSync(locks, { recursive: true });
      writeFileSync(file, "");
    } catch (cause) {
      throw fileError("write", file, cause);
    }
    const rival = findRival(locks, own);
    if (rival === undefined) break;
    rmSync(file, { force: true });
    if (attempt === ATTEMPTS) {
      throw new KantorError(
        `Another sweep is at work in ${folder} (${rival}); wait for it, stop it, or choose another folder with --out`,
      );
    }
    await delay(Math.random() * LONGEST_PAUSE_MILLISECONDS);
  }
  const timer = setInterval(() => touch(file), TOUCH_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    rmSync(file, { force: true });
  };
}
