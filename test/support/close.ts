import { expect } from "vitest";

/** Numbers, complex numbers, lists and matrices as one flat list of { re, im }. */
function flatten(value) {
  if (typeof value === "number") return [{ re: value, im: 0 }];
  if (typeof value.to2DArray === "function") return flatten(value.to2DArray());
  if (typeof value.re === "number") return [value];
  return Array.from(value).flatMap(flatten);
}

/** The largest absolute difference between two numbers, lists or matrices, real or complex. */
export function distance(actual, expected) {
  const left = flatten(actual);
  const right = flatten(expected);
  expect(left.length, "number of entries").toBe(right.length);
  const differences = left.map(({ re, im }, i) => Math.hypot(re - right[i].re, im - right[i].im));
  return differences.reduce((largest, difference) => Math.max(largest, difference), 0);
}

/** Asserts agreement to an absolute tolerance. NaN never agrees. */
export function expectClose(actual, expected, tolerance) {
  expect(distance(actual, expected)).toBeLessThanOrEqual(tolerance);
}
