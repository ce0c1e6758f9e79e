import fc from "fast-check";
import { expect, test } from "vitest";
import { integrate, powerSeries, solveSeries } from "../../src/index.js";
import { sumToSmallestTerm } from "../../src/symbolic/index.js";
import { expectClose } from "../support/close.js";
import { expectSame, polynomials } from "./formulas.js";

const inX = (formula, order = 4) => powerSeries(formula, { parameter: "x", order });

test("known expansions", () => {
  expect(String(inX("1/(1 - x - x^2)"))).toBe("1 + x + 2*x^2 + 3*x^3 + 5*x^4 + O(x^5)");
  expect(String(inX("(1 - sqrt(1 - 4*x))/(2*x)"))).toBe("1 + x + 2*x^2 + 5*x^3 + 14*x^4 + O(x^5)");
  expect(String(inX("1/(x^2 + x^3)", 0))).toBe("x^-2 - x^-1 + 1 + O(x)");
  expectSame(inX("1/sqrt(1 - 2*c*x + x^2)").coefficient(3), "(5*c^3 - 3*c)/2");
  const coulomb = powerSeries("1/sqrt(z^2 + rho^2)", { parameter: "1/z", order: 3 });
  expect(String(coulomb)).toBe("z^-1 - 1/2*rho^2*z^-3 + O(z^-4)");
  expect(String(coulomb.derivative())).toBe("-z^-2 + 3/2*rho^2*z^-4 + O(z^-5)");
  expect(coulomb.toLatex()).toBe(String.raw`z^{-1} - \frac{1}{2} \rho^{2} \, z^{-3} + O(z^{-4})`);
});

test("series multiply as polynomials do, and powers undo each other", () => {
  fc.assert(
    fc.property(polynomials(), polynomials(0), (a, b) => {
      const product = inX(a).mul(inX(b));
      const order = Math.min(product.order, 4);
      expectSame(product.truncate(order).toFormula(), inX(a.mul(b)).truncate(order).toFormula());
      const unit = inX(b.mul("x").add(1));
      expectSame(unit.pow("1/3").pow(-3).mul(unit).toFormula(), 1);
    }),
    { numRuns: 40 },
  );
});

test("a result knows only the orders that its operands determine", () => {
  expect(inX("1 + x", 2).add(inX("x", 5)).order).toBe(2);
  expect(inX("x^2", 3).mul(inX("x", 3)).order).toBe(4);
  expect(inX("1 + x", 2).mul("x^7").order).toBe(9);
  expect(inX("1 + x", 2).div("x^3*(1 + x)").order).toBe(-1);
  expect(() => inX("x").coefficient(5)).toThrow(/ends at order 4/);
  expect(() => inX("x").add(powerSeries("y", { parameter: "y", order: 1 }))).toThrow(/one parameter/);
  expect(() => inX("sqrt(x)")).toThrow(/no exact power/);
  expect(() => inX("x").evaluate({})).toThrow("{ x: 0.1 }");
});

test("a factor that is a root is carried through arithmetic", () => {
  const root = inX("sqrt(a + x)");
  expectSame(root.mul(root).toFormula(), "a + x");
  expectSame(root.pow(-3).mul(root.pow(3)).toFormula(), 1);
  expectSame(root.derivative("a").sub(root.derivative()).toFormula(), 0);
  expectSame(root.substitute({ a: 2 }).coefficient(1), "sqrt(2)/4");
  expectClose(root.evaluate({ a: 3, x: 1e-3 }), Math.sqrt(3.001), 1e-15);
});

test("an equation is solved as a series", () => {
  expect(String(solveSeries(inX("y - 1 - x*y^2"), { unknown: "y", start: 1 }))).toBe(
    "1 + x + 2*x^2 + 5*x^3 + 14*x^4 + O(x^5)",
  );
  expect(() => solveSeries(inX("y^2 - x"), { unknown: "y", start: 0 })).toThrow(/simple root/);
});

test.each([0.03, 0.07, 0.2])("Euler's series at %f is within its smallest term of its integral", (x) => {
  const terms = [1];
  for (let k = 1; k < 400; k++) terms.push(-k * x * terms[k - 1]);
  const { value, error, order, isDiverging } = sumToSmallestTerm(terms);
  expect(error).toBe(Math.min(...terms.map(Math.abs)));
  expect(Math.abs(order - 1 / x)).toBeLessThanOrEqual(1);
  expect(isDiverging).toBe(true);
  expectClose(
    value,
    integrate((t) => Math.exp(-t) / (1 + x * t), [0, Infinity], { tolerance: 1e-14 }).value,
    error,
  );
});

test("zeros and accidental dips are not smallest terms", () => {
  expect(sumToSmallestTerm([1, 0, 0.1, 1e-9, 0.01, 0.005, 0.006])).toMatchObject({ error: 0.005, order: 5 });
  expect(sumToSmallestTerm([1, 1e-4, 0.1, 1e-5, 0.01, 1e-6])).toMatchObject({ error: 0.01, order: 4 });
  expect(sumToSmallestTerm([1, 0.5, 0.25])).toEqual({
    value: 1.75,
    error: 0.25,
    order: 2,
    isDiverging: false,
  });
  expect(sumToSmallestTerm([1, 10, 200])).toMatchObject({ value: 1, error: 1, isDiverging: true });
  expect(() => sumToSmallestTerm([1, NaN])).toThrow(/terms\[1\]/);
});
