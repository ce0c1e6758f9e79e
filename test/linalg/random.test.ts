import { expect, it } from "vitest";
import { seededRandom } from "../../src/linalg/random.js";
import { expectClose } from "../support/close.js";

const draw = (seed, length) => Array.from({ length }, seededRandom(seed));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

it("repeats for one seed and differs between seeds", () => {
  expect(draw(3, 5)).toEqual(draw(3, 5));
  expect(new Set([...draw(0, 50), ...draw(1, 50), ...draw(2, 50)]).size).toBe(150);
});

it("is uniform on [0, 1), with no correlation between neighbours", () => {
  const values = draw(1, 40_000);
  expect(values.every((value) => value >= 0 && value < 1)).toBe(true);
  expectClose(mean(values), 1 / 2, 0.005);
  expectClose(mean(values.map((value) => value * value)), 1 / 3, 0.005);
  expectClose(mean(values.slice(1).map((value, i) => value * values[i])), 1 / 4, 0.005);
});
