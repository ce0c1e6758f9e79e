import { expect, test } from "vitest";
import { hermitePolynomials } from "../../../src/fem/line/hermite-polynomials.js";
import { rational } from "../../../src/symbolic/rational.js";

test("the cubic polynomials are the classical ones, in order", () => {
  const listed = hermitePolynomials([2, 2]).map((each) => [each.node, each.derivative, `${each.polynomial}`]);
  expect(listed).toEqual([
    [0, 0, "1 - 3*x^2 + 2*x^3"],
    [0, 1, "x - 2*x^2 + x^3"],
    [1, 0, "3*x^2 - 2*x^3"],
    [1, 1, "-x^2 + x^3"],
  ]);
});

test.each([
  [[1, 1, 1, 1], undefined],
  [[2, 1, 1, 1, 2], undefined],
  [[5, 5], undefined],
  [
    [3, 1, 4, 2],
    ["0", "1/7", 0.6, "9/10"],
  ],
  [[3], ["1/2"]],
])("multiplicities %j give exactly the dual basis", (multiplicities, nodes) => {
  const basis = hermitePolynomials(multiplicities, nodes);
  expect(basis).toHaveLength(multiplicities.reduce((sum, count) => sum + count));
  basis.forEach(({ polynomial }, i) => {
    expect(polynomial.degree()).toBeLessThan(basis.length);
    const data = basis.map(({ node, derivative }) => {
      const x = nodes?.[node] ?? rational(node, multiplicities.length - 1);
      return String(polynomial.derivative("x", derivative).evaluateExactly({ x }));
    });
    expect(data).toEqual(basis.map((_, j) => (i === j ? "1" : "0")));
  });
});

test("bad multiplicities and nodes are refused", () => {
  expect(() => hermitePolynomials([2, 0, 2])).toThrow(/multiplicities\[1\]/);
  expect(() => hermitePolynomials([])).toThrow(/sum of the multiplicities/);
  expect(() => hermitePolynomials([1, 1], [0])).toThrow(/2 points/);
  expect(() => hermitePolynomials([1, 1], [1, 1])).toThrow(/ascend/);
});
