import { expect } from "vitest";
import { linspace } from "../../../src/index.js";

/** The Green's function of -f'' on [0, 1], whose eigenvalues are 1/(nπ)². */
export const green = (s, t) => Math.min(s, t) - s * t;

/** The largest error of a solution in one variable. */
export function trueError({ solution }, exact, [from, to]) {
  const points = linspace(from, to, 61).filter((s) => Number.isFinite(exact(s)));
  return Math.max(...points.map((s) => Math.abs(solution(s) - exact(s))));
}

/** Asserts that each eigenvalue lies within its stated error of the exact one. */
export function expectWithinErrors({ values, errors }, exact) {
  expect(values).toHaveLength(exact.length);
  values.forEach((value, k) => expect(value.sub(exact[k]).abs()).toBeLessThanOrEqual(errors[k]));
}
