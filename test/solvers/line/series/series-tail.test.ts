import { describe, expect, it } from "vitest";
import { Complex } from "../../../../src/core/complex.js";
import { lagrange } from "../../../../src/fem/line/element.js";
import { grid } from "../../../../src/fem/line/grid.js";
import { ComplexMatrix } from "../../../../src/linalg/dense/complex-matrix.js";
import { coulombPhase } from "../../../../src/numerics/special/coulomb.js";
import { schrodinger } from "../../../../src/solvers/line/schrodinger.js";
import { expectClose } from "../../../support/close.js";

/** 1/(1 + x²)^(3/2) in powers of 1/|x|, times a matrix. */
function softCube(matrix, count) {
  let factor = 1;
  return Array.from({ length: count }, (_, n) => {
    if (n < 3 || n % 2 === 0) return 0;
    if (n > 3) factor *= -(n - 2) / (n - 3);
    return ComplexMatrix.from(matrix).scale(factor);
  });
}

const MIXING = [
  [-6, 2],
  [2, -9],
];
const TURN = [
  [0, 1],
  [-1, 0],
];
const soft = (matrix, x) => ComplexMatrix.from(matrix).scale((1 + x * x) ** -1.5);
const coupled = {
  potential: (x) => soft(MIXING, x).add(ComplexMatrix.diagonal([0, 5])),
  coupling: (x) => soft(TURN, x),
};
const tail = { potential: softCube(MIXING, 20).with(0, [0, 5]), coupling: softCube(TURN, 20) };
const onMesh = (text) => ({ mesh: grid(text), element: lagrange(10) });

describe("a series tail", () => {
  it("gives the phase shift of 1/r² and Coulomb terms in three dimensions", () => {
    const radial = { potential: (r) => -2 / r + 6 / r ** 2, stiffness: (r) => r * r, weight: (r) => r * r };
    const exact = Math.tan(coulombPhase(2, -1) - coulombPhase(0, -1));
    for (const where of [{ domain: [0, Infinity] }, onMesh("0(30)30")]) {
      const { K } = schrodinger({
        ...radial,
        ...where,
        right: { tail: { potential: [0, -2, 6] } },
      }).scattering({ energy: 1 });
      expectClose(K.get(0, 0) / exact, 1, 1e-9);
    }
  });

  it("gives one S at an infinite end, at a finite end and on a given mesh", () => {
    const ends = { ...coupled, left: { tail }, right: { tail } };
    for (const energy of [2, 7]) {
      const automatic = schrodinger({ ...ends, domain: [-Infinity, Infinity] }).scattering({ energy });
      expect(automatic.warnings).toEqual([]);
      expectClose(automatic.S, automatic.S.transpose(), 1e-11);
      for (const where of [{ domain: [-30, 30] }, onMesh("-30(26)-4(16)4(26)30")]) {
        expectClose(schrodinger({ ...ends, ...where }).scattering({ energy }).S, automatic.S, 2e-10);
      }
      const plain = schrodinger({
        ...coupled,
        domain: [-500, 500],
        left: "open",
        right: "open",
        tolerance: 1e-6,
      });
      expectClose(plain.scattering({ energy }).S, automatic.S, 5e-5);
    }
  });

  it("follows channels of one threshold that keep turning", () => {
    // Two free channels, seen from a frame that has turned by an angle of 0.7 ln r.
    const problem = schrodinger({
      potential: (r) => ComplexMatrix.identity(2).scale((0.7 / r) ** 2),
      coupling: (r) => ComplexMatrix.from(TURN).scale(0.7 / r),
      ...onMesh("1(30)25"),
      right: { tail: { potential: [0, 0, 0.49], coupling: [0, ComplexMatrix.from(TURN).scale(0.7)] } },
    });
    const result = problem.scattering({ energy: 2 });
    expectClose(result.wronskian, ComplexMatrix.identity(2), 1e-12);
    // Both vanish at r = 1, and the two senses of turning change places on reflection.
    expectClose(result.S.determinant(), Complex.polar(-1, -4 * Math.SQRT2), 1e-9);
  });

  it("gives bound states that reach beyond the end", () => {
    const hydrogen = { potential: (r) => -2 / r + 2 / r ** 2, right: { tail: { potential: [0, -2, 2] } } };
    const exact = [2, 3, 4].map((n) => -1 / n ** 2);
    expectClose(
      schrodinger({ ...hydrogen, domain: [0, 5] }).boundStates({ count: 3 }).energies,
      exact,
      1e-10,
    );
    const free = schrodinger({ ...coupled, domain: [0, Infinity], left: "neumann" }).boundStates();
    const cut = schrodinger({
      ...coupled,
      ...onMesh("0(16)8"),
      left: "neumann",
      right: { tail },
    }).boundStates();
    expectClose(cut.energies, free.energies, 1e-10);
    expectClose(cut.functions[0](9)[0] / free.functions[0](9)[0], 1, 1e-3);
  });

  it("gives resonances", () => {
    const half = { ...coupled, left: "neumann" };
    const [plain, automatic, given] = [
      { domain: [0, 60], right: "open" },
      { domain: [0, Infinity], right: { tail } },
      { ...onMesh("0(8)4(20)24"), right: { tail } },
    ].map(
      (where) => schrodinger({ ...half, ...where }).resonances({ near: [{ re: 4.55, im: -0.15 }] }).energies,
    );
    expect(automatic[0].im).toBeLessThan(0);
    expectClose(automatic, plain, 1e-3);
    expectClose(given, automatic, 1e-9);
  });

  it("finds a barrier that lies far beyond the range of the series", () => {
    const potential = (x) => -6 * (1 + x * x) ** -1.5 + Math.exp(-((x - 150) ** 2));
    const ends = { potential, right: { tail: { potential: softCube([[-6]], 12) } } };
    const automatic = schrodinger({ ...ends, domain: [0, Infinity] }).scattering({ energy: 1 });
    expectClose(
      automatic.S,
      schrodinger({ ...ends, ...onMesh("0(200)200") }).scattering({ energy: 1 }).S,
      1e-8,
    );
  });

  it("keeps to the leading channels", () => {
    const problem = schrodinger({ ...coupled, ...onMesh("0(30)30"), right: { tail }, channels: 1 });
    expect(problem.scattering({ energy: 7 }).S.rows).toBe(1);
  });

  it("objects to a series that is not that of the problem", () => {
    const wrong = { potential: (r) => -2 / r, right: { tail: { potential: [0, 2, 0, 1] } } };
    expect(() => schrodinger({ ...wrong, domain: [0, Infinity] }).scattering({ energy: 1 })).toThrow(
      /does not match/,
    );
    const { warnings } = schrodinger({ ...wrong, ...onMesh("0(30)30") }).scattering({ energy: 1 });
    expect(warnings[0]).toMatch(/differs from the series/);
    expect(() => schrodinger({ domain: [0, 1], right: { tail: { potential: [0], coulomb: 1 } } })).toThrow(
      /as a series/,
    );
  });
});
