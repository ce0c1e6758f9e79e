import { expect, test } from "vitest";
import { matrixFamily, powerSeries } from "../../../src/index.js";
import { expectClose } from "../../support/close.js";

const crossing = matrixFamily({
  matrix: [
    ["r", 1],
    [1, "-r"],
  ],
  sign: (vector) => vector[0],
});

test("an avoided crossing has the derivatives of √(1 + r²), within the stated errors", () => {
  const pairs = crossing.at(0.75, { order: 12 });
  const exact = powerSeries("sqrt(1 + (3/4 + t)^2)", { parameter: "t", order: 12 });
  let factorial = 1;
  for (let k = 0; k <= 12; factorial *= ++k) {
    const { energies, errors } = pairs.derivative(k);
    const expected = factorial * exact.coefficient(k).evaluate();
    expectClose(energies, [-expected, expected], errors[0]);
    expect(errors[0]).toBeLessThan(1e-12 * factorial);
  }
});

test("Q and H and their derivatives follow the mixing angle", () => {
  const pairs = crossing.at(0.75, { order: 4 });
  const rate = powerSeries("-1/(2*(1 + (3/4 + t)^2))", { parameter: "t", order: 3 });
  [1, 1, 2, 6].forEach((factorial, k) => {
    const [Q, H] = [rate, rate.pow(2)].map((series) => factorial * series.coefficient(k).evaluate());
    expectClose(
      pairs.derivative(k).Q,
      [
        [0, Q],
        [-Q, 0],
      ],
      1e-14,
    );
    expectClose(
      pairs.derivative(k).H,
      [
        [H, 0],
        [0, H],
      ],
      1e-14,
    );
  });
  expect(() => pairs.derivative(4).Q).toThrow("order: 5");
});

test("bad families are refused", () => {
  expect(() =>
    matrixFamily({
      matrix: [
        ["r", 0],
        [0, "-r"],
      ],
    }).at(0),
  ).toThrow(/degenerate/);
  expect(() =>
    matrixFamily({
      matrix: [
        [0, "r"],
        [0, 1],
      ],
    }).at(0),
  ).toThrow(/derivative 1 .* symmetric/);
  expect(() =>
    matrixFamily({
      matrix: [
        ["a", 0],
        [0, "b"],
      ],
    }),
  ).toThrow(/one variable/);
  expect(() => matrixFamily({ derivative: () => [[NaN]] }).at(0)).toThrow(/finite/);
  expect(() => matrixFamily({})).toThrow(/either matrix/);
  expect(() => crossing.at(0, { count: 3 })).toThrow(/count/);
});
