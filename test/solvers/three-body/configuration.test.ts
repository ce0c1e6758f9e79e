import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nuclearForce } from "../../../src/models/nuclear-forces.js";
import { twoElectronAtom } from "../../../src/models/two-electron-atom.js";
import { threeBody } from "../../../src/solvers/three-body/three-body.js";
import { expectClose } from "../../support/close.js";

const SLOW = 120_000;
const gaussian =
  (depth, width = 1) =>
  (r) =>
    -depth * Math.exp(-((r / width) ** 2));
const trap = (r) => (r * r) / 8;
const coulomb = (charge) => (r) => charge / r;
const atom = (mass, charge) => ({
  masses: [mass, 1, 1],
  potentials: [1, -charge, -charge].map(coulomb),
  identical: [1, 2],
});
const springs = (masses, constants) => ({ masses, potentials: constants.map((k) => (r) => k * r * r) });

/** The two normal frequencies for V = Σ k r², from the trace and the determinant of the dynamical matrix. */
function frequencies(masses, k) {
  const w = masses.map((mass) => 1 / mass);
  const pairSum = (v) => v[0] * v[1] + v[1] * v[2] + v[2] * v[0];
  const half = k.reduce((sum, value, i) => sum + value * (w[(i + 1) % 3] + w[(i + 2) % 3]), 0);
  const split = Math.sqrt(Math.max(0, half ** 2 - 4 * pairSum(k) * pairSum(w)));
  return [Math.sqrt(half - split), Math.sqrt(half + split)];
}

/** The true errors lie within `errors`, and those within the tolerance. */
function expectHonest(states, exact, tolerance = 1e-5) {
  expect(states.warnings).toEqual([]);
  expect(states.energies).toHaveLength(exact.length);
  exact.forEach((energy, k) => {
    expectClose(states.energies[k], energy, states.errors[k]);
    expect(states.errors[k]).toBeLessThan(tolerance * Math.abs(energy));
  });
}

describe("against other methods", { timeout: SLOW }, () => {
  test.each([
    ["a Gaussian with a shallow second state", { potential: gaussian(51.5, 1.6), hbar2: 41.47 }, 2],
    ["a repulsive core", { potential: nuclearForce("MT-V"), hbar2: 41.47 }, 1],
    ["a trimer without a dimer", { potential: gaussian(2.3) }, 1],
    ["a Lennard-Jones wall", { potential: (r) => 40 * (r ** -12 - r ** -6) }, 1],
  ])("momentum space agrees on %s", (_, options, count) => {
    const solve = (method, tolerance) =>
      threeBody({ ...options, maxL: 0, method, tolerance }).boundStates({ count });
    const [states, reference] = [solve("configuration", 1e-5), solve("momentum", 1e-7)];
    expectHonest(states, reference.energies);
    expectClose(states.threshold, reference.threshold, 1e-6);
  });

  test("a square well converges slowly, and says so", () => {
    const options = { potential: (r) => (r < 1 ? -4 : 0), maxL: 0 };
    const states = threeBody({ ...options, method: "configuration" }).boundStates();
    expectClose(states.energies, threeBody(options).boundStates().energies, states.errors[0]);
    expect(states.errors[0]).toBeLessThan(1e-3);
    expect(states.warnings.join()).toMatch(/grids had not settled/);
  });

  test("helium agrees with Kantorovich's method, which is an upper bound", () => {
    const [energy] = threeBody(atom(Infinity, 2)).boundStates().energies;
    const [bound] = twoElectronAtom({ charge: 2 })
      .radial({ channels: 10, tolerance: 1e-6 })
      .boundStates().energies;
    expectClose(bound - energy, 2e-5, 2e-5);
  });
});

describe("errors are honest", { timeout: SLOW }, () => {
  // The accepted variational energies.
  test.each([
    ["helium", atom(Infinity, 2), -2.903724377],
    ["triplet helium", { ...atom(Infinity, 2), exchange: "antisymmetric" }, -2.175229378],
    ["H⁻", atom(Infinity, 1), -0.527751017],
    ["H⁻ with a moving proton", atom(1836.152701, 1), -0.527445881],
    ["Ps⁻", atom(1, 1), -0.26200507],
    ["the muonic molecule ppμ", { ...atom(1, 1), masses: [1, 8.88024, 8.88024] }, -0.4943868],
    [
      "Hooke's atom, whose energy is exact",
      { ...atom(Infinity, 0), potentials: [coulomb(1), trap, trap] },
      2,
    ],
  ])("for %s", (_, options, exact) => expectHonest(threeBody(options).boundStates(), [exact]));

  test("where three grids in a row agree by chance", () => {
    const problem = threeBody({ ...atom(Infinity, 2), maxL: 0, tolerance: 3e-7 });
    const radial = Array.from({ length: 13 }, (_, k) => (k / 12) ** 2);
    const fine = problem.with({ mesh: { radial, angular: 12, degree: 7, ratio: 4 } });
    expectHonest(problem.boundStates(), fine.boundStates().energies, 3e-7);
  });

  test("for springs between any masses", () => {
    const triple = (min, max) =>
      fc.array(fc.double({ min, max, noNaN: true }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(triple(0.5, 5), triple(0.5, 2), (masses, constants) => {
        const [slow, fast] = frequencies(masses, constants);
        expectHonest(threeBody(springs(masses, constants)).boundStates(), [1.5 * (slow + fast)]);
      }),
      { numRuns: 5 },
    );
  });

  test("for a spring that repels, outweighed by two that bind", () => {
    const system = [
      [1, 1, Infinity],
      [0.5, 0.5, -0.1],
    ];
    const [slow, fast] = frequencies(...system);
    expectHonest(threeBody(springs(...system)).boundStates(), [1.5 * (slow + fast)]);
  });

  test("for an excited state around an infinite mass", () => {
    const system = [
      [1, 3, Infinity],
      [1, 0.5, 0.2],
    ];
    const [slow, fast] = frequencies(...system);
    expectHonest(threeBody(springs(...system)).boundStates({ count: 2 }), [
      1.5 * (slow + fast),
      3.5 * slow + 1.5 * fast,
    ]);
  });

  test("for degenerate levels, which are all listed", () => {
    const states = threeBody({ ...springs([1, 1, 1], [1, 1, 1]), maxL: 2 }).boundStates({ count: 4 });
    expectHonest(
      states,
      [3, 5, 5, 5].map((quanta) => quanta * Math.sqrt(6)),
    );
  });

  test("for Gaussians between unequal masses, in any order and any units", () => {
    const [masses, potentials] = [
      [1, 2, 7],
      [gaussian(3), gaussian(2, 1.4), gaussian(5, 0.7)],
    ];
    const [exact] = threeBody({ masses, potentials, tolerance: 3e-7 }).boundStates().energies;
    const [length, energy, mass] = [1e-10, 1e-19, 1e-27];
    const rescaled = threeBody({
      masses: masses.map((value) => value * mass).reverse(),
      potentials: potentials.map((v) => (r) => energy * v(r / length)).reverse(),
      hbar2: energy * length ** 2 * mass,
    });
    expectHonest(rescaled.boundStates(), [exact * energy]);
  });

  test("for potentials that end in a constant", () => {
    const [exact] = threeBody({ potential: gaussian(4), maxL: 0, tolerance: 1e-7 }).boundStates().energies;
    expectHonest(threeBody({ potential: (r) => 2 + gaussian(4)(r), maxL: 0 }).boundStates(), [exact + 6]);
  });
});

describe("which states exist", { timeout: SLOW }, () => {
  test.each([
    ["a weak force", { potential: gaussian(1) }],
    ["repulsion", { potential: coulomb(1) }],
    ["no force", { potential: () => 0 }],
    ["a pair that ignores the third particle", { potentials: [gaussian(6), () => 0, () => 0], maxL: 0 }],
  ])("%s binds none", (_, options) => {
    const states = threeBody(options).boundStates();
    expect(states.energies).toEqual([]);
    expect(states.warnings.join()).toMatch(/No state was found/);
  });

  test("a root above the threshold is not reported", () => {
    const mesh = { radial: 17, angular: 19, ratio: 3 };
    const problem = threeBody({ ...atom(1, 1), maxL: 0, mesh });
    expect(problem.couplingStrengths({ energy: -0.24 }).values[0]).toBeLessThan(1);
    expect(problem.boundStates().energies).toEqual([]);
  });

  test("a spurious root of a coarse mesh is passed over", () => {
    const mesh = { radial: 10, angular: 12, ratio: 4 };
    const problem = threeBody({ potential: nuclearForce("MT-V"), hbar2: 41.47, maxL: 0, mesh });
    expect(problem.couplingStrengths({ energy: -7.54 }).values[0]).toBeLessThan(0.8);
    const states = problem.boundStates();
    expectClose(states.energies, [-7.54], 0.1);
    expectClose(states.energies, [-7.53976], states.errors[0] + 1e-5);
  });
});

describe("on a given mesh", { timeout: SLOW }, () => {
  const mesh = { radial: 8, angular: 8 };

  test("declaring identical particles changes nothing", () => {
    const potentials = Array(3).fill(gaussian(4));
    const [distinct, ...others] = [[], [0, 1], [0, 2], [1, 2], [0, 1, 2]].map(
      (identical) => threeBody({ potentials, identical, maxL: 3, mesh }).boundStates().energies,
    );
    for (const energies of others) expectClose(energies, distinct, 1e-7);
  });

  test("cubics converge as h⁴", () => {
    const problem = threeBody({ potential: gaussian(4), maxL: 0 });
    const [a, b, c] = [12, 24, 48].map(
      (n) => problem.with({ mesh: { radial: n, angular: n } }).boundStates().energies[0],
    );
    expectClose(Math.log2((a - b) / (b - c)), 4, 0.3);
  });
});

describe("strengths and wave functions", { timeout: SLOW }, () => {
  test("each strength puts its state at the energy", () => {
    const { values, errors } = threeBody({ potential: gaussian(1), maxL: 0 }).couplingStrengths({
      energy: -2,
      count: 2,
    });
    values.forEach((value, k) => {
      const levelAt = (depth) =>
        threeBody({ potential: gaussian(depth), maxL: 0, tolerance: 1e-8 }).boundStates({ count: k + 1 })
          .energies[k];
      expect(levelAt(value - errors[k])).toBeGreaterThan(-2);
      expect(levelAt(value + errors[k])).toBeLessThan(-2);
    });
  });

  test("two electrons that ignore each other have the product of two orbitals", () => {
    const potentials = [() => 0, coulomb(-1), coulomb(-2)];
    const states = threeBody({
      masses: [Infinity, 1, 3],
      potentials,
      maxL: 0,
      tolerance: 1e-6,
    }).boundStates();
    expectHonest(states, [-3.5]);
    const orbital = (decay, r) => Math.sqrt(decay ** 3 / Math.PI) * Math.exp(-decay * r);
    expectClose(states.functions[0](0.6, 0.3, 0.7), orbital(3, 0.3) * orbital(2, 0.7), 1e-4);
  });

  test("three oscillators have a normalised Gaussian, which is the sum of the components", () => {
    const states = threeBody({ ...springs([1, 1, 1], [1, 1, 1]), identical: [0, 2], maxL: 1 }).boundStates();
    const omega = Math.sqrt(6);
    const exact = (sides) =>
      ((omega / Math.PI) ** 2 / 3) ** 0.75 * Math.exp((-omega * Math.hypot(...sides) ** 2) / 6);
    for (const sides of [
      [1, 1, 1],
      [0.3, 0.9, 1.1],
      [0.5, 0.5, 1],
      [0, 1, 1],
    ]) {
      expectClose(states.functions[0](...sides), exact(sides), 1e-4);
    }
    const sWaves = states.components[0].filter(({ l }) => l === 0);
    const sum = sWaves.reduce((total, u) => total + u(1, Math.sqrt(0.75)), 0);
    expectClose(sum / (4 * Math.PI * Math.sqrt(0.75)), exact([1, 1, 1]), 1e-4);
    expect(() => states.functions[0](1, 1, 3)).toThrow(/triangle/);
  });

  test("problems and results show themselves", () => {
    const problem = threeBody({ ...atom(Infinity, 2), maxL: 0, tolerance: 1e-3 });
    expect(problem.description().join()).toMatch(/symmetric in particles 1, 2.*configuration space/);
    for (const shown of [problem, problem.boundStates(), problem.couplingStrengths({ energy: -3 })]) {
      expect(JSON.stringify(shown.plot().spec)).toMatch(/"mark"/);
    }
  });
});

const well = gaussian(4);
test.each([
  [{ ...atom(1, 1), identical: [0, 1] }, /potentials\[0\] and potentials\[1\] differ/],
  [{ ...atom(1, 1), masses: [1, 1, 2] }, /declared identical/],
  [{ ...atom(1, 1), identical: [2, 3] }, /particles 0, 1, 2/],
  [{ potentials: [well, well, well], exchange: "antisymmetric" }, /no particles are identical/],
  [{ potential: well, exchange: "antisymmetric", maxL: 0 }, /odd waves/],
  [{ potential: well, mesh: { radial: 5, angular: 5 } }, /needs maxL/],
  [{ potential: well, maxL: 0, mesh: { radial: 5, angular: [0, 1] } }, /0 to π\/2/],
  [{ potential: well, maxL: 0, mesh: { radial: 5, angular: 5, ration: 2 } }, /did you mean "ratio"/],
  [{ potential: well, maxL: 80, mesh: { radial: 500, angular: 500 } }, /needs about/],
  [{ separable: { strength: -1, formFactor: well }, method: "configuration" }, /belongs to momentum/],
  [{ potential: (r) => -r * r }, /falls without limit/],
  [springs([1, 1, 1], [1, 1, -3]), /do not outweigh/],
  [{ potential: (r) => -Math.exp(-r) / r ** 3 }, /falls to the centre/],
  [{ potential: () => NaN }, /NaN at r/],
  [{ potentials: [well, (r) => (r < 0.5 ? NaN : well(r)), well] }, /potentials\[1\] is NaN at r/],
  [{ potentials: [well, well, () => "1"] }, /potentials\[2\] must return a real number/],
])("bad input is named: %#", (options, message) => {
  expect(() => threeBody(options).boundStates()).toThrow(message);
});

test("what a method cannot give is refused", () => {
  expect(() => threeBody({ potential: well, method: "configuration" }).scatteringLength()).toThrow(
    /momentum space/,
  );
  expect(() => threeBody({ potential: well }).couplingStrengths({ energy: 1 })).toThrow(/negative/);
  expect(() => threeBody({ potential: (r) => r }).couplingStrengths({ energy: -1 })).toThrow(/die away/);
  expect(() => threeBody({ potential: well, maxL: 0 }).boundStates().functions).toThrow(/configuration/);
});
