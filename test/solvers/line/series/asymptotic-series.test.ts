import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ComplexMatrix } from "../../../../src/linalg/dense/complex-matrix.js";
import { seededRandom } from "../../../../src/linalg/random.js";
import { coulombWave } from "../../../../src/numerics/special/coulomb.js";
import { asymptoticSeries } from "../../../../src/solvers/line/series/asymptotic-series.js";
import { expectClose } from "../../../support/close.js";

function randomMatrix(random, size, sign) {
  const half = Array.from({ length: size }, () => Array.from({ length: size }, () => random() - 0.5));
  return half.map((row, i) => row.map((entry, j) => entry + sign * half[j][i]));
}

function sum(terms, r, step = 1) {
  return terms
    .map((term, n) => ComplexMatrix.from(term).scale(r ** (-n * step)))
    .reduce((total, term) => total.add(term));
}

/** -(1/p)(p(y' - Qy))' + V y + Q y' - E y for the open solutions, by differences, relative to their size. */
function residual(options, x) {
  const { potential, coupling, energy, dimension = 1, step } = options;
  const series = asymptoticSeries(options);
  const state = (at) => {
    const { regular, regularDerivative } = series.at(at);
    const Q = sum(coupling, Math.abs(at), step);
    const flux = regularDerivative.sub(Q.mul(regular)).scale(Math.abs(at) ** (dimension - 1));
    return { y: regular, slope: regularDerivative, Q, flux };
  };
  const h = 2 ** -7;
  const difference = (name, offset) => state(x + offset)[name].sub(state(x - offset)[name]);
  const derivative = (name) =>
    [45, -9, 1]
      .map((weight, i) => difference(name, (i + 1) * h).scale(weight / (60 * h)))
      .reduce((total, term) => total.add(term));
  const { y, slope, Q } = state(x);
  const equation = sum(potential, Math.abs(x), step)
    .mul(y)
    .add(Q.mul(slope))
    .sub(y.scale(energy))
    .sub(derivative("flux").scale(Math.abs(x) ** (1 - dimension)));
  return Math.max(equation.maxAbs(), derivative("y").sub(slope).maxAbs()) / y.maxAbs();
}

function randomSystem(seed, thresholds, { isTurning = false, step = 1 } = {}) {
  const random = seededRandom(seed);
  const size = thresholds.length;
  const zeros = (count) => Array.from({ length: count }, () => new ComplexMatrix(size, size));
  const terms = (sign) => Array.from({ length: 4 }, () => randomMatrix(random, size, sign));
  const coupling = terms(-1);
  coupling[0] = coupling[0].map((row, i) =>
    row.map((entry, j) => (thresholds[i] === thresholds[j] && !isTurning ? 0 : entry)),
  );
  return {
    potential: [ComplexMatrix.diagonal(thresholds), ...zeros(1 / step - 1), ...terms(1)],
    coupling: [...zeros(1 / step), ...coupling],
    step,
    energy: 4,
  };
}

describe("asymptoticSeries", () => {
  it.each([
    ["distinct thresholds", [0, 2, 7], {}],
    ["equal thresholds", [0, 0, 0, 7, 7], {}],
    ["equal thresholds joined by a 1/x coupling", [0, 0, 2, 7, 7], { isTurning: true }],
    ["half powers", [0, 2, 2], { step: 1 / 2 }],
  ])("solves the equations with %s, at unit flux", (_, thresholds, kind) => {
    const settings = fc.record({
      dimension: fc.constantFrom(1, 2, 3, 6),
      reference: fc.constantFrom(undefined, "elementary"),
      end: fc.constantFrom("left", "right"),
    });
    const property = fc.property(fc.integer({ min: 1, max: 1e6 }), settings, (seed, setting) => {
      const options = { ...randomSystem(seed, thresholds, kind), ...setting };
      const x = setting.end === "left" ? -80 : 80;
      const series = asymptoticSeries(options);
      expect(residual(options, x)).toBeLessThan(1e-10);
      expectClose(series.wronskian(x), ComplexMatrix.identity(series.openChannels), 1e-12);
    });
    fc.assert(property, { numRuns: 8 });
  });

  it("leaves a residual of the next order", () => {
    const options = { ...randomSystem(3, [0, 2, 2, 7]), order: 3 };
    const worst = (x) => Math.max(...[0, 0.4, 0.8, 1.2].map((shift) => residual(options, x + shift)));
    expectClose(Math.log2(worst(200) / worst(400)), 4, 0.3);
  });

  it("gives the same solutions from either reference wave", () => {
    const options = { ...randomSystem(5, [0, 0, 2, 7]), dimension: 3, l: [0, 1, 2, 0] };
    const [coulomb, elementary] = (["coulomb", "elementary"] as const).map((reference) =>
      asymptoticSeries({ ...options, reference }).at(90),
    );
    expectClose(coulomb.regular, elementary.regular, 1e-14);
    const rates = ({ irregular, irregularDerivative }) =>
      irregularDerivative.get(3, 3).div(irregular.get(3, 3));
    expectClose(rates(coulomb), rates(elementary), 1e-12);
  });

  it("builds a Coulomb wave of l = 2 from that of l = 0", () => {
    const series = asymptoticSeries({ potential: [0, -3, 6], energy: 1 });
    const { regular, irregular } = series.at(40);
    const { F, G } = coulombWave(2, -1.5, 40);
    expectClose(Math.hypot(regular.get(0, 0).re, irregular.get(0, 0).re), Math.hypot(F, G), 1e-14);
    expectClose(
      asymptoticSeries({ potential: [0, -3, 6], energy: 1, l: 2 })
        .at(2)
        .regular.get(0, 0),
      coulombWave(2, -1.5, 2).F,
      1e-14,
    );
  });

  it("has the coefficients of Hankel's expansion", () => {
    const { phi } = asymptoticSeries({ potential: [0, 0, 6], energy: 1, reference: "elementary", order: 3 });
    expectClose(
      phi.map((term) => term.get(0, 0)),
      [1, { re: 0, im: 3 }, -3, 0],
      1e-14,
    );
  });

  it("chooses a radius at which the last term meets the tolerance and bounds the error", () => {
    const options = randomSystem(7, [0, 2, 7]);
    const series = asymptoticSeries({ ...options, order: 6 });
    const radius = series.radius(1e-8);
    expectClose(Math.max(...series.errorsAt(radius).slice(0, 2)), 1e-8, 1e-9);
    expectClose(series.at(radius).regular, asymptoticSeries(options).at(radius).regular, 1e-8);
  });

  it("does not take a gap before the first correction for convergence", () => {
    const series = asymptoticSeries({ potential: [0, 0, 0, 0, 0, 0, 100], energy: 1 });
    expect(series.errorsAt(5)[0]).toBeGreaterThan(1e-4);
  });

  it("warns on a threshold, and displays itself", async () => {
    expect(asymptoticSeries({ potential: [0, 0, 0, 1], energy: 0 }).warnings[0]).toMatch(/not finite/);
    const series = asymptoticSeries({
      potential: [
        [0, 4],
        -2,
        0,
        [
          [1, 1],
          [1, 3],
        ],
      ],
      energy: 1,
    });
    expect(String(series)).toContain("ψ 1");
    expect(await series.plot().toHTML()).toContain("last term");
  });

  it.each([
    [{ potential: [] }, /potential must list/],
    [
      {
        potential: [
          [0, 1],
          [
            [0, 1],
            [2, 0],
          ],
        ],
      },
      /potential\[1\] must be symmetric/,
    ],
    [
      {
        potential: [[0, 1]],
        coupling: [
          [
            [0, 1],
            [-1, 0],
          ],
        ],
      },
      /coupling\[0\].*must be 0/,
    ],
    [{ potential: [0, 1], step: 0.5 }, /potential\[1\].*must be 0/],
    [{ potential: [0], step: 0.4 }, /step must be/],
    [{ potential: [{ re: 0, im: 1 }] }, /must be real/],
    [
      {
        potential: [
          [0, 1, 2],
          [1, 1],
        ],
      },
      /covers 2 of the 3/,
    ],
    [{ potential: [0], referense: "coulomb" }, /did you mean "reference"/],
  ])("refuses bad input %#", (options, message) => {
    expect(() => asymptoticSeries({ energy: 1, ...options })).toThrow(message);
  });
});
