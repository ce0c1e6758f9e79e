import fc from "fast-check";
import { expect, test } from "vitest";
import { coulombPhase, coulombWave, scaledCoulombWave } from "../../../src/numerics/special/coulomb.js";
import { expectClose } from "../../support/close.js";
import table from "./coulomb-waves.json";

test.each(table.rows)(
  "l = %d, eta = %d, rho = %d agrees with mpmath",
  (l, eta, rho, F, G, dF, dG, exponent) => {
    const wave = scaledCoulombWave(l, eta, rho);
    const scale = 2 ** (wave.exponent - exponent);
    // A last bit of l or eta moves the logarithm of G, and the phase, by this much.
    const conditioning = Number.EPSILON * (Math.abs(exponent) + Math.abs(eta * Math.log(rho)));
    const tolerance = Math.max(1e-13, conditioning);
    expectClose([wave.F / scale, wave.G * scale], [F, G], tolerance * Math.hypot(F, G));
    expectClose([wave.dF / scale, wave.dG * scale], [dF, dG], tolerance * Math.hypot(dF, dG));
    if (rho * rho < 2 * eta * rho + l * (l + 1)) {
      expectClose([wave.F / scale / F, wave.dF / scale / dF], [1, 1], tolerance);
    }
  },
);

test("the Wronskians within one order and between neighbouring orders hold", () => {
  const steps = (min, max, unit) => fc.integer({ min, max }).map((n) => n * unit);
  fc.assert(
    fc.property(steps(-2, 400, 0.25), steps(-500, 500, 0.1), steps(-200, 600, 0.01), (l, eta, power) => {
      const [low, high] = [l, l + 1].map((order) => scaledCoulombWave(order, eta, 10 ** power));
      expectClose(low.dF * low.G - low.F * low.dG, 1, 1e-13);
      const scale = 2 ** (high.exponent - low.exponent);
      const cross = low.F * high.G * scale - (high.F * low.G) / scale;
      expectClose(cross, (l + 1) / Math.hypot(l + 1, eta), 1e-12);
    }),
    { numRuns: 200 },
  );
});

test("without charge they are the Riccati-Bessel functions", () => {
  for (const rho of [1e-200, 0.5, Math.PI, 30, 1e12]) {
    const [sin, cos] = [Math.sin(rho), Math.cos(rho)];
    const { F, G, dF, dG } = coulombWave(0, 0, rho);
    expectClose([F, G, dF], [sin, cos, cos], 1e-14);
    expectClose(dG, -sin, 1e-14);
    expectClose(coulombWave(1, 0, rho + 1).F, Math.sin(rho + 1) / (rho + 1) - Math.cos(rho + 1), 1e-14);
  }
});

test("the phase rises by atan(eta/l) from one order to the next, without jumps", () => {
  expectClose(coulombPhase(3, 80) - coulombPhase(2, 80), Math.atan(80 / 3), 2e-13);
  expect(coulombPhase(2, 0)).toBe(0);
});

test("bad arguments and overflow are named", () => {
  expect(() => coulombWave(-2, 0, 1)).toThrow(/at least -1\/2/);
  expect(() => coulombWave(0, 0, 0)).toThrow(/rho must be a positive/);
  expect(() => coulombWave(300, 0, 0.01)).toThrow(/scaledCoulombWave/);
  expect(() => coulombWave(0, -1e18, 1)).toThrow(/out of reach/);
});
