import { expect, test } from "vitest";
import { magnus, schrodinger } from "../../../src/index.js";

/** The largest distance of a drawn line from a curve, halfway between its points. */
const roughness = ({ x, y }, exact) =>
  Math.max(...x.slice(1).map((end, i) => Math.abs((y[i] + y[i + 1]) / 2 - exact((x[i] + end) / 2))));

test("populations are drawn smoothly, however long the steps", () => {
  const hamiltonian = [
    [0, 1],
    [1, 0],
  ];
  const run = magnus({ hamiltonian }).evolve({ initial: [1, 0], times: [0, 40] });
  expect(roughness(run.plot().options.lines[0], (t) => Math.cos(t) ** 2)).toBeLessThan(2e-3);
});

test("so is the centre of a packet", () => {
  const well = schrodinger({ potential: (z) => (z * z) / 2, stiffness: 0.5, domain: [-Infinity, Infinity] });
  const run = well.evolve({ initial: (z) => Math.exp(-((z - 1) ** 2) / 2), times: [0, 6] });
  const [centre] = run.plot().options.panels[0].lines;
  expect(centre.label).toBe("⟨z⟩");
  expect(roughness(centre, Math.cos)).toBeLessThan(5e-4);
});
