import fc from "fast-check";
import { expect, it } from "vitest";
import { bracketOf, closeInOnJump, stepSize } from "../../src/numerics/jump.js";

it("closes in on a jump down to neighbouring numbers", () => {
  const property = fc.property(fc.double({ min: 1.01, max: 1.99, noNaN: true }), (place) => {
    const f = (x) => Math.sin(x) + (x < place ? 0 : -3);
    const { from, to, before, after } = closeInOnJump(f, bracketOf(f, 1, 2), stepSize, 60);
    expect([from, to]).toEqual([place - Number.EPSILON, place]);
    expect(after - before).toBeCloseTo(-3, 14);
  });
  fc.assert(property);
});

it("stops once a smooth change is negligible", () => {
  const { from, to } = closeInOnJump(Math.sqrt, bracketOf(Math.sqrt, 0, 1), stepSize, 60, 0.25);
  expect([from, to]).toEqual([0, 1 / 16]);
});
