import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { sharedKernel, temporaryFolder } from "./session.js";

const folder = temporaryFolder();
const session = sharedKernel(folder.path);
const { run, valueOf } = session;

/** Runs a cell, and acts once it has printed something. */
function runThen(cell, act) {
  let hasActed = false;
  const onMessage = ({ type }) => {
    if (type !== "stream" || hasActed) return;
    hasActed = true;
    act();
  };
  return run(`console.log("started"); ${cell}`, { onMessage, stop_on_error: true });
}

const interrupted = (cell) => runThen(cell, () => session.kernel.interrupt());

describe("an interrupt", () => {
  it("does no harm while the kernel starts", async () => {
    await session.kernel.interrupt();
    expect(await valueOf("complex(1, 2).im")).toBe("2");
  });

  it("lets a module finish loading", async () => {
    folder.write(
      "slow.mjs",
      "console.log(); for (const end = Date.now() + 500; Date.now() < end; ); export const x = 1;",
    );
    const onMessage = ({ type }) => type === "stream" && session.kernel.interrupt();
    await run('await import("./slow.mjs")', { onMessage });
    expect(await valueOf('(await import("./slow.mjs")).x')).toBe("1");
  });

  it.each([
    "while (true) {}",
    "await null; while (true) {}",
    "while (true) await null",
    "while (true) try { while (true); } catch {}",
    "while (true) console.log(1)",
    "await new Promise(() => {})",
    // Without --no-force-async-hooks-checks, stopping a callback aborts Node.
    "await new Promise(() => setTimeout(() => { while (true); }))",
    "await new Promise(() => setImmediate(() => { while (true); }))",
    "await new Promise(() => process.nextTick(() => { while (true); }))",
    "while (true) Matrix.rand(200, 200).mmul(Matrix.rand(200, 200))",
    "/(a+)+b/.test('a'.repeat(60))",
    "({ [Symbol.for('Jupyter.display')]() { while (true); } })",
  ])("ends %s and keeps the variables", async (cell) => {
    await valueOf("const keep = 1");
    const { error, reply } = await interrupted(`const own = 2; ${cell}`);
    expect([error.ename, reply.status]).toEqual(["Interrupted", "error"]);
    const after = await run("await new Promise((resolve) => setTimeout(resolve)); console.log(keep + own)");
    expect(after.stdout).toBe("3\n");
  });

  it.each([
    "while (true) { await wait(5); turns++ }",
    "await (async () => { while (true) { await wait(5); turns++ } })()",
    "for await (const _ of every(5)) turns++",
  ])("really stops %s", async (loop) => {
    await valueOf(
      'import { setTimeout as wait, setInterval as every } from "node:timers/promises"; let turns = 0',
    );
    await interrupted(loop);
    const { text, stderr } = await run("const before = turns; await wait(50); turns - before");
    expect([text, stderr]).toEqual(["0", ""]);
  });

  it("frees a kernel that a finished cell's timer holds", async () => {
    await valueOf("void setTimeout(() => { while (true); }, 100)");
    await pause(200);
    const blocked = run("1");
    await pause(100);
    await session.kernel.interrupt();
    expect((await blocked).error.ename).toBe("Interrupted");
    expect(await valueOf("2")).toBe("2");
  });

  it("does no harm when idle, during the check, or near the end of a cell", async () => {
    await session.kernel.interrupt();
    for (const delay of [0, 2, 10, 30, 60, 90]) {
      const racing = run("for (const end = Date.now() + 130; Date.now() < end; );");
      await pause(delay);
      await session.kernel.interrupt();
      await racing;
      expect(await valueOf(`${delay} + 1`)).toBe(String(delay + 1));
    }
  });

  it("aborts the cells that wait behind", async () => {
    const [, waiting] = await Promise.all([interrupted("while (true);"), run("1")]);
    expect(waiting.reply.status).toBe("aborted");
  });
});

describe.skipIf(process.platform === "win32")("SIGINT", () => {
  const signal = () => process.kill(session.kernel.pid, "SIGINT");

  it("is survived when idle", async () => {
    signal();
    await pause(100);
    expect(await valueOf("1")).toBe("1");
  });

  it("ends a cell that waits", async () => {
    expect((await runThen("await new Promise(() => {})", signal)).error.ename).toBe("Interrupted");
  });
});
