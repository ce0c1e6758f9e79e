import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startKernel } from "../../../kernel/client/start-kernel.js";
import { blockTridiagonal } from "../../../src/linalg/block-tridiagonal/problem.js";
import { Pool } from "../../../src/linalg/block-tridiagonal/threads.js";
import { execute, temporaryFolder } from "../../kernel/server/session.js";
import { distance } from "../../support/close.js";
import { randomBlocks } from "./systems.js";

const folder = temporaryFolder();
const chain = `blockTridiagonal({ rows: 99, diagonal: () => 3, lower: () => -1, upper: () => -1, rightSide: () => 1 })`;
const centre = `${chain}.solve({ parts: 4, workers: 2 }).blocks[49].get(0, 0)`;

describe("worker threads", () => {
  it.each([false, true])("give the same bits as the calling thread (complex: %s)", (isComplex) => {
    const system = blockTridiagonal(randomBlocks({ rows: 31, n: 24, l: 2, isComplex }));
    for (const partition of [{ parts: 3 }, { parts: 4, subparts: 2, headParts: 2 }]) {
      const [serial, parallel] = [0, 2].map((workers) => system.solve({ ...partition, workers }));
      expect(parallel.workers).toBe(2);
      expect(distance(parallel.blocks, serial.blocks)).toBe(0);
      expect(parallel.operations).toEqual(serial.operations);
    }
  });

  it("name a singular block, and serve again afterwards", () => {
    const options = { lower: () => 1, upper: () => 1, rightSide: () => 1 };
    const solve = (diagonal) => blockTridiagonal({ ...options, diagonal }).solve({ parts: 2, workers: 2 });
    expect(() => solve([3, 3, 3, 0, 3])).toThrow(/block row 3 is singular/);
    expect(solve([3, 3, 3, 3, 3]).residual).toBeLessThan(1e-15);
  });

  it.each([
    ["process.exit(7)", /block rows 4 to 9 failed \(it ended with code 7\)/],
    ["throw new Error('broken')", /block rows 4 to 9 failed \(Error: broken\)/],
  ])("report a worker that does %s", (script, message) => {
    folder.write("worker.mjs", script);
    const pool = new Pool(1, join(folder.path, "worker.mjs"));
    expect(() => pool.run([{ kind: "sweep", span: [4, 9], rows: [] }], () => {})).toThrow(message);
    expect(pool.isReady).toBe(false);
  });

  it("let a script end", () => {
    const library = JSON.stringify(new URL("../../../dist/src/linalg/index.js", import.meta.url));
    const script = `import { blockTridiagonal } from ${library};
      console.log(${centre}.toFixed(6), process.getActiveResourcesInfo().filter((kind) => /Port|Time|Work/.test(kind)));`;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      encoding: "utf8",
    });
    expect(output).toBe("1.000000 []\n");
  });

  it("work in a cell, before and after an interrupt", async () => {
    const kernel = await startKernel({ cwd: folder.path });
    try {
      const onMessage = ({ type }) => type === "stream" && kernel.interrupt();
      await execute(kernel, 'import { blockTridiagonal } from "kantor/linalg"');
      const endless = `console.log(${centre}); while (true) ${centre};`;
      const { error, stdout } = await execute(kernel, endless, { onMessage });
      expect(error.ename).toBe("Interrupted");
      expect(Number(stdout)).toBeCloseTo(1, 12);
      expect(Number((await execute(kernel, centre)).text)).toBeCloseTo(1, 12);
    } finally {
      await kernel.shutdown();
    }
  });
});
