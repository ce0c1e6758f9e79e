import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { grid, integrate, lagrange, schrodinger } from "../../src/index.js";
import { threeBosonsOnLine } from "../../src/models/index.js";
import { distance, expectClose } from "../support/close.js";

const { PI } = Math;

const overlaps = (left, right) =>
  left.map((f) =>
    right.map((g) => 2 * integrate((t) => f(t) * g(t), [0, PI / 6], { tolerance: 1e-10 }).value),
  );

/** The derivatives of the basis in ρ, by a five-point difference. */
function slopes(model, rho) {
  const step = 2e-3 * Math.max(rho, Math.min(1, 100 * rho));
  const [a, b, c, d] = [-2, -1, 1, 2].map((k) => model.basis(rho + k * step));
  return a.map((_, j) => (t) => (a[j](t) - 8 * b[j](t) + 8 * c[j](t) - d[j](t)) / (12 * step));
}

describe.each([-1, 1, -2.5, 0.4])("strength %d", (strength) => {
  const model = threeBosonsOnLine({ strength, channels: 4 });

  test.each([0.05, 0.5, 0.7, 7, 60])("H and Q at ρ = %d are integrals of the basis", (rho) => {
    const basis = model.basis(rho);
    const derivatives = slopes(model, rho);
    expectClose(overlaps(basis, basis), Matrix.eye(4), 1e-10);
    expectClose(overlaps(basis, derivatives), model.Q(rho).neg(), 1e-10);
    expectClose(overlaps(derivatives, derivatives), model.H(rho), 1e-10);
  });

  test("the curves are the levels of the angular problem", () => {
    const rho = 5;
    const G = (strength * PI * rho) / 6;
    const angular = schrodinger({ domain: [0, PI / 6], left: "neumann", right: { robin: -G } });
    const levels = angular.boundStates({ count: 4 }).energies.map((level) => level / rho ** 2);
    expectClose(model.curves(rho), levels, 1e-8);
  });

  test("H keeps its digits at the origin, and the curves reach their thresholds", () => {
    expectClose(model.H(1e-14).get(0, 0), ((strength * PI * PI) / 36) ** 2 / 45, 1e-16);
    expectClose(model.H(1e-14), model.H(1e-10), 1e-11);
    expectClose(model.curves(1e7), model.thresholds, 1e-11);
    expect(model.basis(1e7).map((f) => f(PI / 6))).toSatisfy((values) => values.every(Number.isFinite));
  });

  test("the asymptotic solutions have the stated derivatives, and a Wronskian that tends to 1", () => {
    const at = (rho) => model.asymptoticSolutions(rho, 0.3);
    for (const part of ["regular", "irregular"]) {
      const difference = Matrix.sub(at(200.0001)[part], at(199.9999)[part]).div(2e-4);
      expectClose(difference, at(200)[`${part}Derivative`], 1e-8);
    }
    const departure = (rho) => {
      const [a, b, da, db] = ["irregular", "regular", "irregularDerivative", "regularDerivative"].map(
        (part) => new Matrix(at(rho)[part]),
      );
      const flux = (value, slope) => slope.sub(model.Q(rho).mmul(value));
      const wronskian = a.transpose().mmul(flux(b, db)).sub(flux(a, da).transpose().mmul(b));
      return distance(wronskian.mul(rho), Matrix.eye(4));
    };
    expect(departure(1e5)).toBeLessThan(1e-8);
  });
});

test("H + Q² is positive, as the part of ∂B outside the basis", () => {
  const property = fc.property(
    fc.double({ min: -8, max: 4, noNaN: true }),
    fc.constantFrom(-1, 1),
    (power, strength) => {
      const model = threeBosonsOnLine({ strength, channels: 5 });
      const Q = model.Q(10 ** power);
      expect(
        Math.min(
          ...model
            .H(10 ** power)
            .add(Q.mmul(Q))
            .diag(),
        ),
      ).toBeGreaterThan(-1e-15);
    },
  );
  fc.assert(property);
});

test("the ground state approaches the exact one from above, with no mesh given", () => {
  const model = threeBosonsOnLine({ strength: -2, channels: 6 });
  const [energy] = schrodinger({ ...model.radial, domain: [0, 25] }).boundStates().energies;
  expect(energy - model.exact.energies[0]).toBeGreaterThan(0);
  expect(energy - model.exact.energies[0]).toBeLessThan(3e-8);
});

test.each([
  { strength: 2, energy: 0.1, tolerance: 1e-3 },
  { strength: -1.5, energy: 0.2, tolerance: 2e-2 },
  { strength: -1.5, energy: -0.3, tolerance: 2e-2 },
])("K is near that of the Bethe ansatz for %o", ({ strength, energy, tolerance }) => {
  const model = threeBosonsOnLine({ strength, channels: 6 });
  const { K } = schrodinger({
    ...model.radial,
    mesh: grid("0(10)10(1200)6000"),
    element: lagrange(8),
    left: "neumann",
    right: { tail: model.asymptoticSolutions },
  }).scattering({ energy });
  const last = Math.min(2, K.rows - 1);
  expectClose(K.subMatrix(0, last, 0, last), model.exact.K(energy).subMatrix(0, last, 0, last), tolerance);
});

test("bad input is named", () => {
  expect(() => threeBosonsOnLine({ strength: 0 })).toThrow(/strength is 0/);
  expect(() => threeBosonsOnLine({ strength: 1, chanels: 2 })).toThrow(/did you mean "channels"/);
  const model = threeBosonsOnLine({ strength: 1 });
  expect(() => model.curves(-1)).toThrow(/rho must be a positive number/);
  expect(() => model.exact.K(-1)).toThrow(/no channel is open/);
  expect(() => model.exact.K(9)).toThrow(/does not exist/);
});
