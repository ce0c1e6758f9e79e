import { describe, expect, it } from "vitest";
import { grid, lagrange, rectangle } from "../../src/index.js";
import { quadrupoleNucleus } from "../../src/models/index.js";

describe("quadrupoleNucleus", () => {
  const nucleus = quadrupoleNucleus({ mass: 3, coefficients: [1, -2, -1.5, 2] });
  const domain = rectangle([-3, 3], [-3, 3]);
  const plane = nucleus.plane({ domain, tolerance: 1e-7 }).boundStates({ count: 10, symmetry: "C3v" });
  const lowest = (label) => plane.energies[plane.labels.indexOf(label)];

  it.each(["A1", "A2", "E"])("gives the lowest %s level in polar coordinates", (symmetry) => {
    const problem = nucleus.polar({ symmetry, channels: 6, mesh: grid("0(4)3"), element: lagrange(9) });
    expect(problem.boundStates().energies[0]).toBeCloseTo(lowest(symmetry), 5);
  });

  it.each([
    ["even", "A1"],
    ["odd", "E"],
  ])("gives the lowest %s level with oscillator functions", (parity, label) => {
    const problem = nucleus.oscillator({
      parity,
      channels: 12,
      length: 0.45,
      domain: [-3, 3],
      tolerance: 1e-7,
    });
    expect(problem.boundStates().energies[0]).toBeCloseTo(lowest(label), 5);
  });

  it("meets a tolerance for the two-component symmetry", () => {
    const states = nucleus
      .polar({ symmetry: "E", channels: 5, domain: [0, 3], tolerance: 1e-5 })
      .boundStates();
    expect(states.errors[0]).toBeLessThan(1e-5);
    expect(states.energies[0]).toBeCloseTo(lowest("E"), 4);
  });

  it("refuses a wrong number of coefficients", () => {
    expect(() => quadrupoleNucleus({ coefficients: [1, 2] })).toThrow(/four numbers/);
  });
});
