import fc from "fast-check";
import { expect, test } from "vitest";
import { KantorError } from "../../src/core/errors.js";
import { polynomial, Polynomial } from "../../src/symbolic/polynomial.js";
import { rationalFunction } from "../../src/symbolic/rational-function.js";
import { polynomials } from "./formulas.js";

test.each([
  ["(p^2 + q^2)/2 + a*q^4", "1/2*p^2 + 1/2*q^2 + a*q^4"],
  ["-x^2 - -1", "1 - x^2"],
  ["2/3/4*x", "1/6*x"],
  ["0.1*x + 2.5e-1", "1/4 + 1/10*x"],
  ["x**2 − ω·x", "x^2 - x*ω"],
  ["Z/(2*gamma^2)", "1/2*Z/gamma^2"],
  ["x^(-1)*x", "1"],
  ["sqrt(8)*sqrt(3/4)", "sqrt(6)"],
  ["1/(1 + sqrt(2))", "-1 + sqrt(2)"],
  ["sqrt(-1)^3", "-sqrt(-1)"],
  ["constructor + toString", "constructor + toString"],
])("%s reads as %s", (text, printed) => {
  expect(String(polynomial(text))).toBe(printed);
});

test("what is printed reads back", () => {
  fc.assert(
    fc.property(polynomials(), polynomials(), (a, b) => {
      expect(polynomial(String(a)).equals(a)).toBe(true);
      const quotient = rationalFunction(a).div(b.isZero() ? 1 : b);
      expect(rationalFunction(String(quotient)).equals(quotient)).toBe(true);
    }),
  );
});

test("LaTeX has fractions, roots and Greek letters", () => {
  expect(polynomial("px^2").toLatex()).toBe("p_{x}^{2}");
  expect(polynomial("-3*sqrt(5)*Z/(2*gamma^2)").toLatex()).toBe(
    String.raw`-\frac{3 \sqrt{5} Z}{2 \gamma^{2}}`,
  );
});

test.each([
  ["p^2 + 2q", 7, /operator is missing/],
  ["(p^2 + q^2/2", 0, /never closed/],
  ["x + y)", 5, /closes nothing/],
  ["x + * y", 4, /missing here/],
  ["x +", 3, /missing here/],
  ["", 0, /missing here/],
  ["x^y", 2, /whole number/],
  ["x^1.5", 2, /whole number/],
  ["x^2^3", 3, /brackets/],
  ["1 + cos(x)", 4, /only function is sqrt/],
  ["x = 1", 2, /only numbers, names/],
  ["1 + x/(y - y)", 5, /divide by zero/],
  ["a/(1 + x)", 1, /single term/],
  ["sqrt(1 + x)", 0, /no exact square root/],
])("the slip in %j is marked at %i", (text, at, complaint) => {
  expect(() => polynomial(text)).toThrow(complaint);
  expect(() => polynomial(text)).toThrow(`\n  ${text}\n  ${" ".repeat(at)}^`);
});

test.each([
  ["x^1000000000", /degree 1000/],
  ["(a + b + c + d + e + f)^200", /limit of \d+/],
  ["((x^100)^100)^100", /degree 1000/],
  ["((9^999)^999)^999", /digits/],
  ["1e999999999", /digits/],
  ["(".repeat(5000), /nest only 100/],
  ["x+".repeat(60_000), /100000 characters/],
  [Array.from({ length: 30 }, (_, i) => `(1 + x${i})`).join("*"), /20000 terms/],
  [Array.from({ length: 30 }, (_, i) => `1/(1 + x${i})`).join("+"), /limit of \d+/],
])("oversized input %# is refused before it is expanded", (text, limit) => {
  expect(() => rationalFunction(text)).toThrow(limit);
});

test("large input within the limits is expanded", () => {
  expect(polynomial("(1 + x + y + z)^20").size).toBe(1771);
  expect(polynomial("(1 + x)^1000").size).toBe(1001);
});

test("any text gives a polynomial or a KantorError", () => {
  const pieces = fc.constantFrom(
    "x",
    "2",
    "0",
    ".",
    "e",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "sqrt(",
    " ",
    "√",
  );
  const outcome = (text) => {
    try {
      return polynomial(text) instanceof Polynomial;
    } catch (error) {
      return error instanceof KantorError;
    }
  };
  fc.assert(
    fc.property(fc.array(pieces), (parts) => outcome(parts.join(""))),
    { numRuns: 2000 },
  );
});
