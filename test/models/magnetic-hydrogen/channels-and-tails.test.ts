import { describe, expect, it } from "vitest";
import { magneticHydrogen } from "../../../src/models/magnetic-hydrogen/magnetic-hydrogen.js";
import { range } from "../../../src/numerics/range.js";
import { expectClose } from "../../support/close.js";
import { spheroidal } from "./series/numerical-channels.js";

const BASES = ["cylindrical", "spheroidal"] as const;
const REFERENCES = ["coulomb", "elementary"] as const;

describe("the Legendre expansion", () => {
  const sector = { field: 0.7, m: -2, parity: "odd" };
  const atom = magneticHydrogen({ ...sector, basis: "spheroidal", channels: 3 });

  it("rebuilds the channel from Ferrers' functions", () => {
    const { degrees, unnormalised, eigenvalues } = atom.legendreExpansion(2.5);
    const eta = 0.4;
    const ferrers = [0, 0, 3 * (1 - eta * eta)];
    for (let l = 2; l < degrees.at(-1); l++) {
      ferrers.push(((2 * l + 1) * eta * ferrers[l] - (l + 2) * ferrers[l - 1]) / (l - 1));
    }
    const sum = degrees.reduce((total, l, s) => total + unnormalised.get(s, 1) * ferrers[l], 0);
    expectClose(sum, atom.channelsAt(2.5).functions(eta)[1], 1e-12);
    expectClose(eigenvalues, atom.with({ m: 2 }).legendreExpansion(2.5).eigenvalues, 1e-11);
  });

  it("has a matrix whose derivatives give the couplings, with their signs", () => {
    const pairs = atom.angularMatrix().at(6, { count: 3, order: 5 });
    const { energies, Q, H } = atom.channelsAt(6);
    expectClose(pairs.derivative(0).energies, energies, 1e-10);
    expectClose(pairs.derivative(0).Q, Q, 1e-11);
    expectClose(pairs.derivative(0).H, H, 1e-11);
    const independent = spheroidal(sector).at(6, { count: 3, order: 5 });
    expectClose(pairs.derivative(5).energies, independent.derivative(5).energies, 1e-8);
  });
});

describe("the solutions far out", () => {
  it.each(BASES)("solve the %s equations with numerical coefficients, in both forms", (basis) => {
    const atom = magneticHydrogen({ field: 2, charge: 1.5, m: 1, basis, channels: 4 });
    const [r, h, energy] = [60, 1e-3, 3.6];
    const power = basis === "spheroidal" ? 2 : 0;
    for (const reference of REFERENCES) {
      const far = atom.asymptoticSolutions({ energy, reference });
      const solutionAt = (x) => {
        const { regular, regularDerivative } = far.at(x);
        const [y, slope] = [regular, regularDerivative].map((matrix) => matrix.real().getColumnVector(0));
        const channels = atom.channelsAt(x);
        return {
          y,
          slope,
          ...channels,
          flux: slope
            .clone()
            .sub(channels.Q.mmul(y))
            .mul(x ** power),
        };
      };
      const [below, { y, slope, energies, Q, H }, above] = [r - h, r, r + h].map(solutionAt);
      const curves = energies.map((value) => (power ? value / r ** 2 - 3 / r : value) - 2 * energy);
      const rest = H.mmul(y).add(Q.mmul(slope)).add(y.clone().mulColumnVector(curves));
      expectClose(above.flux.sub(below.flux).div(2 * h * r ** power), rest, 1e-6 * y.norm());
      expectClose(far.wronskian(r), [[1]], 1e-10);
    }
  });

  it("have the first coefficients of the closed forms", () => {
    const [field, charge, k] = [0.5, 2, 0.8];
    const atom = magneticHydrogen({ field, charge, m: -3, basis: "spheroidal", channels: 3 });
    const energy = atom.thresholds[0] + (k * k) / 2;
    const [coulomb, elementary] = REFERENCES.map((reference) =>
      atom.asymptoticSolutions({ energy, reference, order: 2 }),
    );
    expectClose(coulomb.psi[1].real().getColumn(0), [-4 / field, 2 / field, 0], 1e-12);
    const { re, im } = elementary.phi[1].get(0, 0);
    expectClose([re, im], [-charge / (2 * k * k), charge ** 2 / (2 * k ** 3) - (4 * k) / field], 1e-12);
  });
});

describe("one channel alone", () => {
  it.each(BASES)("brackets the lowest %s level", (basis) => {
    const atom = magneticHydrogen({ field: 3, m: -1, basis, channels: 3, tolerance: 1e-7 });
    const [lower, upper] = [false, true].map(
      (withH) => atom.diagonal({ withH }).boundStates().energies[0] / 2,
    );
    const [coupled] = atom.boundStates().energies;
    expect(lower).toBeLessThan(coupled);
    expect(coupled).toBeLessThan(upper);
    expectClose([upper], atom.with({ channels: 1 }).boundStates().energies, 1e-6);
  });

  it("has the levels of the free atom in a weak field", () => {
    const atom = magneticHydrogen({ field: 1e-7, channels: 2 });
    const { energies } = atom.diagonal({ channel: 1, withH: false }).boundStates({ count: 2 });
    expectClose(energies, [-1 / 9, -1 / 16], 1e-8);
  });
});

describe("the whole atom", () => {
  it("keeps its digits at m = ±200, where the binding is 1e-4", () => {
    const field = 2.553191e-5;
    const atom = magneticHydrogen({ field, m: -200, channels: 4 });
    const { bindingEnergies, errors, states } = atom.boundStates({ count: 5 });
    expect(errors[0] / bindingEnergies[0]).toBeLessThan(1e-8);
    expectClose(states[4].meanChannel, 1, 1e-2);
    const mirrored = atom.with({ m: 200 }).boundStates().bindingEnergies[0];
    const scaled = atom.with({ field: 1e4 * field, charge: 100 }).boundStates().bindingEnergies[0] / 1e4;
    expectClose([mirrored / bindingEnergies[0], scaled / bindingEnergies[0]], [1, 1], 1e-8);
  }, 60_000);

  it("agrees between the bases for an odd state of an ion", () => {
    const [cylindrical, round] = BASES.map((basis) =>
      magneticHydrogen({
        field: 20,
        charge: 2,
        m: 1,
        parity: "odd",
        basis,
        channels: 8,
        tolerance: 1e-7,
      }).boundStates(),
    );
    expectClose(cylindrical.energies, round.energies, cylindrical.errors[0] + round.errors[0]);
    expectClose(cylindrical.energies, round.energies, 1e-6);
  }, 60_000);

  it("rebuilds a free wave from its radial functions", () => {
    const atom = magneticHydrogen({
      field: 1,
      charge: 0,
      parity: "odd",
      channels: 6,
      basis: "spheroidal",
      tolerance: 1e-6,
    });
    const psi = atom.fullFunction(atom.radial.scattering({ energy: 1.49 }).standingWaves[0]);
    const free = (rho, z) => Math.exp((-rho * rho) / 4) * Math.sin(0.7 * z);
    const ratios = range(4).map((k) => psi(k / 2, 2 * k - 3) / free(k / 2, 2 * k - 3));
    expectClose(
      ratios.map((ratio) => ratio / ratios[0]),
      [1, 1, 1, 1],
      1e-3,
    );
  });

  it("gives the unit of the threshold in a warning", () => {
    const { energies, warnings } = magneticHydrogen({ field: 1, charge: -1, channels: 2 }).boundStates();
    expect(energies).toEqual([]);
    expect(warnings[0]).toMatch(/no bound state.*twice the energy/);
  });

  it("refuses bad input", () => {
    const atom = magneticHydrogen({ field: 1, channels: 2 });
    expect(() => atom.diagonal({ channel: 2 })).toThrow(/channel must be/);
    expect(() => atom.diagonal({ withH: "no" })).toThrow(/true or false/);
    expect(() => atom.asymptoticSolutions({ energy: NaN })).toThrow(/energy must be/);
    expect(() => atom.asymptoticSolutions({ energy: 1, reference: "bessel" })).toThrow(/"elementary"/);
    expect(() => atom.angularMatrix({ terms: 1e6 })).toThrow(/terms must be/);
    expect(() => atom.fullFunction(() => [1, 2, 3])(1, 1)).toThrow(/raise channels/);
  });
});
