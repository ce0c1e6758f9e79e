import fc from "fast-check";
import { expect, test } from "vitest";
import { RICH_DISPLAY } from "../../src/core/host.js";
import { Polynomial } from "../../src/symbolic/polynomial.js";
import { rational } from "../../src/symbolic/rational.js";
import { expectClose } from "../support/close.js";

const [x, y] = ["x", "y"].map(Polynomial.variable);
const coefficient = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 6 }))
  .map(([top, bottom]) => rational(top, bottom));
const powers = fc.dictionary(fc.constantFrom("x", "y", "z"), fc.nat(3));
const polynomials = fc.array(fc.record({ coefficient, powers }), { maxLength: 5 }).map(Polynomial.fromTerms);
const forAll = (law) => fc.assert(fc.property(polynomials, polynomials, polynomials, law));

test("the ring laws hold", () => {
  forAll((a, b, c) => {
    expect(a.add(b)).toEqual(b.add(a));
    expect(a.mul(b)).toEqual(b.mul(a));
    expect(a.add(b).add(c)).toEqual(a.add(b.add(c)));
    expect(a.mul(b).mul(c)).toEqual(a.mul(b.mul(c)));
    expect(a.mul(b.add(c))).toEqual(a.mul(b).add(a.mul(c)));
    expect(a.sub(a)).toEqual(Polynomial.ZERO);
    expect(a.mul(1).add(0)).toEqual(a);
    expect(a.pow(3)).toEqual(a.mul(a).mul(a));
  });
});

test("the rules of calculus hold", () => {
  forAll((a, b) => {
    const d = (p) => p.derivative("x");
    expect(d(a.mul(b))).toEqual(
      d(a)
        .mul(b)
        .add(a.mul(d(b))),
    );
    expect(d(a.integral("x"))).toEqual(a);
    expect(a.derivative("x", 2)).toEqual(d(d(a)));
  });
  expect(
    String(
      x
        .mul(y)
        .integral("y", [0, x.neg().add(1)])
        .integral("x", [0, 1]),
    ),
  ).toBe("1/24");
});

test("evaluation commutes with products and with simultaneous substitution", () => {
  const point = { x: 0.5, y: -1.25, z: 0.75 };
  forAll((a, b, c) => {
    expect(a.mul(b).evaluateExactly(point)).toEqual(a.evaluateExactly(point).mul(b.evaluateExactly(point)));
    const moved = { ...point, x: b.evaluateExactly(point), y: c.evaluateExactly(point) };
    expect(a.substitute({ x: b, y: c }).evaluateExactly(point)).toEqual(a.evaluateExactly(moved));
    expectClose(a.evaluate(point), a.evaluateExactly(point).toNumber(), 1e-13);
  });
});

test("truncated products keep exactly the low terms", () => {
  forAll((a, b) => {
    for (const variables of [undefined, ["x", "z"]]) {
      const low = [0, 1, 2, 3].map((degree) => a.mul(b).homogeneousPart(degree, variables));
      expect(a.mul(b, { maxDegree: 3, variables })).toEqual(Polynomial.sum(low));
    }
  });
});

test("terms and coefficients rebuild the polynomial", () => {
  forAll((a) => {
    expect(Polynomial.fromTerms(a.terms())).toEqual(a);
    expect(Polynomial.fromCoefficients("y", a.coefficients("y"))).toEqual(a);
  });
  expect(String(x.add(y).pow(40).coefficient({ x: 20, y: 20 }))).toBe("137846528820");
  expect(x.coefficient({ x: 1, y: 1 }).isZero()).toBe(true);
});

test("products in very many variables keep their terms apart", () => {
  const sum = Polynomial.sum(Array.from({ length: 40 }, (_, i) => Polynomial.variable(`q${i}`)));
  expect(sum.pow(2).size).toBe((40 * 41) / 2);
});

test("it prints as text and as LaTeX", () => {
  const p = Polynomial.variable("omega0").mul(x.pow(2)).mul("-3/2").add(y).sub(1);
  expect(p[RICH_DISPLAY]()).toEqual({
    "text/plain": "-1 + y - 3/2*omega0*x^2",
    "text/latex": "$\\displaystyle -1 + y - \\frac{3}{2} \\omega_{0} x^{2}$",
  });
  expect(String(Polynomial.ZERO)).toBe("0");
});

test("slips are named", () => {
  expect(() => Polynomial.variable("x^2")).toThrow(/needs a name/);
  expect(() => x.pow(0.5)).toThrow(/exponent/);
  expect(() => x.div(y.add(1))).toThrow(/single term, not by "1 \+ y"/);
  expect(() => x.mul(y).evaluateExactly({ x: 1 })).toThrow(/\{ y: 1 \}/);
});
