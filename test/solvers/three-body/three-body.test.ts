import { describe, expect, it } from "vitest";
import { tabulated } from "../../../src/io/tabulated.js";
import { RealMatrix } from "../../../src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../src/linalg/dense/symmetric-eigen.js";
import { nuclearForce } from "../../../src/models/nuclear-forces.js";
import { gaussLegendre } from "../../../src/numerics/quadrature.js";
import { linspace } from "../../../src/numerics/range.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { threeBody } from "../../../src/solvers/three-body/three-body.js";
import { cubicSplines } from "../../../src/spline-projection/basis.js";
import { expectClose } from "../../support/close.js";

const SLOW = { timeout: 120_000 };
const bosons = (potential, options = {}) => threeBody({ potential, maxL: 0, ...options });
const gaussian = (r) => -4 * Math.exp(-r * r);
const momenta = (nodes, scale) => cubicSplines({ nodes, domain: [0, Infinity], scale });

/** Yamaguchi's force with g = 1/(1 + p²), whose dimer has the wave number κ. It is unbound for κ < 0. */
const yamaguchi = (kappa) => ({
  strength: -((1 + kappa) ** 2) / Math.PI ** 2,
  formFactor: (p) => 1 / (1 + p * p),
});

/** Its ground state by Nyström's method, in the plain momentum k of the spectator and with τ in closed form. */
function yamaguchiTrimer(kappa) {
  const { points, weights } = gaussLegendre(60);
  const angles = gaussLegendre(24);
  const k = points.map((u) => u / (1 - u));
  const g = (a, b, x) => 1 / (1 + (a * a) / 4 + b * b + a * b * x);
  const largest = (energy) => {
    const roots = k.map((own, i) => {
      const tau = 1 / (Math.PI ** 2 * ((1 + kappa) ** -2 - (1 + Math.sqrt(0.75 * own * own - energy)) ** -2));
      return (own * Math.sqrt(4 * Math.PI * tau * weights[i])) / (1 - points[i]);
    });
    const kernel = RealMatrix.fromFunction(k.length, k.length, (i, j) =>
      angles.points.reduce((sum, u, at) => {
        const x = 2 * u - 1;
        const exchange =
          (g(k[i], k[j], x) * g(k[j], k[i], x)) / (k[i] ** 2 + k[j] ** 2 + k[i] * k[j] * x - energy);
        return sum + 2 * angles.weights[at] * roots[i] * roots[j] * exchange;
      }, 0),
    );
    return symmetricEigen(kernel, { vectors: false }).values.at(-1);
  };
  return findRoot((energy) => largest(energy) - 1, [-5, -1.5 * kappa * kappa]);
}

describe("published values", SLOW, () => {
  it("Delves and MT-V trimers (Friar, Gibson and Payne)", () => {
    const delves = bosons(nuclearForce("Delves"), { hbar2: 41.468 }).boundStates({ count: 2 });
    expectClose(delves.energies, [-50.5093, -8.652], 1e-3);
    expect(delves.warnings).toEqual([]);
    expectClose(bosons(nuclearForce("MT-V"), { hbar2: 41.47 }).boundStates().energies, [-7.54], 5e-4);
  });

  it("the MT-III scattering length (Payne, Friar and Gibson)", () => {
    expectClose(bosons(nuclearForce("MT-III"), { hbar2: 41.47 }).scatteringLength().value, 26.03, 0.01);
  });

  it("Efimov's ratio at the unitary limit", () => {
    const { energies } = bosons((r) => -2 / Math.cosh(r) ** 2, { tolerance: 1e-4 }).boundStates({ count: 3 });
    const s = findRoot(
      (s) => s * Math.cosh((Math.PI * s) / 2) - (8 / Math.sqrt(3)) * Math.sinh((Math.PI * s) / 6),
      [0.5, 2],
    );
    expectClose(energies[1] / energies[2] / Math.exp((2 * Math.PI) / s), 1, 1e-3);
  });
});

describe("second methods", SLOW, () => {
  it("a separable force agrees with Nyström's method", () => {
    const problem = threeBody({ separable: yamaguchi(0.2), tolerance: 1e-8 });
    expectClose(problem.dimer().energy, -0.04, 1e-11);
    const { energies, errors } = problem.boundStates();
    expectClose(energies[0], yamaguchiTrimer(0.2), errors[0]);
    expect(errors[0]).toBeLessThan(1e-8 * -energies[0]);
  });

  it("two terms with one form factor act as their sum", () => {
    const term = yamaguchi(0.2);
    const separable = [1.5, -0.5].map((share) => ({ ...term, strength: share * term.strength }));
    expectClose(threeBody({ separable }).boundStates().energies[0] / yamaguchiTrimer(0.2), 1, 1e-5);
  });

  it("splines agree with the automatic grids, in amplitudes too", () => {
    const automatic = bosons(gaussian);
    const splined = automatic.with({ mesh: [momenta(14, 2), momenta(14, 1.5)], projection: "galerkin" });
    const [exact, near] = [automatic, splined].map((problem) => problem.boundStates());
    expectClose(near.energies, exact.energies, 2e-5);
    expectClose(near.amplitudes[0](0.7, 0.4), exact.amplitudes[0](0.7, 0.4), 1e-3);
    const [length, nearLength] = [automatic, splined].map((problem) => problem.scatteringLength());
    expectClose(nearLength.value / length.value, 1, 2e-3);
    expectClose(nearLength.amplitude(0.7, 0.4) / length.amplitude(0.7, 0.4), 1, 5e-3);
    expectClose(nearLength.value, length.value, nearLength.error);
  });

  it("a table gives the energy of its formula, and mass and units only scale it", () => {
    const [energy] = bosons(gaussian).boundStates().energies;
    const x = linspace(0, 6, 121);
    expectClose(bosons(tabulated({ x, y: x.map(gaussian) })).boundStates().energies[0] / energy, 1, 1e-6);
    const scaled = bosons((r) => 1e-20 * gaussian(r / 1e-10), { hbar2: 3e-40, masses: [3, 3, 3] });
    expectClose(scaled.boundStates().energies[0] / (1e-20 * energy), 1, 1e-6);
  });
});

describe("errors do not understate", SLOW, () => {
  it.each([
    ["square well", (r) => (r < 2 ? -1.5 : 0)],
    ["exponential", (r) => -2 * Math.exp(-r)],
    ["hard core", (r) => (r < 0.5 ? Infinity : r < 1.5 ? -3 : 0)],
    ["Lennard-Jones", (r) => 25 * (r ** -12 - r ** -6)],
  ])("%s", (_, potential) => {
    const [loose, tight] = [1e-2, 1e-4].map((tolerance) => bosons(potential, { tolerance }));
    const [rough, fine] = [loose, tight].map((problem) => problem.boundStates({ count: 2 }));
    expect(fine.warnings).toEqual([]);
    fine.energies.forEach((energy, k) => {
      expectClose(rough.energies[k], energy, rough.errors[k]);
      expect(fine.errors[k]).toBeLessThan(1e-4 * -energy);
    });
    const length = loose.scatteringLength();
    expectClose(length.value, tight.scatteringLength().value, length.error);
  });
});

describe("thresholds", SLOW, () => {
  it("a trimer just below the dimer has the depth 3/(4a²)", () => {
    const shell = bosons((r) => -6 * Math.exp(-(((r - 2) / 0.1) ** 2)));
    const { energies, threshold } = shell.boundStates({ count: 2 });
    expect(energies[1] / threshold).toBeLessThan(1.001);
    expectClose(Math.sqrt((4 / 3) * (threshold - energies[1])) * shell.scatteringLength().value, 1, 0.05);
  });

  it("a weak force binds three and not two, and a weaker one nothing", () => {
    const borromean = bosons((r) => 0.6 * gaussian(r));
    const { energies, threshold, warnings } = borromean.boundStates({ count: 2 });
    expect([energies.length, Math.abs(threshold)]).toEqual([1, 0]);
    expect(warnings[0]).toMatch(/only 1 trimer.*no dimer/);
    expect(() => borromean.scatteringLength()).toThrow(/no dimer/);
    for (const share of [0.5, -1]) {
      const none = bosons((r) => share * gaussian(r)).boundStates();
      expect(none.energies).toEqual([]);
      expect(String(none)).toMatch(/no trimer/);
    }
  });

  it("a coarse mesh loses its spurious root", () => {
    const states = bosons(nuclearForce("Delves"), {
      hbar2: 41.468,
      mesh: momenta(4, Math.sqrt(3)),
    }).boundStates({ count: 2 });
    expect(states.energies).toHaveLength(1);
    expect(states.warnings[0]).toMatch(/spurious/);
  });
});

it.each([
  [{ potential: gaussian, mesh: momenta(4, 1) }, /maxL: 0/],
  [{ potential: gaussian, maxL: 2, mesh: momenta(4, 1) }, /maxL is 2/],
  [{ potentials: [gaussian, gaussian, gaussian], maxL: 0, method: "momentum" }, /identical bosons/],
  [{ potential: gaussian, masses: [1, 2, 3], maxL: 0 }, /must be equal/],
  [{ potential: gaussian, separable: yamaguchi(1) }, /exactly one/],
  [{ potential: gaussian, maxL: 0, hbar: 1 }, /did you mean "hbar2"/],
  [{ potential: gaussian, maxL: 0, mesh: 8 }, /cubicSplines/],
  [{ potential: (r) => -1 / r, maxL: 0, method: "momentum" }, /die away/],
  [{ potential: (r) => gaussian(r) + 0.1 / r, maxL: 0, method: "momentum" }, /die away/],
  [{ potential: (r) => r * r, maxL: 0, method: "momentum" }, /die away/],
  [{ potential: (r) => -Math.exp(-r) / r ** 3, maxL: 0 }, /falls to the centre/],
  [{ potential: (r) => (r < 0.5 ? NaN : gaussian(r)), maxL: 0 }, /NaN at r/],
  [{ separable: { strength: -1, formFactor: () => 1 } }, /die away/],
])("refuses %j with %s", (options, message) => {
  expect(() => threeBody(options).boundStates()).toThrow(message);
});
