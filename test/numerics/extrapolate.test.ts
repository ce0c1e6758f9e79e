import { expect, test } from "vitest";
import { extrapolate } from "../../src/numerics/extrapolate.js";
import { expectClose } from "../support/close.js";

const counts = [3, 5, 6, 11];

test("given powers are removed exactly", () => {
  expectClose(
    extrapolate({ counts, values: counts.map((n) => 2 + 7 / n ** 4 - 90 / n ** 6), orders: [4, 6] }),
    2,
    1e-13,
  );
});

test("one unknown power is fitted", () => {
  expectClose(extrapolate({ counts, values: counts.map((n) => 2 - 7 / n ** 2.6) }), 2, 1e-12);
});

test("bad input is named", () => {
  expect(() => extrapolate({ counts, values: [1, 2, 1, 2] })).toThrow(/give orders/);
  expect(() => extrapolate({ counts: [2, 1], values: [1, 2], orders: [2] })).toThrow(/ascending/);
  expect(() => extrapolate({ counts, values: counts, orders: [2, 2] })).toThrow(/different positive/);
});
