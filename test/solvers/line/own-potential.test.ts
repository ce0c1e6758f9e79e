// What someone sees who brings a potential in their own names and units.
import { describe, expect, it } from "vitest";
import { hbar2Over2m, linspace, schrodinger, tabulated } from "../../../src/index.js";

const morse = (r) => 38292 * ((1 - Math.exp(-1.9426 * (r - 0.7416))) ** 2 - 1);
const data = { columns: ["R (Å)", "V (cm⁻¹)"], rows: linspace(0.1, 6, 200).map((r) => [r, morse(r)]) };
const stiffness = hbar2Over2m(0.50391, "dalton", { energy: "cm^-1", length: "angstrom" });
const titles = ({ options: { x, y } }) => [x, y].map((axis) => axis.title ?? axis);

describe("a tabulated potential", () => {
  const molecule = schrodinger({ potential: tabulated(data), stiffness });

  it("brings its domain, and names the axes", () => {
    const states = molecule.boundStates({ count: 2 });
    expect(states.energies[0]).toBeCloseTo(-((Math.sqrt(38292) - 0.9713 * Math.sqrt(stiffness)) ** 2), 4);
    expect(states.warnings).toEqual([]);
    expect(titles(states.plot())).toEqual(["R (Å)", "energy (cm⁻¹)"]);
    expect(titles(molecule.plot())).toEqual(["R (Å)", "potential (cm⁻¹)"]);
  });

  it("warns of the levels that its end shifts or holds, unless that wall is meant", () => {
    expect(molecule.boundStates({ count: 20 }).warnings).toEqual([
      expect.stringMatching(/From state 16 up.* tail/),
    ]);
    expect(molecule.with({ right: "dirichlet" }).boundStates({ count: 20 }).warnings).toEqual([]);
  });
});

describe("a default plot", () => {
  it.each([
    [(z) => z * z, "z"],
    [
      function well(rho) {
        return rho * rho;
      },
      "ρ",
    ],
    [Math.cosh, "x"],
  ])("calls x what the potential does", (potential, name) => {
    const [wave] = schrodinger({ potential, domain: [-5, 5] }).boundStates().functions;
    expect(titles(wave.plot())).toEqual([name, "wave function"]);
  });

  it("shows both barriers around a well", () => {
    const potential = (z) => (Math.abs(z) > 2.5 && Math.abs(z) < 7.5 ? 0.23 : 0);
    const { domain } = schrodinger({ potential, stiffness: 0.5, domain: [-Infinity, Infinity] }).plot()
      .options.x;
    expect(domain.map((end) => Math.abs(end) > 8 && Math.abs(end) < 20)).toEqual([true, true]);
  });
});
