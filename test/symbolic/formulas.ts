import fc from "fast-check";
import { expect } from "vitest";
import { Polynomial } from "../../src/symbolic/polynomial.js";
import { rationalFunction } from "../../src/symbolic/rational-function.js";
import { rational } from "../../src/symbolic/rational.js";

const term = (lowest) =>
  fc.record({
    coefficient: fc
      .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 6 }))
      .map(([a, b]) => rational(a, b)),
    powers: fc.record({
      x: fc.integer({ min: lowest, max: 2 }),
      y: fc.integer({ min: lowest, max: 2 }),
      "√2": fc.nat(1),
    }),
  });

/** Small polynomials in x and y over the rationals and √2. */
export const polynomials = (lowest = -2, maxLength = 4) =>
  fc.array(term(lowest), { maxLength }).map(Polynomial.fromTerms);

/** Asserts that two formulas are the same function. */
export function expectSame(actual, expected) {
  expect(String(rationalFunction(actual).sub(expected)), `${actual} against ${expected}`).toBe("0");
}
