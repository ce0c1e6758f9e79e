import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { integrate } from "../../../src/numerics/integrate.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { threeBody } from "../../../src/solvers/three-body/three-body.js";
import { expectClose } from "../../support/close.js";

const bosons = (potential, options = {}) => threeBody({ potential, maxL: 0, ...options });

/** κ² of a well of this depth and width, from k cot(k width) = -κ. */
function wellBinding(depth, width) {
  const bracket = [Math.PI / 2 / width, Math.min(Math.PI / width - 1e-9, Math.sqrt(depth))];
  return (
    depth - findRoot((k) => k / Math.tan(k * width) + Math.sqrt(Math.max(0, depth - k * k)), bracket) ** 2
  );
}

describe("the dimer", () => {
  it.each([
    ["Hulthén", (r) => -3 / Math.expm1(r), 1],
    ["Pöschl-Teller", (r) => -(2.5 * 1.5) / Math.cosh(r) ** 2, 0.25],
    ["deep Pöschl-Teller", (r) => -(9 * 8) / Math.cosh(r) ** 2, 49],
    ["hard-core", (r) => (r < 0.7 ? Infinity : r < 1.7 ? -4 : 0), wellBinding(4, 1)],
  ])("of the %s potential has its exact energy", (_, potential, binding) => {
    const dimer = bosons(potential).dimer();
    expectClose(dimer.energy, -binding, 1e-5 * binding);
    expectClose(dimer.energy, -binding, dimer.error);
    expect(dimer.warnings).toEqual([]);
  });

  it("is found in any square well, in any units", () => {
    const within = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(within(2.6, 20), within(-15, 6), within(-30, 10), (strength, length, energy) => {
        const [width, hbar2] = [10 ** length, 10 ** energy];
        const { energy: found } = bosons((r) => (r < width ? (-strength * hbar2) / width ** 2 : 0), {
          hbar2,
        }).dimer();
        expectClose((-found * width ** 2) / hbar2 / wellBinding(strength, 1), 1, 1e-7);
      }),
      { numRuns: 6 },
    );
  });

  it("has Hulthén's normalised wave function", () => {
    // u = √12 (e⁻ʳ - e⁻²ʳ)
    const exact = (p) => (Math.sqrt(12) / (Math.SQRT2 * Math.PI)) * (1 / (p * p + 1) - 1 / (p * p + 4));
    const { waveFunction } = bosons((r) => -3 / Math.expm1(r)).dimer();
    for (const p of [0, 0.4, 3, 20]) expectClose(waveFunction(p), exact(p), 1e-7);
  });

  it("is reported missing", () => {
    expect(() => bosons((r) => -2 * Math.exp(-r * r)).dimer()).toThrow(/there is no dimer/);
  });
});

describe("the t-matrix", () => {
  const yukawa = bosons((r) => (-5 * Math.exp(-r)) / r, { hbar2: 2 });

  it("starts from the Fourier transform of the potential", () => {
    const v = yukawa.momentumPotential();
    for (const [p, k] of [
      [0.3, 0.5],
      [2, 7],
      [20, 21],
      [1, 5000],
    ]) {
      expectClose(
        v(p, k),
        (-5 * Math.log1p((4 * p * k) / ((p - k) ** 2 + 1))) / (8 * Math.PI ** 2 * p * k),
        1e-9,
      );
    }
    expectClose(v(0, 0), -5 / (2 * Math.PI ** 2), 1e-9);
  });

  it("solves the Lippmann-Schwinger equation", () => {
    const gaussian = bosons((r) => -5 * Math.exp(-r * r), { hbar2: 2 });
    const v = gaussian.momentumPotential();
    const t = gaussian.tMatrix({ energy: -0.8 });
    const rescattered = integrate((k) => (k * k * v(0.5, k) * t(k, 1.5)) / (2 * k * k + 0.8), [0, 12], {
      tolerance: 1e-9,
    });
    expectClose(t(0.5, 1.5), v(0.5, 1.5) - 4 * Math.PI * rescattered.value, 1e-8);
  });

  it("gives the scattering length of a square well", () => {
    const t = bosons((r) => (r < 1 ? -4 : 0)).tMatrix({ energy: 0 });
    expectClose(2 * Math.PI ** 2 * t(0, 0), 1 - Math.tan(2) / 2, 1e-9);
  });

  it("refuses an energy in the continuum", () => {
    expect(() => yukawa.tMatrix({ energy: 1 })).toThrow(/0 or below/);
  });
});
