import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { schrodinger } from "../../../src/index.js";
import { solveBoundStates } from "../../../src/solvers/line/bound/solve.js";
import { readModel } from "../../../src/solvers/line/model.js";
import { levelsByShooting } from "../../../src/solvers/line/shooting/levels.js";
import { PerturbedStep } from "../../../src/solvers/line/shooting/step.js";
import { expectClose } from "../../support/close.js";

const { PI, abs, cos, sin, exp } = Math;
const LINE = [-Infinity, Infinity];
const shoot = (options, count) => levelsByShooting(readModel(options), { count }, () => {});

function expectAgreement(options, count) {
  const shot = shoot(options, count);
  const { solution } = solveBoundStates(readModel({ ...options, tolerance: 1e-13 }), { count }, () => {});
  solution.states.forEach(({ energy }, n) =>
    expectClose(shot.energies[n], energy, shot.errors[n] + solution.errors[n]),
  );
}

describe("a perturbed step", () => {
  it.each([-1e8, -900, -150, -9.87, -1e-9, 0, 3, 200, 1e4])(
    "is exact for a constant perturbation, and keeps the Wronskian, at Z = %d",
    (z) => {
      const [perturbed, plain, sloping] = [new Float64Array(4), new Float64Array(4), new Float64Array(4)];
      const growth = (value) => Math.sqrt(Math.max(0, value));
      new PerturbedStep([1.5]).propagator(z, perturbed);
      new PerturbedStep([0]).propagator(z + 1.5, plain);
      expectClose(
        perturbed,
        plain.map((entry) => entry * exp(growth(z + 1.5) - growth(z))),
        4e-15 * (3 + abs(z)),
      );
      new PerturbedStep([-1, 3, -2, 1]).propagator(z, sloping);
      expectClose(sloping[0] * sloping[3] - sloping[1] * sloping[2], exp(-2 * growth(z)), 1e-14);
    },
  );
});

describe("many levels by shooting", () => {
  it("are exact to their errors however high", () => {
    const box = shoot({ potential: () => 3, domain: [0, PI], right: "neumann" }, 5000);
    box.energies.forEach((energy, n) => expectClose(energy, 3 + (n + 0.5) ** 2, box.errors[n]));
    const oscillator = shoot({ potential: (x) => x * x, domain: LINE }, 1000);
    oscillator.energies.forEach((energy, n) => expectClose(energy, 2 * n + 1, oscillator.errors[n]));
  });

  it.each([
    [{ stiffness: (x) => x * x, domain: [1, Math.E] }, (n) => 0.25 + ((n + 1) * PI) ** 2],
    [{ weight: (x) => (1 + x) ** -4, domain: [0, 1] }, (n) => (2 * (n + 1) * PI) ** 2],
    [
      {
        stiffness: (x) => exp(8 * x),
        weight: (x) => exp(8 * x),
        domain: [0, PI],
        left: "neumann",
        right: "neumann",
      },
      (n) => (n === 0 ? 0 : 16 + n * n),
    ],
  ])("are exact to their errors with a varying stiffness or weight: %#", (options, exact) => {
    const { energies, errors } = shoot(options, 300);
    energies.forEach((energy, n) => expectClose(energy, exact(n), errors[n]));
  });

  it.each([
    { potential: (x) => x * x, stiffness: (x) => 1 + 0.5 / (1 + x * x), domain: LINE },
    {
      stiffness: (x) => (x < 0.3 ? 1 : 5 + sin(3 * x)),
      weight: (x) => 1 + abs(x + 0.4),
      domain: [-1, 1],
      left: { robin: -3 },
      right: { robin: 2 },
    },
    { potential: (x) => -60 * cos(2 * x) + 900 * sin(2 * x) ** 2, domain: [-PI / 2, PI / 2] },
    { potential: (x) => (x * x - 25) ** 2, domain: LINE },
    { potential: (x) => 40 * cos(x), domain: [0, 60] },
    { potential: (r) => 4 * (r ** -12 - r ** -6), stiffness: 1e-5, domain: [0, Infinity] },
    { potential: (x) => (abs(x) < 1 ? 0 : 1e7), domain: LINE },
    { potential: exp, stiffness: 2, weight: 3, domain: [-1, 2], left: { robin: -30 }, right: { robin: 5 } },
  ])("agree with finite elements: %#", (options) => expectAgreement(options, 40));

  it("agree with finite elements for random potentials with jumps", () => {
    const value = fc.integer({ min: -100, max: 100 }).map((n) => n / 37);
    fc.assert(
      fc.property(value, value, value, (jump, height, ripple) => {
        expectAgreement(
          { potential: (x) => x * x + (x > jump ? 50 * height : 0) + 20 * ripple * sin(3 * x), domain: LINE },
          30,
        );
      }),
      { numRuns: 15 },
    );
  });

  it("leave singular problems to finite elements, which also give the functions", () => {
    expect(shoot({ potential: (x) => -2 / x, domain: [0, Infinity] }, 50)).toBeUndefined();
    expect(shoot({ stiffness: (x) => 1 - x * x, domain: [-1, 1] }, 50)).toBeUndefined();
    expectClose(
      abs(
        schrodinger({ domain: [0, PI] })
          .boundStates({ count: 40 })
          .functions[39](1),
      ),
      abs(Math.sqrt(2 / PI) * sin(40)),
      1e-10,
    );
  });
});
