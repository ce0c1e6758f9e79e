import { expect, test } from "vitest";
import { linspace, logspace, range } from "../../src/numerics/range.js";

test("linspace and logspace hit their ends exactly", () => {
  expect(linspace(0, 1, 11)[3]).toBe(0.3);
  expect(linspace(0.7, 0.1, 7).at(-1)).toBe(0.1);
  expect(linspace(2, 3, 1)).toEqual([2]);
  expect(logspace(1e-5, 0.1, 5)).toEqual([1e-5, 1e-4, 1e-3, 1e-2, 0.1]);
});

test("range excludes its end in spite of rounding", () => {
  expect(range(3)).toEqual([0, 1, 2]);
  expect(range(10, 0, -5)).toEqual([10, 5]);
  expect(range(1, 1.3, 0.1)).toHaveLength(3);
  expect(range(2, 2)).toEqual([]);
});

test("slips are named", () => {
  expect(() => logspace(-3, 0, 4)).toThrow(/not its logarithm/);
  expect(() => linspace(0, 1, 0.1)).toThrow(/count/);
  expect(() => range(0, 1, 0)).toThrow(/step/);
  expect(() => range(1e12)).toThrow(/GB/);
});
