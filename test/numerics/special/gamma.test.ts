import { expect, test } from "vitest";
import { complex } from "../../../src/core/complex.js";
import { gamma, logGamma } from "../../../src/numerics/special/gamma.js";
import { expectClose } from "../../support/close.js";
import table from "./log-gamma.json";

test("logGamma agrees with mpmath, branch and all", () => {
  for (const [x, y, re, im] of table.rows) {
    expectClose(logGamma(complex(x, y)), { re, im }, 4e-15 * Math.max(1, Math.hypot(re, im)));
  }
});

test("gamma has its closed forms", () => {
  expect([1, 2, 5, 19, 200].map((x) => gamma(x))).toEqual([1, 1, 24, 6402373705728000, Infinity]);
  const halves = [0.5, -0.5, -1.5, 3.5].map((x) => gamma(x) / Math.sqrt(Math.PI));
  expectClose(halves, [1, -2, 4 / 3, 15 / 8], 1e-14);
  expectClose(gamma(complex(0.5, 3)).abs() ** 2 * Math.cosh(3 * Math.PI), Math.PI, 2e-14);
});

test("poles are refused", () => {
  expect(() => gamma(0)).toThrow(/pole at z = 0/);
  expect(() => logGamma(complex(-3))).toThrow(/pole at z = -3/);
});
