import { expect, test } from "vitest";
import { blending, galerkin, integrate } from "../../src/index.js";
import { ExchangeKernel } from "../../src/models/amado-lovelace/kernel.js";
import { amadoLovelace } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";

const bosons = amadoLovelace({ dimerBinding: 0.1, inverseRange: 1 });
const blended = bosons.with({ method: blending({ order: 4, intervals: 18 }) });
const force = { gamma: Math.sqrt(0.1), nu: 1, scale: 1 };

test.each([
  [0, 0.3],
  [0.2, 0.7],
  [40, 20],
  [3, 3],
])("the exchange term at %d, %d is its defining integral", (p, q) => {
  const form = (square) => Math.sqrt(2 * force.gamma * (force.gamma + 1) ** 3) / (square + 1);
  const integrand = (y) =>
    (form((p * p) / 4 + q * q + p * q * y) * form(p * p + (q * q) / 4 + p * q * y)) /
    (p * p + q * q + p * q * y + 0.35);
  expectClose(new ExchangeKernel(force, 0.5).exchange(p, q) / integrate(integrand, [-1, 1]).value, -1, 1e-10);
});

test("blending and Galerkin's method agree on the states, in any units", () => {
  const states = blended.boundStates({ count: 2 });
  const scaled = amadoLovelace({
    dimerBinding: 1e5,
    inverseRange: 100,
    hbar2: 100,
    method: galerkin({ nodes: 25 }),
  });
  expectClose(
    states.energies.map((energy) => 1e6 * energy),
    scaled.boundStates({ count: 2 }).energies,
    10,
  );
});

test("a vertex function solves the homogeneous equation", () => {
  const { energies, vertexFunctions, errors } = bosons.with({ tolerance: 1e-8 }).boundStates();
  const kernel = new ExchangeKernel(force, Math.sqrt(-energies[0] - 0.1));
  const integrand = (x) =>
    kernel.exchange(0.7, kernel.momentum(x)) * kernel.weight(x) ** 2 * vertexFunctions[0](kernel.momentum(x));
  expectClose((-4 / Math.PI) * integrate(integrand, [-1, 1]).value, vertexFunctions[0](0.7), 1e-8);
  expect(errors[0]).toBeLessThan(1e-7);
});

test("the separable amplitude is symmetric, and holds the scattering length", () => {
  const amplitude = blended.amplitude(-0.1);
  const length = blended.scatteringLength();
  const exact = bosons.with({ scale: 0.4 }).scatteringLength();
  expectClose(amplitude.at(0.2, 0.9), amplitude.at(0.9, 0.2), 1e-10);
  expectClose((4 / 3) * amplitude.at(0, 0), length.value, 1e-9);
  expectClose(length.value, exact.value, length.errors[0] + exact.errors[0]);
  expectClose(amplitude.at(0.5, 0), exact.amplitude(0.5), 1e-3);
});

test("missing states and energies above the threshold are reported", () => {
  const states = blended.boundStates({ count: 4 });
  expect(states.energies).toHaveLength(2);
  expect(states.warnings.join()).toMatch(/Only 2 of 4/);
  expect(() => bosons.at(0)).toThrow(/energy must be at most -0.1/);
});
