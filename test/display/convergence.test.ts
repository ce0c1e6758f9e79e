import fc from "fast-check";
import { expect, test } from "vitest";
import { convergence } from "../../src/display/convergence.js";
import { expectClose } from "../support/close.js";

test("finds the order of a power law on uneven steps, with the limit or without", () => {
  const steps = [0.9, 0.5, 0.4, 0.15];
  const property = fc.property(fc.double({ min: 0.5, max: 8, noNaN: true }), (order) => {
    const values = steps.map((h) => 2 - 3 * h ** order);
    expectClose(convergence({ steps, values, exact: 2 }).orders.slice(1), [order, order, order], 1e-7);
    expectClose(convergence({ steps, values }).orders.slice(2), [order, order], 1e-7);
    expectClose(
      convergence({ steps: steps.toReversed(), values: values.toReversed() }).orders.slice(2),
      [order, order],
      1e-7,
    );
  });
  fc.assert(property);
});

test("takes counts, several series, complex values and limits by name", () => {
  const counts = [2, 4, 8];
  const values = {
    real: counts.map((n) => 1 + n ** -2),
    complex: counts.map((n) => ({ re: 5, im: n ** -4 })),
  };
  const study = convergence({ counts, values, exact: { real: 1, complex: 5 } });
  expectClose(
    study.series.map(({ orders }) => orders[2]),
    [2, 4],
    1e-12,
  );
  expect(study.errors).toEqual([1 / 4, 1 / 16, 1 / 64]);
  expect(study.table().columns.slice(0, 4)).toEqual(["N", "real", "real: error", "real: order"]);
  expect(String(study.plot())).toMatch(
    /error \(log.* against N \(log[^]*real, order 2.0; complex, order 4.0/,
  );
});

test("reads no order from rounding, but does from tiny errors that are given", () => {
  const steps = [4, 2, 1];
  expect(convergence({ steps, values: [1.1, 1 + 3e-16, 1], exact: 1 }).orders).toEqual([NaN, NaN, NaN]);
  expectClose(convergence({ steps, errors: [16e-20, 4e-20, 1e-20] }).orders.slice(1), [2, 2], 1e-12);
});

test("warns when there are too few values for an order", () => {
  const study = convergence({ steps: [2, 1], values: [4, 1] });
  expect(String(study)).toMatch(/^Warning: An order needs three values/);
  expect(study.with({ exact: 0 }).orders).toEqual([NaN, 2]);
});

test.each([
  [{ values: [1, 2] }, /either steps or counts/],
  [{ steps: [1, 2] }, /either values or errors/],
  [{ steps: [1, 3, 2], values: [1, 2, 3] }, /rise or fall/],
  [{ steps: [1, 2], values: [1] }, /values has 1 entries, but steps has 2/],
  [{ steps: [1, 2], values: { a: [1, 2] }, exact: { b: 1 } }, /exact\["a"\]/],
])("refuses %o", (options, message) => {
  expect(() => convergence(options)).toThrow(message);
});
