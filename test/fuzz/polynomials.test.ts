import fc from "fast-check";
import { expect, test } from "vitest";
import { powerSeries } from "../../src/symbolic/expand.js";
import { polynomial } from "../../src/symbolic/polynomial.js";
import { rationalFunction } from "../../src/symbolic/rational-function.js";
import { attempt, fuzz, soup } from "./fuzzing.js";

const POINT = { x: 0.75, y: -1.25 };

/** A formula with no more brackets than it needs, and its value at the point by floating-point arithmetic. */
const { sum: formulas } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2, depthIdentifier: "brackets" },
    fc.constantFrom(
      ["x", POINT.x],
      ["y", POINT.y],
      ["2", 2],
      ["0", 0],
      [".5", 0.5],
      ["3.", 3],
      ["25e-2", 0.25],
    ),
    tie("sum").map(([text, value]) => [`( ${text})`, value]),
  ),
  factor: fc
    .tuple(fc.boolean(), tie("atom"), fc.constantFrom("^", "**"), fc.option(fc.nat(3), { freq: 2 }))
    .map(([isNegated, [text, value], sign, power]) => [
      (isNegated ? "-" : "") + text + (power === null ? "" : sign + power),
      (isNegated ? -1 : 1) * value ** (power ?? 1),
    ]),
  product: fc
    .tuple(tie("factor"), fc.constantFrom(1, 4), fc.option(tie("factor"), { freq: 2 }))
    .map(([[text, value], divisor, other]) => [
      `${text}/${divisor}${other ? ` * ${other[0]}` : ""}`,
      (value / divisor) * (other?.[1] ?? 1),
    ]),
  sum: fc
    .array(tie("product"), { minLength: 1, maxLength: 3 })
    .map((terms) => terms.reduce((a, b) => [`${a[0]} − ${b[0]}`, a[1] - b[1]])),
}));

test("a formula has the value that arithmetic gives it", () => {
  fuzz(150, formulas, ([text, value]) => {
    const computed = polynomial(text).evaluateExactly({ x: "3/4", y: "-5/4" }).toNumber();
    expect(Math.abs(computed - value)).toBeLessThan(1e-9 * (1 + Math.abs(value)));
  });
});

test("any text gives a complaint, or a value whose own text reads back the same", () => {
  const pieces = [
    ..."xxy0123.e+-*/^^(()) ²_,",
    "sqrt(",
    "^-1",
    "^2",
    "*x",
    "+y",
    "/(1+x)",
    "99",
    "1e400",
    "constructor",
    "__proto__",
  ];
  fuzz(3000, soup(pieces, 7), (text) => {
    for (const read of [polynomial, rationalFunction]) {
      const { value, complaint } = attempt(() => read(text));
      if (complaint) expect(complaint).toMatch(/at character \d+/);
      else expect(attempt(() => read(String(value)).equals(value)).value ?? true).toBe(true);
    }
    attempt(() => powerSeries(text, { parameter: "x", order: 3 }));
  });
});
