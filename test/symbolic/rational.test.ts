import fc from "fast-check";
import { expect, test } from "vitest";
import { Rational, rational } from "../../src/symbolic/rational.js";

const fractions = fc
  .tuple(fc.integer({ min: -60, max: 60 }), fc.integer({ min: 1, max: 60 }))
  .map(([top, bottom]) => rational(top, bottom));

test("arithmetic agrees with the school formulas, in lowest terms", () => {
  fc.assert(
    fc.property(fractions, fractions, (x, y) => {
      const [a, b, c, d] = [x.numerator, x.denominator, y.numerator, y.denominator];
      expect(x.add(y)).toEqual(Rational.of(a * d + c * b, b * d));
      expect(x.mul(y)).toEqual(Rational.of(a * c, b * d));
      expect(x.sub(x)).toEqual(Rational.ZERO);
      expect(x.compare(y)).toBe(x.sub(y).sign());
      if (!y.isZero()) expect(x.div(y)).toEqual(Rational.of(a * d, b * c));
    }),
  );
  expect(String(rational(-2, 3).pow(-3))).toBe("-27/8");
});

test("doubles and text are converted exactly", () => {
  expect(rational(0.1)).toEqual(Rational.of(3602879701896397n, 2n ** 55n));
  const texts = ["0.1", "-.5", " 6 / −8 ", "+2.5E-3", "12e2"];
  expect(texts.map((text) => String(rational(text)))).toEqual(["1/10", "-1/2", "-3/4", "1/400", "1200"]);
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => rational(x).toNumber() === x),
    { numRuns: 500 },
  );
});

test("toNumber rounds as the parser of numbers does, to overflow and underflow", () => {
  fc.assert(
    fc.property(fc.bigInt(1n, 10n ** 19n), fc.integer({ min: -345, max: 310 }), (digits, exponent) => {
      const text = `${digits}e${exponent}`;
      expect(rational(text).toNumber()).toBe(Number(text));
    }),
    { numRuns: 500 },
  );
  expect(rational(10n ** 900n + 1n, 3n * 10n ** 900n).toNumber()).toBe(1 / 3);
  expect(rational(2n ** 53n + 1n).toNumber()).toBe(2 ** 53);
  expect(rational(2n ** 53n + 3n).toNumber()).toBe(2 ** 53 + 4);
  expect(rational(3n, 2n ** 1075n).toNumber()).toBe(2 * Number.MIN_VALUE);
});

test("what is not a number is refused", () => {
  for (const text of ["", ".", "1/2/3", "0x10", "1,5"]) {
    expect(() => rational(text)).toThrow(/not a rational/);
  }
  expect(() => rational("1e999999999")).toThrow(/exponent/);
  expect(() => rational(NaN)).toThrow(/finite/);
  expect(() => rational(1, 0)).toThrow(/by zero/);
});
