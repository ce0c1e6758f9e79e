import { describe, expect, it } from "vitest";
import { gamma, schrodinger } from "../../../src/index.js";

const lengthOf = (potential, options = {}) =>
  schrodinger({ potential, domain: [0, Infinity], ...options }).scatteringLength();

function expectLength(found, exact, digits) {
  expect(Math.abs(found.value - exact)).toBeLessThanOrEqual(found.error);
  expect(found.error).toBeLessThan(10 ** -digits * Math.max(1, Math.abs(exact)));
}

describe("the scattering length on a line", () => {
  it.each([0.5, 1.5, 1.571, 4.4934, 20])("is 1 - tan q/q for a square well with q = %s", (q) => {
    const found = lengthOf((r) => (r < 1 ? -q * q : 0));
    expectLength(found, 1 - Math.tan(q) / q, 7);
    expect(found.warnings).toEqual([]);
  });

  it("does not depend on units, the side, or the zero of energy", () => {
    const exact = 1 - Math.tan(1);
    expectLength(
      lengthOf((r) => (r < 100 ? -60 : 0), { stiffness: 6e5 }),
      100 * exact,
      8,
    );
    expectLength(
      lengthOf((x) => (x > -1 ? -1 : 0), { domain: [-Infinity, 0] }),
      exact,
      8,
    );
    expectLength(
      lengthOf((r) => (r < 1 ? 6 : 7), { domain: [0, 2], right: "open" }),
      exact,
      7,
    );
  });

  it("is right for the tails 1/r⁶ and 1/r⁴", () => {
    expectLength(
      lengthOf((r) => r ** -6),
      gamma(0.75) / gamma(1.25) / 2,
      6,
    );
    expectLength(
      lengthOf((r) => r ** -4),
      1,
      3,
    );
  });

  it("includes a closed channel", () => {
    // Inside, the channels (1, ±1)/√2 have wave numbers 2 and 1; outside, the second decays as exp(-3r).
    const inside = [
      [-2.5, -1.5],
      [-1.5, -2.5],
    ];
    const outside = [
      [0, 0],
      [0, 9],
    ];
    const [plus, minus] = [2, 1].map((q) => q / Math.tan(q));
    const [diagonal, mixed] = [(plus + minus) / 2, (plus - minus) / 2];
    const found = lengthOf((r) => (r < 1 ? inside : outside));
    expectLength(found, 1 - 1 / (diagonal - mixed ** 2 / (diagonal + 3)), 8);
    expect(found.plot().options.lines.map(({ label }) => label)).toEqual([
      "channel 0",
      "channel 1",
      "asymptote",
    ]);
  });

  it("warns where there is no limit", () => {
    expect(lengthOf((r) => 1 / (1 + r) ** 3).warnings[0]).toMatch(/faster than 1\/r³/);
    expect(() => lengthOf((r) => -1 / r)).toThrow(/no scattering length/);
  });

  it("refuses two open ends, and two channels at the threshold", () => {
    expect(() => lengthOf((x) => Math.exp(-x * x), { domain: [-Infinity, Infinity] })).toThrow(
      /one open end/,
    );
    expect(() =>
      lengthOf((r) => [
        [0, Math.exp(-r)],
        [Math.exp(-r), 0],
      ]),
    ).toThrow(/one channel at the lowest/);
  });
});
