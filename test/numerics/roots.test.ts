import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { findMinimum, findRoot } from "../../src/numerics/roots.js";
import { expectClose } from "../support/close.js";

test("a simple root is found to rounding in a few steps, at any scale", () => {
  for (const scale of [1, 1e-20, 1e20]) {
    const f = vi.fn((x) => Math.cos(x / scale) - x / scale);
    expectClose(findRoot(f, [0, scale]) / scale, 0.7390851332151607, 4e-16);
    expect(f.mock.calls.length).toBeLessThan(12);
  }
});

test("multiple roots, jumps, infinite values and roots at an end are found", () => {
  fc.assert(
    fc.property(fc.integer({ min: -99, max: 99 }), (n) => {
      for (const shape of [(d) => d ** 9, Math.cbrt, (d) => (d < 0 ? -1 : 2)]) {
        const root = findRoot((x) => shape(x - n / 100), [-1, 1.5]);
        expectClose(root, n / 100, 1e-15);
      }
    }),
  );
  expectClose(findRoot(Math.log, [0, 5]), 1, 4e-16);
  expect(findRoot(Math.sin, [0, 1])).toBe(0);
  expectClose(findRoot(Math.cos, [0, 3], { tolerance: 1e-3 }), Math.PI / 2, 1e-3);
});

test("a bad bracket or function is refused", () => {
  expect(() => findRoot(Math.cos, [0, 1])).toThrow(/change of sign.*f\(0\) = 1/);
  expect(() => findRoot(Math.log, [-1, 2])).toThrow(/f\(-1\) is NaN/);
  expect(() => findRoot(Math.log, [0, Infinity])).toThrow(/bracket\[1\]/);
  expect(() => findMinimum(Math.cos, [0, 4], { tol: 1 })).toThrow(/tolerance/);
});

test("a smooth minimum is found by parabolas", () => {
  const f = vi.fn((r) => r ** -12 - 2 * r ** -6);
  const { x, value } = findMinimum(f, [0.5, 3]);
  expectClose(x, 1, 2e-8);
  expectClose(value, -1, 1e-14);
  expect(f.mock.calls.length).toBeLessThan(25);
});

test("minima at kinks, at ends and far from the origin are found", () => {
  expectClose(findMinimum(Math.abs, [-1, 3]).x, 0, 1e-10);
  expectClose(findMinimum(Math.exp, [1, 2]).x, 1, 2e-8);
  expectClose(findMinimum((x) => Math.cosh(x - 1e6), [1e6 - 1, 1e6 + 2]).x, 1e6, 1e-7);
});
