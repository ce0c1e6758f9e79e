import fc from "fast-check";
import { expect, test } from "vitest";
import { divideExactly } from "../../src/symbolic/factors.js";
import { rationalFunction } from "../../src/symbolic/rational-function.js";
import { expectSame, polynomials } from "./formulas.js";

const fractions = fc
  .tuple(polynomials(-1, 2), polynomials(0, 2))
  .map(([a, b]) => rationalFunction(a).div(b.isZero() ? 1 : b));

test.each([
  ["polynomials with negative powers and roots", polynomials()],
  ["rational functions", fractions],
])("%s obey the ring laws and Leibniz's rule", (_, members) => {
  fc.assert(
    fc.property(members, members, members, (a, b, c) => {
      expectSame(a.add(b).add(c), c.add(b).add(a));
      expectSame(a.mul(b).mul(c), c.mul(b).mul(a));
      expectSame(a.mul(b.sub(c)), a.mul(b).sub(a.mul(c)));
      expectSame(
        a.mul(b).derivative("x"),
        a
          .derivative("x")
          .mul(b)
          .add(a.mul(b.derivative("x"))),
      );
    }),
    { numRuns: 40 },
  );
});

test("substitution commutes with products", () => {
  const values = { x: "2*y^2", y: "3/x" };
  fc.assert(
    fc.property(polynomials(), polynomials(), (a, b) => {
      expectSame(a.mul(b).substitute(values), a.substitute(values).mul(b.substitute(values)));
      expectSame(rationalFunction(a).substitute(values), a.substitute(values));
    }),
  );
});

test("exact division undoes a product, and notices a remainder", () => {
  fc.assert(
    fc.property(polynomials(), polynomials(), (a, b) => {
      fc.pre(!b.isZero());
      expectSame(divideExactly(a.mul(b), b), a);
      if (!b.isMonomial()) expect(divideExactly(a.mul(b).add(1), b)).toBeUndefined();
    }),
  );
});

test("factors cancel and stay apart", () => {
  expect(String(rationalFunction("(x^2 - 1)/(2*x + 2)"))).toBe("1/2*(-1 + x)");
  expect(String(rationalFunction("l/((2*l - 1)*(2*l + 3)^2)"))).toBe("l/(-1 + 2*l)/(3 + 2*l)^2");
});

test("evaluation keeps the digits that cancel, and names what is missing", () => {
  expect(rationalFunction("(x - 200)^12").evaluate({ x: 200.5 })).toBe(2 ** -12);
  expect(() => rationalFunction("a/(1 + x)").evaluate({ x: 1 })).toThrow("{ a: 1 }");
  expect(() => rationalFunction("1/(1 + x)").evaluate({ x: -1 })).toThrow(/zero/);
});
