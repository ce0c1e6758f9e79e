import { describe, expect, it } from "vitest";
import { ComplexMatrix } from "../../../src/linalg/dense/complex-matrix.js";
import { magneticHydrogen } from "../../../src/models/magnetic-hydrogen/magnetic-hydrogen.js";
import { integrate } from "../../../src/numerics/integrate.js";
import { expectClose } from "../../support/close.js";

const BASES = ["cylindrical", "spheroidal"] as const;

describe("the channels of hydrogen in a field", () => {
  it.each([
    ["spheroidal", [-1, 1], () => 1],
    ["cylindrical", [0, 12], (rho) => rho],
  ])("has %s Q and H that are integrals of the functions", (basis, interval, weight) => {
    const atom = magneticHydrogen({ field: 1, m: -2, parity: "odd", basis, channels: 3 });
    const h = 1e-3;
    const [below, here, above] = [2 - h, 2, 2 + h].map((r) => atom.channelsAt(r));
    const slope = (j, x) => (above.functions(x)[j] - below.functions(x)[j]) / (2 * h);
    const integral = (f) => integrate((x) => f(x) * weight(x), interval, { tolerance: 1e-7 }).value;
    expectClose(
      integral((x) => here.functions(x)[1] ** 2),
      1,
      1e-7,
    );
    expectClose(
      integral((x) => -here.functions(x)[0] * slope(1, x)),
      here.Q.get(0, 1),
      1e-6,
    );
    expectClose(
      integral((x) => slope(0, x) * slope(2, x)),
      here.H.get(0, 2),
      1e-6,
    );
    expect(Math.min(...here.functions(basis === "spheroidal" ? 0.999 : 0.1))).toBeGreaterThan(0);
  });

  it.each(BASES)("joins the %s series with the same signs, at m = -200 too", (basis) => {
    for (const [field, m, r] of [
      [2, 1, 25],
      [2.5e-5, -200, 3e4],
    ]) {
      const atom = magneticHydrogen({ field, m, basis, channels: 3 });
      const { coupling } = atom.radial.options.right.tail;
      const series = coupling.map((term, n) => term.scale(r ** -n)).reduce((total, term) => total.add(term));
      expectClose(series.toMatrix(), atom.channelsAt(r).Q, 1e-6 * series.maxAbs());
    }
  });

  it("has the transverse dipoles of Landau states far out", () => {
    const dipole = magneticHydrogen({
      field: 2,
      charge: 0,
      m: -3,
      basis: "cylindrical",
      channels: 2,
    }).dipoleAt(5, { m: -2 });
    expectClose(
      dipole,
      [
        [Math.sqrt(3), -1],
        [0, 2],
      ],
      1e-9,
    );
  });
});

describe("the levels of hydrogen in a field", () => {
  it("follow perturbation theory in a weak field", () => {
    const field = 1e-3;
    const levels = magneticHydrogen({ field, channels: 3 }).boundStates();
    expectClose(levels.energies, [-1 / 2 + field ** 2 / 4 - (53 / 192) * field ** 4], 1e-9);
    const [ground] = levels.states;
    expectClose(Math.abs(ground.psi(0.6, -0.8)), Math.SQRT2 / Math.E, 1e-5);
    expectClose(ground.weights[0], 1, 1e-7);
  });

  it("scale with the charge", () => {
    const [one, three] = [1, 3].map(
      (charge) =>
        magneticHydrogen({ field: 0.2 * charge ** 2, charge, m: 1, channels: 4 }).boundStates().energies[0],
    );
    expectClose(three / one, 9, 1e-7);
  });

  it("agree between the bases, within their errors", () => {
    const [cylindrical, spheroidal] = BASES.map((basis) =>
      magneticHydrogen({ field: 1, m: -2, basis, channels: 8, tolerance: 1e-7 }),
    );
    const levels = [cylindrical, spheroidal].map((atom) => atom.boundStates());
    const [first, second] = levels.map(({ errors }) => errors[0]);
    expectClose(levels[0].energies, levels[1].energies, first + second);
    expect(first + second).toBeLessThan(1e-4);

    const [a, b] = [cylindrical, spheroidal].map((atom, i) => {
      const [state] = levels[i].states;
      const others = [{ parity: "odd" }, { m: -1 }].map(
        (change) => atom.with(change).boundStates().states[0],
      );
      const spectra = [0, 1].map(
        (polarisation) => state.photoionisation({ energies: [0.9], polarisation }).crossSections[0],
      );
      return [...others.map((other) => state.dipole(other)), state.psi(1.5, -1), ...spectra].map(Math.abs);
    });
    expectClose(
      a.map((value, i) => value / b[i]),
      [1, 1, 1, 1, 1],
      5e-3,
    );
  }, 60_000);

  it("decay as Lyman α does, whatever the polarisation", () => {
    const atom = magneticHydrogen({ field: 1e-4, channels: 2 });
    const [ground] = atom.boundStates().states;
    for (const change of [{ parity: "odd" }, { m: -1 }]) {
      const [upper] = atom.with(change).boundStates().states;
      const exact = (2 ** 7.5 / 3 ** 5) * (change.m ? Math.SQRT2 : 1);
      expectClose(Math.abs(upper.dipole(ground)), exact, 1e-5);
      expectClose(upper.decayRate(ground) / 6.2683e8, 1, 1e-3);
      expect(ground.decayRate(upper)).toBe(0);
    }
  });

  it("reach m = -200", () => {
    const atom = magneticHydrogen({ field: 2.553191e-5, m: -200, channels: 6 });
    const { energies, states, warnings } = atom.boundStates({ count: 1 });
    expectClose(2 * energies[0], -4.81694e-4, 1e-10);
    expectClose(Math.abs(states[0].dipole(atom.with({ m: -199 }).boundStates().states[0])), 3859.996, 1e-2);
    expect(warnings).toEqual([]);
  }, 60_000);
});

describe("the continuum of hydrogen in a field", () => {
  it.each(BASES)("lets a free electron through, in the %s basis", (basis) => {
    const { transmission } = magneticHydrogen({
      field: 1,
      charge: 0,
      basis,
      channels: 8,
      tolerance: 1e-6,
    }).scattering({ energies: [0.8] });
    expectClose(transmission, [1], 1e-5);
  });

  it("conserves flux with two open channels", () => {
    const { T, R } = magneticHydrogen({ field: 0.5, channels: 5, tolerance: 1e-6 }).scattering({
      energies: [1],
    });
    expectClose(T[0].adjoint().mul(T[0]).add(R[0].adjoint().mul(R[0])), ComplexMatrix.identity(2), 1e-6);
  });

  it("gives the cross-section of complex scaling", () => {
    const [ground] = magneticHydrogen({ field: 0.1, channels: 8, tolerance: 1e-6 }).boundStates().states;
    const { crossSections, errors } = ground.photoionisation({ energies: [0.04, 0.07] });
    expectClose(crossSections, [0, 0.0913684], Math.min(1e-5, errors[1] + 1e-7));
  });

  it("refuses bad input", () => {
    expect(() => magneticHydrogen({ field: 0 })).toThrow(/field must be a positive/);
    expect(() => magneticHydrogen({ field: 1, m: 0.5 })).toThrow(/m must be a whole/);
    expect(() => magneticHydrogen({ field: 1, basis: "spherical" })).toThrow(/"spheroidal"/);
    expect(() => magneticHydrogen({ field: 1 }).channelsAt(-1)).toThrow(/cannot be negative/);
    expect(() => magneticHydrogen({ field: 1 }).dipoleAt(1, { m: 2 })).toThrow(/by 1 at most/);
  });
});
