// A kernel reads typings as its cells need them. No cell may be able to tell.
import { describe, expect, it } from "vitest";
import { sharedKernel } from "../server/session.js";

describe("a kernel that has read only some typings", () => {
  const { run, valueOf } = sharedKernel();

  it("keeps the types that it inferred, and the names that cells took, when it reads the rest", async () => {
    await valueOf(
      "const states = schrodinger({ potential: (x) => x * x, domain: [-8, 8] }).boundStates({ count: 1 })",
      'import { RealMatrix } from "kantor/linalg"; const unit = RealMatrix.identity(2)',
      "const plot = 3, logger = console",
    );
    expect(await valueOf("typeof logger.table + plot.toFixed(1)")).toBe("'function3.0'");
    expect(await valueOf("const same: BoundStates = states; same.energies[0].toFixed(6)")).toBe("'1.000000'");
    expect((await run("const rows: string = unit.rows")).error.ename).toBe("TypeScriptError");
    expect((await run("const text: string = states.energies[0]")).error.ename).toBe("TypeScriptError");
  });
});

describe.each([
  ["schrodingr({})", /Did you mean 'schrodinger'/],
  ["const id: string = globalThis.process.pid", /'number' is not assignable/],
  ['import { cpus } from "node:os"; const count: string = cpus().length', /'number' is not assignable/],
  ["const size: string = Matrix.eye(2).rows", /'number' is not assignable/],
])("the first cell %s", (cell, message) => {
  const { run } = sharedKernel();
  it("is refused", async () => {
    expect((await run(cell)).error.evalue).toMatch(message);
  });
});
