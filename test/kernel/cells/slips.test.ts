// The slips of someone who writes mathematics or Python, and what the kernel says to each.
import { describe, expect, it } from "vitest";
import { sharedKernel } from "../server/session.js";

const well = "schrodinger({ potential: (x) => x * x, domain: [-8, 8] })";
const withPotential = (text) => `schrodinger({ potential: ${text}, domain: [-8, 8] })`;

describe("a slip in a cell", () => {
  const { run, valueOf } = sharedKernel();

  it.each([
    [withPotential("(x) => x ^ 2"), "^ is not a power: write x ** 2"],
    ["const depth = 5 * 10 ^ 3", "^ is not a power"],
    ["[1, 2, 3][-1]", ".at(-1)"],
    ["(x) => Math.exp(-(x - 1) ** 2)", "write -((x - 1) ** 2)"],
    [withPotential("(x) => { x * x }"), "needs return"],
    [withPotential("(x) => { if (x > 0) return x }"), "if without an else"],
    [withPotential('"x^2"'), "a function in place of text"],
    [withPotential("(x) => [x, x]"), "square matrix"],
    [withPotential("(x) => (0 < x < 1 ? 1 : 0)"), "a < x && x < b"],
    [`${well}.boundStates({ count: "2" })`, "without quotes"],
    [`${well}.boundStates(3)`, "boundStates({ count: …"],
    [`${well}.boundStates(count = 3)`, "{ count: … }"],
    [`${well}.boundStates({ n: 3 })`, 'did you mean "count"?'],
    [`${well}.solve()`, "Did you mean 'boundStates'?"],
    [`${well}.boundStates.energies`, "call it first"],
    ["schrodinger({ V: (x) => x * x })", 'schrodinger has no option "V"; did you mean "potential"?'],
    ["schrodinger({ potential: (x) => [[x, 1], [1, x]], mass: 2 })", "give ħ²/2m as stiffness"],
    ["schrodinger({ count: 3 })", ".boundStates({ count: 3 })"],
    ["schrodinger({ domain: (0, 1) })", "square brackets"],
    ['const options = { left: "neumann" }; schrodinger(options)', "as const"],
    ["elliptic({ domain: [[0, 1], [0, 1]] })", "rectangle([a, b], [c, d])"],
    ["magnus({ hamiltonian: () => [[1]] }).evolve({ initial: [1], times: 10 })", "Give a list"],
    ["plot(linspace(0, 1, 3), [1, 4, 9])", "plot({ lines: [{ x, y }] })"],
    ["plot({ x: [1, 2], y: [1, 4] })", "plot({ lines: [{ x, y }] })"],
    ['plot({ lines: [{ x: [1], y: [1], colour: "red" }] })', "'colour'"],
    ["[1, 2] * 27.2", "list.map"],
    ["complex(1, 2) * 2", "add, sub, mul"],
    ["Math.abs(complex(1, 2))", ".abs()"],
    ["magneticHydrogen({ field: 1 })", 'import { magneticHydrogen } from "kantor/models"'],
    ["exp(1)", "Write Math.exp."],
    ["np.exp(1)", "Math.exp"],
    ["width = 5", "const width ="],
    ["# the well", "starts with //"],
    ["import numpy as np", "not Python"],
    ["const f = lambda x: x * x", "(x) => x * x"],
    ["[1, 2, 3][1:2]", "slice"],
    ["(x) => 2x", "2 * x"],
    ["const z = 1j", "complex(re, im)"],
  ])("%s gets its remedy", async (cell, remedy) => {
    const { evalue } = (await run(cell)).error;
    expect(evalue).toContain(remedy);
    expect(evalue).not.toMatch(/overload/i);
  });

  it.each([
    ["(6 ^ 3) | 0", "5"],
    ["((seed) => seed ^ (seed >>> 1))(6)", "5"],
    ["6 ^ 1", "7"],
    ["// @ts-ignore\n6 ^ 3", "5"],
    ["({ [-1]: 4 } as Record<number, number>)[-1]", "4"],
  ])("is not seen in %s", async (cell, value) => {
    expect(await valueOf(cell)).toBe(value);
  });
});
