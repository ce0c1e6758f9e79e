import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linspace, schrodinger, tabulated } from "../../../src/index.js";
import { applyRule, compositeRule, gaussLegendre } from "../../../src/numerics/quadrature.js";
import { expectClose } from "../../support/close.js";
import { PROBLEMS } from "./problems.js";

const { PI, exp, sqrt, cos, sin, cosh, abs } = Math;
const LINE = [-Infinity, Infinity];
const HALF = [0, Infinity];

/** Rounding next to an end at x ≠ 0, or far from the origin, keeps these from 1e-12, and they say so. */
const LIMITED_BY_ROUNDING = [
  "Pöschl-Teller, at 5000",
  "Legendre, Liouville form",
  "Chebyshev",
  "Chebyshev, Neumann",
  "associated Legendre, m = 1/4",
];

describe.each(PROBLEMS)("$name", ({ name, options, count, exact, published }) => {
  it("has every level within its error, at every tolerance", () => {
    let finest;
    for (const tolerance of [1e-12, 1e-10, 1e-6]) {
      const states = schrodinger({ ...options, tolerance }).boundStates({ count });
      finest ??= states;
      expect(states.energies).toHaveLength(count);
      const known = exact
        ? states.energies.map((_, n) => [n, exact(n), 0])
        : [...published, ...finest.energies.map((energy, n) => [n, energy, finest.errors[n]])];
      for (const [n, value, slack] of known) {
        expect(abs(states.energies[n] - value)).toBeLessThanOrEqual(states.errors[n] + slack);
      }
      if (tolerance === 1e-6 || !LIMITED_BY_ROUNDING.includes(name)) expect(states.warnings).toEqual([]);
    }
  });
});

describe("hard cases", () => {
  it("resolves a tight cluster", () => {
    const { energies } = schrodinger({
      potential: (x) => -60 * cos(2 * x) + 900 * sin(2 * x) ** 2,
      domain: [-PI / 2, PI / 2],
    }).boundStates({ count: 100 });
    expect(energies).toEqual(energies.toSorted((a, b) => a - b));
    expectClose([energies[3] - energies[2], energies[4] - energies[3]], [7.6e-8, 7.6e-8], 1e-9);
  });

  it.each([0, 4])("survives a shift on the eigenvalue %d", (near) => {
    const { energies } = schrodinger({ domain: [0, PI], left: "neumann", right: "neumann" }).boundStates({
      count: 5,
      near,
    });
    expectClose(energies, [0, 1, 4, 9, 16], 1e-11);
  });

  it("finds the states nearest a high energy, with their numbers", () => {
    const states = schrodinger({ potential: (x) => -2 / x, domain: HALF }).boundStates({
      count: 3,
      near: -1 / 60.1 ** 2,
    });
    expect(states.indices).toEqual([58, 59, 60]);
    expectClose(
      states.energies,
      [59, 60, 61].map((n) => -1 / n ** 2),
      3e-14,
    );
  });

  it("returns no state of an artificial box", () => {
    const states = schrodinger({ potential: (x) => -6 / cosh(x) ** 2, domain: LINE }).boundStates({
      count: 5,
    });
    expectClose(states.energies, [-4, -1], 1e-10);
    expect(states.warnings).toEqual([
      "There are only 2 bound states below the threshold 0; count asked for 5.",
    ]);
    for (const options of [
      { domain: LINE },
      { potential: (r) => 1 / r, domain: HALF },
      { potential: (r) => -1.44 * exp(-r), domain: HALF },
    ]) {
      expect(schrodinger(options).boundStates().warnings).toEqual([expect.stringMatching(/no bound state/)]);
    }
  });

  it("counts the levels below an energy", () => {
    expect(schrodinger({ potential: (x) => -6 / cosh(x) ** 2, domain: LINE }).countBelow(0)).toBe(2);
    expect(schrodinger({ potential: (x) => x * x, domain: LINE }).countBelow(100)).toBe(50);
  });

  it("warns if Dirichlet is asked for where p vanishes", () => {
    const states = schrodinger({
      stiffness: (x) => 1 - x * x,
      domain: [-1, 1],
      left: "dirichlet",
    }).boundStates({ count: 4 });
    expectClose(states.energies, [0, 2, 6, 12], 1e-10);
    expect(states.warnings).toEqual([
      expect.stringMatching(/x = -1 is a singular end, where a Dirichlet condition cannot be imposed/),
    ]);
  });

  it.each([
    [{ potential: (x) => -1 / x ** 2, domain: [0, 1] }, /no lowest state: near x = 0/],
    [{ potential: (x) => -1 / x ** 3, domain: HALF }, /no lowest state/],
    [{ potential: (x) => -(x ** 4), domain: LINE }, /no lowest state: the potential falls without bound/],
    [{ potential: (x) => x * x - 0.01 * x ** 3, domain: LINE }, /no lowest state/],
    [{ potential: cos, domain: LINE }, /has no limit/],
    [{ potential: (x) => 1 / (x - 0.3) ** 2, domain: [0, 1] }, /x = 0\.3 that cannot be integrated/],
    [{ potential: (x) => -1 / abs(x), domain: LINE }, /cannot be integrated/],
  ])("refuses %j", (options, message) => {
    expect(() => schrodinger(options).boundStates()).toThrow(message);
  });

  it("reports noise in the potential as an error that it cannot reduce", () => {
    const states = schrodinger({ potential: (x) => Math.fround(x * x), domain: LINE }).boundStates({
      count: 3,
    });
    states.energies.forEach((energy, n) => expectClose(energy, 2 * n + 1, states.errors[n]));
    expect(states.warnings).toEqual([expect.stringMatching(/tolerance 1e-10 was not met/)]);
  });

  it("takes a tabulated potential, bare or inside another function", () => {
    const x = linspace(-8, 8, 161);
    const curve = tabulated({ x, y: x.map((value) => -12 / cosh(value) ** 2) });
    const [bare, wrapped] = [curve, (value) => curve(value)].map((potential) =>
      schrodinger({ potential, domain: [-8, 8] }).boundStates({ count: 2 }),
    );
    expectClose(bare.energies, [-9, -4], 1e-6);
    expectClose(wrapped.energies, bare.energies, 1e-9);
    expect([...bare.warnings, ...wrapped.warnings]).toEqual([]);
  });

  it("writes out a Coulomb tail, however far the states reach into it", () => {
    const states = schrodinger({
      potential: (r) => -2 / r,
      domain: [0, 5],
      right: { tail: { coulomb: -2 } },
    }).boundStates({ count: 6 });
    expectClose(
      states.energies,
      [1, 2, 3, 4, 5, 6].map((n) => -1 / n ** 2),
      1e-11,
    );
  });

  it("does not depend on the origin or the units", () => {
    const reference = schrodinger({ potential: (x) => x ** 4 - 3 * abs(x - 0.2), domain: LINE }).boundStates({
      count: 3,
    }).energies;
    const power = fc.integer({ min: -14, max: 14 }).map((n) => 1.3 * 10 ** n);
    fc.assert(
      fc.property(power, power, fc.integer({ min: -50, max: 50 }), (length, energy, offset) => {
        const potential = (x) => energy * ((x / length - offset) ** 4 - 3 * abs(x / length - offset - 0.2));
        const states = schrodinger({ potential, stiffness: energy * length ** 2, domain: LINE }).boundStates({
          count: 3,
        });
        expectClose(
          states.energies.map((level) => level / energy),
          reference,
          1e-9,
        );
      }),
    );
  });

  it("bounds the error for random wells with jumps and kinks", () => {
    const value = fc.integer({ min: -100, max: 100 }).map((n) => n / 37);
    fc.assert(
      fc.property(value, value, value, value, (jump, kink, height, ripple) => {
        const options = {
          potential: (x) => x * x + (x > jump ? 5 * height : 0) + 3 * abs(x - kink) + ripple * sin(7 * x),
          domain: LINE,
        };
        const exact = schrodinger({ ...options, breakpoints: [jump, kink], tolerance: 1e-13 }).boundStates({
          count: 6,
        });
        const states = schrodinger({ ...options, tolerance: 1e-8 }).boundStates({ count: 6 });
        states.energies.forEach((energy, n) =>
          expectClose(energy, exact.energies[n], states.errors[n] + exact.errors[n]),
        );
        expect(states.warnings).toEqual([]);
      }),
    );
  });
});

describe("wave functions", () => {
  it("meet the tolerance point by point, with their derivatives, and vanish far out", () => {
    const [ground, first] = schrodinger({ potential: (x) => x * x, domain: LINE }).boundStates({
      count: 2,
    }).functions;
    for (const x of [...linspace(-7, 7, 57), 1e3]) {
      const gaussian = PI ** -0.25 * exp((-x * x) / 2);
      expectClose([ground(x), first(x)], [gaussian, sqrt(2) * x * gaussian], 1e-10);
      expectClose(ground.derivative(x), -x * gaussian, 1e-8);
    }
  });

  it("are right up to a singular end", () => {
    const radial = schrodinger({
      potential: (r) => -2 / r,
      stiffness: (r) => r * r,
      weight: (r) => r * r,
      domain: HALF,
    }).boundStates().functions[0];
    expectClose(
      [0, 1e-3, 2].map((r) => radial(r)),
      [0, 1e-3, 2].map((r) => 2 * exp(-r)),
      1e-8,
    );
    const root = schrodinger({ potential: (x) => x * x - 0.25 / x ** 2, domain: HALF }).boundStates()
      .functions[0];
    for (const x of [0, 1e-30, 1e-6, 1]) expectClose(root(x), sqrt(2 * x) * exp((-x * x) / 2), 1e-9);
  });

  it("are orthonormal with the weight, within a multiplet too", () => {
    const weight = (x) => 2 + cos(x);
    const { functions } = schrodinger({
      potential: [
        [1, 0],
        [0, 1],
      ],
      weight,
      domain: [0, 3],
    }).boundStates({ count: 4 });
    const overlap = (f, g) =>
      applyRule(
        compositeRule(gaussLegendre(40), [0, 3]),
        (x) => weight(x) * (f(x)[0] * g(x)[0] + f.component(1)(x) * g.component(1)(x)),
      );
    expectClose(
      functions.map((f) => functions.map((g) => overlap(f, g))),
      functions.map((f) => functions.map((g) => Number(f === g))),
      1e-10,
    );
  });

  it("repeat on a ring, and refuse a point outside a closed domain", () => {
    const [wave] = schrodinger({
      potential: cos,
      domain: [0, 2 * PI],
      left: "periodic",
      right: "periodic",
    }).boundStates().functions;
    expectClose(wave(1 + 4 * PI), wave(1), 1e-13);
    expect(() =>
      schrodinger({ domain: [0, 1] })
        .boundStates()
        .functions[0](2),
    ).toThrow(/x = 2 is outside the domain \[0, 1\]/);
  });
});
