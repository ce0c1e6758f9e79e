import { describe, expect, it } from "vitest";
import { lagrange } from "../../../src/fem/line/element.js";
import { grid } from "../../../src/fem/line/grid.js";
import { ComplexMatrix } from "../../../src/linalg/dense/complex-matrix.js";
import { tunnellingPair } from "../../../src/models/tunnelling-pair/tunnelling-pair.js";
import { schrodinger } from "../../../src/solvers/line/schrodinger.js";
import { expectClose } from "../../support/close.js";

const gaussian = (x) => 3 * Math.exp(-x * x);
const sum = (terms, r) =>
  terms.map((term, n) => term.scale(r ** -n)).reduce((total, term) => total.add(term));
const unequal = tunnellingPair({
  masses: [1, 3],
  barrier: [
    { charge: 0.2, core: 1, exponent: 2 },
    { charge: 0.1, core: 1.5, exponent: 4 },
  ],
});

describe("tunnellingPair", () => {
  it("averages a Gaussian barrier over the ground state", () => {
    const pair = tunnellingPair({ masses: [1, 3], barrier: [gaussian, () => 0] });
    const spread = 1 + 0.75 ** 2;
    const exact = 1 + (3 / Math.sqrt(spread)) * Math.exp(-((3 / 16) * 1.3 ** 2) / spread);
    expectClose(pair.galerkin({ channels: 3 }).options.potential(1.3).get(0, 0), exact, 1e-14);
  });

  it("finds jumps that it was not told of", () => {
    const wall = (x) => (Math.abs(x - 0.1) < 0.33 ? 5 : 0);
    const [hinted, bare] = [[-0.23, 0.43], []].map((breakpoints) =>
      tunnellingPair({ barrier: { potential: wall, breakpoints } })
        .galerkin({ channels: 4 })
        .options.potential(0.7),
    );
    expectClose(bare.toMatrix(), hinted.toMatrix(), 1e-12);
  });

  it("has tails that sum to V and Q on both sides, in both bases", () => {
    const where = { channels: 3, mesh: grid("-40(2)40") };
    const [fixed, adiabatic] = [unequal.galerkin(where), unequal.kantorovich(where)].map(
      ({ options }) => options,
    );
    for (const [end, z] of [
      ["left", -40],
      ["right", 40],
    ]) {
      expectClose(sum(fixed[end].tail.potential, 40).toMatrix(), fixed.potential(z).toMatrix(), 1e-11);
      expectClose(sum(adiabatic[end].tail.potential, 40).toMatrix(), adiabatic.potential(z), 1e-9);
      expectClose(sum(adiabatic[end].tail.coupling, 40).toMatrix(), adiabatic.coupling(z), 1e-10);
    }
  });

  it("gives one S in both bases", () => {
    const where = { channels: 8, mesh: grid("-30(5)-10(10)10(5)30"), element: lagrange(10) };
    const bond = { mesh: grid("-9(14)9"), element: lagrange(8) };
    const [fixed, adiabatic] = [unequal.galerkin(where), unequal.kantorovich({ ...where, bond })].map(
      (problem) => problem.scattering({ energy: 4 }),
    );
    expectClose(fixed.S.adjoint().mul(fixed.S), ComplexMatrix.identity(4), 1e-7);
    expectClose(adiabatic.S, fixed.S, 1e-5);
    expect([...fixed.warnings, ...adiabatic.warnings]).toEqual([]);
  });

  it("separates when only a very heavy particle meets a barrier", () => {
    const scale = 1e4 / (1e8 + 1);
    const pair = tunnellingPair({ masses: [1e8, 1], barrier: [(x) => gaussian(x / scale), () => 0] });
    const alone = schrodinger({ potential: gaussian, domain: [-Infinity, Infinity] }).scattering({
      energy: 1.5,
    });
    expectClose(pair.galerkin({ channels: 2, tolerance: 1e-8 }).scattering({ energy: 2.5 }).S, alone.S, 1e-6);
  });

  it("splits by parity", () => {
    const pair = tunnellingPair({ barrier: gaussian });
    const where = { mesh: grid("-14(14)14"), element: lagrange(8) };
    const whole = pair.galerkin({ channels: 6, ...where }).scattering({ energy: 6 }).transmission;
    const parts = (["even", "odd"] as const).map(
      (parity) => pair.galerkin({ channels: 3, parity, ...where }).scattering({ energy: 6 }).transmission[0],
    );
    expectClose(parts, whole.slice(0, 2), 1e-12);
  });

  it("chooses a box at which the last state is small", () => {
    const x = unequal.box(1, 1e-10);
    expectClose(Math.log10(Math.exp(-(x * x) / 2)), -10, 1);
  });

  it("refuses bad input", () => {
    expect(() => unequal.galerkin({ channels: 3, parity: "even" })).toThrow(/equal masses/);
    expect(() => tunnellingPair({ masses: [1], barrier: gaussian })).toThrow(/masses must have one entry/);
    expect(() => tunnellingPair({ barrier: { charge: 1, core: 2, cutoff: 1 } })).toThrow(
      /cutoff must exceed/,
    );
    expect(() => tunnellingPair({ barrier: { charge: 1, kore: 2 } })).toThrow(/did you mean "core"/);
  });
});
