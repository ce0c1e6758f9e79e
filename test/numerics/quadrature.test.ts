import { describe, it } from "vitest";
import { applyRule, compositeRule, gaussLegendre } from "../../src/numerics/quadrature.js";
import { expectClose } from "../support/close.js";

describe("Gauss-Legendre rules", () => {
  it.each([1, 2, 3, 8, 25, 120])("with %i points integrate every power up to 2n - 1", (count) => {
    for (let power = 0; power < 2 * count; power++) {
      const integral = applyRule(gaussLegendre(count), (x) => x ** power);
      expectClose(integral, 1 / (power + 1), 2e-15);
    }
  });

  it("integrate a kink exactly when it is an edge", () => {
    expectClose(applyRule(compositeRule(gaussLegendre(2), [-1, 0, 3]), Math.abs), 5, 1e-14);
  });
});
