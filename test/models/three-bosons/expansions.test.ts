import { describe, expect, it } from "vitest";
import { RealMatrix } from "../../../src/linalg/dense/real-matrix.js";
import { threeBosonsOnLine } from "../../../src/models/three-bosons/three-bosons-on-line.js";
import { schrodinger } from "../../../src/solvers/line/schrodinger.js";
import { sumAt } from "../../../src/solvers/line/series/expansion.js";
import { expectClose } from "../../support/close.js";

describe("the series of three bosons on a line", () => {
  it.each([1, -1, 2.5, -0.7])("sums to V and Q for the strength %d", (strength) => {
    const bosons = threeBosonsOnLine({ strength, channels: 5 });
    const { potential, coupling, step } = bosons.series();
    const sum = (terms) =>
      sumAt(
        terms.map((term) => RealMatrix.from(term)),
        1 / step,
        700,
      ).toMatrix();
    expectClose(sum(potential), bosons.V(700), 1e-15);
    expectClose(sum(coupling), bosons.Q(700), 1e-17);
  });

  it("takes K towards that of the Bethe ansatz", () => {
    const errors = [2, 8].map((channels) => {
      const bosons = threeBosonsOnLine({ strength: 1, channels });
      const problem = schrodinger({
        ...bosons.radial,
        domain: [0, Infinity],
        right: { tail: bosons.series() },
        tolerance: 1e-8,
      });
      const { K, warnings } = problem.scattering({ energy: 0.01 });
      expect(warnings).toEqual([]);
      expectClose(K, K.transpose(), 1e-8);
      return Math.abs(K.get(0, 1) + bosons.exact.K(0.01).get(0, 1));
    });
    expect(errors[1]).toBeLessThan(Math.min(1e-4, errors[0] / 10));
  });
});
