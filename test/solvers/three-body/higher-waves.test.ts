import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RealMatrix } from "../../../src/linalg/dense/real-matrix.js";
import { nuclearForce } from "../../../src/models/nuclear-forces.js";
import { integrate } from "../../../src/numerics/integrate.js";
import { linspace } from "../../../src/numerics/range.js";
import { RadialSources } from "../../../src/solvers/three-body/pair/radial-sources.js";
import { threeBody } from "../../../src/solvers/three-body/three-body.js";
import { expectClose } from "../../support/close.js";

const SLOW = { timeout: 240_000 };
const bosons = (potential, options = {}) => threeBody({ potential, method: "momentum", ...options });
const gaussian = (r) => -4 * Math.exp(-r * r);
const hardCore = (r) => (r < 0.5 ? Infinity : r < 1.5 ? -3 : 0);

describe("sources in a higher wave", () => {
  const sample = (space, source) => RealMatrix.from([Array.from(space.rule.points, source)]);

  it("have the transforms of closed form, at slow and fast momenta", () => {
    // ∫ r^(l + 2) exp(-r) j_l(p r) dr = 2 (l + 1)! (2p)^l/(1 + p²)^(l + 2)
    const edges = [0, 0.3, 1, 2, 4, 7, 11, 16, 22, 30, 40, 52, 66];
    fc.assert(
      fc.property(fc.constantFrom(2, 4, 8), fc.double({ min: -2, max: 2, noNaN: true }), (l, power) => {
        const p = 10 ** power;
        const space = new RadialSources(edges, 14, l);
        let factorial = 1;
        for (let n = 2; n <= l + 1; n++) factorial *= n;
        const source = sample(space, (r) => (r ** (l + 1) * Math.exp(-r)) / factorial);
        const found = space.transforms([p]).apply(source.data)[0];
        expectClose(found, (2 * (2 * p) ** l) / (1 + p * p) ** (l + 2), 1e-9);
      }),
      { numRuns: 30 },
    );
  });

  it.each([1, 2] as const)("overlap as their transforms do, with the power %i of the propagator", (power) => {
    // The mesh ends with the source, so much of the wave lies beyond it.
    const space = new RadialSources(linspace(0, 1, 4), 12, 2);
    const source = sample(space, (r) => r ** 3 * (1 - r * r) ** 3);
    const transform = (p) => space.transforms([p]).apply(source.data)[0];
    const { value } = integrate((p) => (p * transform(p)) ** 2 / (p * p + 0.7) ** power, [0, 150]);
    expectClose(space.overlaps(source)(0.7, power).get(0, 0) / ((2 / Math.PI) * value), 1, 1e-7);
  });
});

describe("published values", SLOW, () => {
  it("the MT-V trimer, wave by wave (Schellingerhout, Kok and Bosveld)", () => {
    const potential = (r) => (1458.047 * Math.exp(-3.11 * r) - 578.089 * Math.exp(-1.55 * r)) / r;
    const solve = (maxL) => bosons(potential, { hbar2: 41.47, maxL }).boundStates();
    expectClose(solve(6).energies, [-8.2522], 1e-4);
    const { energies, warnings } = solve(undefined);
    expectClose(energies, [-8.2528], 2e-4);
    expect(warnings).toEqual([]);
  });
});

describe("second methods", SLOW, () => {
  it.each([
    ["two Gaussian states up to l = 2", gaussian, 2, 2],
    ["a square well up to l = 4", (r) => (r < 2 ? -1.5 : 0), 4, 1],
    ["a Borromean state in all waves", (r) => 0.6 * gaussian(r), undefined, 1],
  ])("configuration space agrees on %s", (_, potential, maxL, count) => {
    const problem = bosons(potential, { maxL });
    const states = problem.boundStates({ count });
    const other = problem.with({ method: "configuration" }).boundStates({ count });
    expect([states.energies.length, states.warnings]).toEqual([count, []]);
    states.energies.forEach((energy, k) =>
      expectClose(energy, other.energies[k], states.errors[k] + other.errors[k]),
    );
  });

  it("the scattering length has its pole at a trimer, with the residue that unitarity demands", () => {
    // 1/a = κ - r κ²/2, so 1/(a κ) → 1, along a line, as a new trimer reaches the dimer.
    const [first, second] = [16.35, 16.38].map((strength) => {
      const problem = bosons((r) => -strength * Math.exp(-r * r), {
        maxL: 2,
        tolerance: 1e-4,
      });
      // The depth is 1e-5 of the energy, and needs more digits than a does.
      const { energies, threshold } = problem.with({ tolerance: 1e-6 }).boundStates({ count: 3 });
      const kappa = Math.sqrt((4 / 3) * (threshold - energies[2]));
      return { kappa, ratio: 1 / (kappa * problem.scatteringLength().value) };
    });
    const slope = (second.ratio - first.ratio) / (second.kappa - first.kappa);
    expectClose(first.ratio - slope * first.kappa, 1, 1e-3);
  });
});

describe("the scattering length", SLOW, () => {
  it("converges in the waves unasked, in any units", () => {
    const length = threeBody({ potential: gaussian }).scatteringLength();
    expect(length.warnings).toEqual([]);
    const gaps = [0, 2, 4].map((maxL) =>
      Math.abs(threeBody({ potential: gaussian, maxL }).scatteringLength().value - length.value),
    );
    expect(gaps[0]).toBeGreaterThan(10 * length.error);
    expect(gaps[1]).toBeLessThan(gaps[0] / 10);
    expect(gaps[2]).toBeLessThan(gaps[1] / 10);
    const scaled = bosons((r) => 1e-20 * gaussian(r / 1e-10), { hbar2: 3e-40, masses: [3, 3, 3] });
    expectClose(scaled.scatteringLength().value * 1e10, length.value, length.error);
  });

  it("gains nothing from an odd wave", () => {
    const [odd, even] = [3, 2].map((maxL) => bosons(gaussian, { maxL }).scatteringLength().value);
    expect(odd).toBe(even);
  });

  it.each([
    ["a Yukawa sum", nuclearForce("MT-V"), 41.47],
    ["a square well", (r) => (r < 2 ? -1.5 : 0), 1],
  ])("of %s has an error that does not understate", (_, potential, hbar2) => {
    const [rough, fine] = [1e-2, 4e-6].map((tolerance) =>
      bosons(potential, { hbar2, tolerance }).scatteringLength(),
    );
    expectClose(rough.value, fine.value, rough.error);
    expect(fine.error).toBeLessThan(1e-5 * fine.value);
  });

  it("warns of the error reached at a hard core", () => {
    const { value, error, warnings } = bosons(hardCore).scatteringLength();
    expect(warnings[0]).toMatch(/relative error of .* hard core/);
    expect(error).toBeLessThan(2e-3 * value);
  });
});

it("takes a hard core to momentum space unasked", () => {
  const options = { potential: hardCore, maxL: 2, tolerance: 1e-3 };
  expect(threeBody(options).boundStates().energies).toEqual(
    threeBody({ ...options, method: "momentum" }).boundStates().energies,
  );
});
