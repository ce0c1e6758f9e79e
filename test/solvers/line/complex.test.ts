import { describe, expect, it } from "vitest";
import { complex, grid, lagrange, schrodinger } from "../../../src/index.js";
import { distance, expectClose } from "../../support/close.js";

const { exp, abs, cosh, sqrt, PI } = Math;
const LINE = [-Infinity, Infinity];

function expectHonest(result, expected, slack = 0) {
  expect(result.warnings).toEqual([]);
  expect(result.energies).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(distance(result.energies[i], value)).toBeLessThanOrEqual(result.errors[i] + slack),
  );
}

/** The poles of a delta shell of strength g at r = 1 solve exp(2ik) = 1 - 2ik/g. */
function shellPole(strength, n) {
  let k = complex(n * PI);
  for (let step = 0; step < 200; step++) {
    k = complex(1)
      .sub(k.mul(complex(0, 2 / strength)))
      .log()
      .mul(complex(0, -0.5))
      .add(n * PI);
  }
  return k.mul(k);
}

describe("resonances", () => {
  const shell = (strength, more) =>
    schrodinger({ deltas: [{ at: 1, strength }], domain: [0, 1.5], right: "open", ...more });

  it("converge from real and complex starts", () => {
    expectHonest(
      shell(10).resonances({ near: [8, { re: 34, im: -3 }] }),
      [shellPole(10, 1), shellPole(10, 2)],
      1e-14,
    );
  });

  it("keep the digits of a width far below the rounding of the position", () => {
    const [pole] = shell(1e9).resonances({ near: 9.8 }).energies;
    expectClose(pole.im / ((-2 * PI ** 3) / 1e18), 1, 1e-5);
  });

  it("are found in a window with no start", () => {
    expectHonest(
      shell(30).resonances({ from: 1, to: 100 }),
      [1, 2, 3].map((n) => shellPole(30, n)),
      1e-13,
    );
    expectHonest(
      shell(30, { domain: [0, Infinity] }).resonances({ from: 1, to: 50 }),
      [1, 2].map((n) => shellPole(30, n)),
      1e-13,
    );
  });

  it("match the published pole of 7.5 r² exp(-r) on the half-line", () => {
    const barrier = schrodinger({
      potential: (r) => 7.5 * r * r * exp(-r),
      stiffness: 0.5,
      domain: [0, Infinity],
    });
    expectHonest(barrier.resonances({ near: 3.4 }), [complex(3.42639031015, -0.01277448059)], 2e-11);
    expectHonest(barrier.resonances({ from: 1, to: 4 }), [complex(3.42639031015, -0.01277448059)], 2e-11);
  });

  it("are the same with a centrifugal and Coulomb tail wherever the mesh ends", () => {
    const potential = (r) => (r < 1 ? -25 : 0) + 12 / r ** 2 + 3 / r;
    const [near, far] = [1.5, 9].map((end) =>
      schrodinger({ potential, domain: [0, end], right: { tail: { l: 3, coulomb: 3 } } }).resonances({
        near: 8.5,
      }),
    );
    expectClose(near.energies, far.energies, near.errors[0] + far.errors[0]);
    expect(near.energies[0].im).toBeLessThan(-0.01);
  });

  it("include a Feshbach resonance, whose closed channel decays", () => {
    const potential = (x) => [
      [0, 0.1 / cosh(x) ** 2],
      [0.1 / cosh(x) ** 2, 3 - 2 / cosh(x) ** 2],
    ];
    const problem = schrodinger({ potential, domain: LINE });
    const [pole] = problem.resonances({ from: 1, to: 2.9 }).energies;
    expectClose(pole.re, 2, 0.01);
    expect(problem.scattering({ energy: pole.re }).transmission[0]).toBeLessThan(1e-4);
  });

  it("estimate the error of a given mesh", () => {
    const result = shell(10, { mesh: grid("0(3)1(1)1.5"), element: lagrange(3) }).resonances({ near: 8 });
    expectClose(result.errors[0] / distance(result.energies[0], shellPole(10, 1)), 1, 1e-4);
  });

  it("give normalised functions that are outgoing at the end", () => {
    const { energies, functions } = shell(10).resonances({ near: 8 });
    expectClose(
      functions[0].derivative(1.4).div(functions[0](1.4)),
      energies[0].sqrt().mul(complex(0, 1)),
      1e-8,
    );
  });

  it("say so when there is no pole to reach", () => {
    const result = schrodinger({ domain: [0, 1], right: "open", potential: () => 0 }).resonances({ near: 5 });
    expect(result.warnings.join()).toMatch(/reached no pole|was not met/);
    expect(() => shell(10).resonances({})).toThrow(/either near.*or from and to/);
  });
});

describe("eigenvalues of complex potentials", () => {
  it("are real for i x³", () => {
    const result = schrodinger({ potential: (x) => complex(0, x ** 3), domain: LINE }).eigenvalues({
      count: 3,
    });
    expectHonest(result, [1.156267071988113, 4.109228752809652, 7.562273854978828], 1e-14);
  });

  it("match the rotated and the shifted oscillator", () => {
    const factor = complex(1, 1);
    expectHonest(
      schrodinger({ potential: (x) => factor.mul(x * x), domain: LINE }).eigenvalues({ count: 5 }),
      [1, 3, 5, 7, 9].map((n) => factor.sqrt().mul(n)),
    );
    expectHonest(
      schrodinger({ potential: (x) => complex(x * x, 2 * x), domain: [-10, 10] }).eigenvalues({ count: 4 }),
      [2, 4, 6, 8],
    );
  });

  it("come in conjugate pairs when PT symmetry is broken", () => {
    // Scarf II: E = -(n + 1/2 - (√(1/4 + V1 + V2) ± i √(V2 - V1 - 1/4))/2)²
    const potential = (x) => complex(-2 / cosh(x) ** 2, (3 * Math.tanh(x)) / cosh(x));
    const level = complex(0.5 - sqrt(5.25) / 2, sqrt(0.75) / 2)
      .pow(2)
      .neg();
    for (const domain of [[-40, 40], LINE]) {
      expectHonest(
        schrodinger({ potential, domain }).eigenvalues({ count: 2 }),
        [level.conj(), level],
        1e-14,
      );
    }
  });

  it("are ordered by real part, however large the imaginary one", () => {
    const potential = (x) => (abs(x) < 0.1 ? 1e5 : x < 0 ? complex(0, 300) : 5);
    const { energies } = schrodinger({ potential, domain: [-1, 1] }).eigenvalues({ count: 2 });
    expectClose(
      energies.map(({ im }) => im),
      [300, 0],
      0.1,
    );
  });

  it("serve real potentials and given meshes too", () => {
    expectHonest(schrodinger({ domain: [0, PI] }).eigenvalues({ count: 3 }), [1, 4, 9]);
    expectHonest(
      schrodinger({ potential: complex(0, 1), mesh: grid([0, 8, PI]) }).eigenvalues({ count: 2 }),
      [complex(1, 1), complex(4, 1)],
    );
  });

  it("are pointed to by boundStates, and point to resonances", () => {
    expect(() => schrodinger({ potential: complex(0, 1), domain: [0, 1] }).boundStates()).toThrow(
      /use eigenvalues/,
    );
    expect(() => schrodinger({ domain: [0, 1], right: "open" }).eigenvalues()).toThrow(/use resonances/);
  });
});
