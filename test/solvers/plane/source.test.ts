import { describe, expect, it } from "vitest";
import { Complex } from "../../../src/core/complex.js";
import { hermite } from "../../../src/fem/line/element.js";
import { polygon, rectangle } from "../../../src/fem/plane/mesh/polygon.js";
import { elliptic } from "../../../src/solvers/plane/elliptic.js";
import { expectClose } from "../../support/close.js";

const SQUARE = rectangle([0, 1], [0, 1]);
const POINTS = [
  [0.5, 0.5],
  [0.013, 0.71],
  [0.999, 0.002],
  [0.3, 1],
];

function expectSolution(result, exact, allowed, points = POINTS) {
  expect(result.warnings).toEqual([]);
  expect(result.error).toBeLessThanOrEqual(allowed);
  for (const point of points) expectClose(result.solution(...point), exact(...point), result.error);
}

describe("source problems", () => {
  it("the torsion of a square bar", () => {
    const exact = (x, y) => {
      let sum = (x * (1 - x)) / 2;
      for (let k = Math.PI; k < 200; k += 2 * Math.PI) {
        sum -= (4 * Math.sin(k * x) * Math.cosh(k * (y - 0.5))) / (k ** 3 * Math.cosh(k / 2));
      }
      return sum;
    };
    expectSolution(elliptic({ domain: SQUARE }).solve({ source: 1 }), exact, 1e-9, POINTS.slice(0, 2));
  });

  it("a polynomial, which the first mesh holds", () => {
    const exact = (x, y) => x * x - y * y;
    expectSolution(elliptic({ domain: SQUARE, boundary: { value: exact } }).solve(), exact, 1e-11);
  });

  it("the singular harmonic function of a re-entrant corner", () => {
    const exact = (x, y) =>
      Math.hypot(x, y) ** (2 / 3) *
      Math.sin((2 / 3) * (Math.atan2(x - y, -x - y) + 1.25 * Math.PI - Math.PI / 2));
    const domain = polygon([
      [0, 0],
      [0, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
      [1, 0],
    ]);
    const result = elliptic({ domain, boundary: { value: exact }, tolerance: 1e-5 }).solve();
    expectSolution(result, exact, 2e-5, [
      [-0.5, 0.5],
      [-1e-3, -1e-4],
      [-1e-7, 1e-8],
    ]);
  });

  it("a plane wave through an absorbing medium, with complex Robin data", () => {
    const wave = (x, y) => Complex.polar(1, 12 * x + 5 * y);
    const potential = (x, y) => ({ re: x * y, im: -2 });
    const boundary = {
      right: { robin: { re: 0, im: 12 } },
      top: { flux: (x, y) => wave(x, y).mul({ re: 0, im: 5 }) },
      default: { value: wave },
    };
    const request = { energy: 169, source: (x, y) => wave(x, y).mul(potential(x, y)) };
    const result = elliptic({ domain: SQUARE, potential, boundary }).solve(request);
    expectSolution(result, wave, 1e-8);
    expectClose(result.im(0.2, 0.4), wave(0.2, 0.4).im, 1e-8);
    expectSolution(
      elliptic({ mesh: SQUARE.refined(6), element: hermite([4, 4]), potential, boundary }).solve(request),
      wave,
      1e-3,
    );
  });

  it("refuses an energy that is an eigenvalue", () => {
    expect(() => elliptic({ domain: SQUARE, boundary: "neumann" }).solve({ source: 1 })).toThrow(
      /is an eigenvalue/,
    );
  });
});
