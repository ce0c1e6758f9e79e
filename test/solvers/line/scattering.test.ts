import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  Complex,
  complex,
  ComplexMatrix,
  grid,
  hermite,
  lagrange,
  linspace,
  schrodinger,
} from "../../../src/index.js";
import { coulombPhase, logGamma } from "../../../src/numerics/index.js";
import { distance, expectClose } from "../../support/close.js";

const { PI, sqrt, sin, cos, exp, abs, cosh, sinh, atan, tan } = Math;
const LINE = [-Infinity, Infinity];
const HALF = [0, Infinity];

/** The answer lies within its error, and the error within the default tolerance. */
function expectHonest(result, actual, expected, largestError = 1e-10) {
  expect(result.warnings).toEqual([]);
  expect(result.error).toBeLessThanOrEqual(largestError);
  expect(distance(actual, expected)).toBeLessThanOrEqual(result.error + 4e-15);
}

/** The transmission amplitude of a barrier on [from, to]. */
function barrierAmplitude(height, from, to, energy) {
  const k = sqrt(energy);
  const q = complex(energy).sub(height).sqrt();
  const [forward, backward] = [1, -1].map((sign) => q.mul(complex(0, sign * (to - from))).exp());
  const denominator = q.add(k).pow(2).mul(backward).sub(q.sub(k).pow(2).mul(forward));
  return q
    .mul(4 * k)
    .div(denominator)
    .mul(Complex.polar(1, -k * (to - from)));
}

describe("scattering on the whole line", () => {
  it("lets a free wave pass, also where the interior has a level", () => {
    for (const energy of [1, 4, 2.5]) {
      const result = schrodinger({ domain: [0, PI], left: "open", right: "open" }).scattering({ energy });
      expectHonest(result, result.S, [
        [0, 1],
        [1, 0],
      ]);
    }
    const onMesh = schrodinger({
      mesh: grid([0, 4, 4 * PI]),
      element: lagrange(20),
      left: "open",
      right: "open",
    });
    expectClose(
      onMesh.scattering({ energy: 1 }).S,
      [
        [0, 1],
        [1, 0],
      ],
      1e-12,
    );
  });

  it.each([0.5, 3, 9.7, 400])("matches an undeclared barrier off centre at E = %d", (energy) => {
    const result = schrodinger({ potential: (x) => (x > 2 && x < 3.5 ? 5 : 0), domain: LINE }).scattering({
      energy,
    });
    expectHonest(result, result.S.get(1, 0), barrierAmplitude(5, 2, 3.5, energy));
  });

  it("matches an absorbing barrier", () => {
    const height = complex(3, -1);
    const result = schrodinger({
      potential: (x) => (abs(x) < 1 ? height : 0),
      domain: [-2, 2],
      left: "open",
      right: "open",
    }).scattering({ energy: 4 });
    expectHonest(result, result.T.fromRight.get(0, 0), barrierAmplitude(height, -1, 1, 4));
  });

  it("finds a reflectionless well reflectionless, with its phase", () => {
    const result = schrodinger({ potential: (x) => -2 / cosh(x) ** 2, domain: LINE }).scattering({
      energy: 0.49,
    });
    const amplitude = complex(0.7, 1).div(complex(0.7, -1));
    expectHonest(result, result.S, [
      [0, amplitude],
      [amplitude, 0],
    ]);
  });

  it("matches a smooth step between different thresholds", () => {
    const problem = schrodinger({ potential: (x) => 3 / (1 + exp(-x)), domain: LINE });
    const result = problem.scattering({ energy: 3.2 });
    const [k, q] = [sqrt(3.2), sqrt(0.2)];
    expectHonest(result, result.S.get(0, 0).abs(), sinh(PI * (k - q)) / sinh(PI * (k + q)));
    expect(problem.scattering({ energy: 2 }).openChannels).toEqual({ left: 1, right: 0 });
    expect(problem.scattering({ energy: 3 }).openChannels).toEqual({ left: 1, right: 0 });
  });

  it("conserves flux across a jump in the mass", () => {
    const result = schrodinger({ stiffness: (x) => (x < 0 ? 1 : 4), domain: LINE }).scattering({ energy: 2 });
    expectHonest(result, result.S, [
      [-1 / 3, sqrt(8) / 3],
      [sqrt(8) / 3, 1 / 3],
    ]);
  });

  it("scatters from a delta interaction", () => {
    const result = schrodinger({ deltas: [{ at: 0, strength: 3 }], domain: LINE }).scattering({ energy: 4 });
    expectHonest(result, result.S.get(1, 0), complex(1).div(complex(1, 0.75)));
  });

  it("works in SI units", () => {
    const [electronVolt, nanometre, stiffness] = [1.602e-19, 1e-9, 6.104e-39];
    const potential = (x) => (x > 0 && x < nanometre ? 0.3 * electronVolt : 0);
    const result = schrodinger({ potential, stiffness, domain: LINE }).scattering({
      energy: 0.2 * electronVolt,
    });
    const unit = (electronVolt * nanometre ** 2) / stiffness;
    expectHonest(result, result.S.get(1, 0), barrierAmplitude(0.3 * unit, 0, 1, 0.2 * unit));
  });

  it("is unitary and symmetric for any coupled channels, however deep the closed ones", () => {
    const strength = fc.integer({ min: -40, max: 40 }).map((n) => n / 10);
    fc.assert(
      fc.property(strength, strength, strength, (a, b, c) => {
        const potential = (x) => [
          [a * exp(-x * x), b * exp(-x * x), c / cosh(2 * x)],
          [b * exp(-x * x), 1 + Math.tanh(x), 0.5],
          [c / cosh(2 * x), 0.5, 4000],
        ];
        const coupling = (x) => [
          [0, c * exp(-x * x), 0],
          [-c * exp(-x * x), 0, 0],
          [0, 0, 0],
        ];
        const { S } = schrodinger({ potential, coupling, domain: LINE }).scattering({ energy: 2.7 });
        expectClose(S.adjoint().mul(S), ComplexMatrix.identity(4), 1e-11);
        expectClose(S.transpose(), S, 1e-11);
      }),
      { numRuns: 6 },
    );
  });

  it("takes the sign of Q from a rotating frame", () => {
    // With Q_ij = -<i|∂j>, the frame (cos θ, sin θ), (-sin θ, cos θ) has Q_01 = θ'. Free motion then turns the channels.
    const rate = (x) => (0.4 * exp(-x * x)) / sqrt(PI);
    const problem = schrodinger({
      potential: (x) => [
        [rate(x) ** 2, 0],
        [0, rate(x) ** 2],
      ],
      coupling: (x) => [
        [0, rate(x)],
        [-rate(x), 0],
      ],
      domain: LINE,
    });
    const result = problem.scattering({ energy: 1 });
    expectHonest(result, result.T.fromLeft, [
      [cos(0.4), sin(0.4)],
      [-sin(0.4), cos(0.4)],
    ]);
  });

  it("gives wave functions that are the stated waves outside the mesh too", () => {
    const result = schrodinger({ potential: (x) => -2 / cosh(x) ** 2, domain: LINE }).scattering({
      energy: 4,
    });
    for (const x of [-300, -1.3, 0.4, 50]) {
      const exact = Complex.polar(1 / sqrt(2), 2 * x)
        .mul(complex(2, Math.tanh(x)))
        .div(complex(2, -1));
      expectClose(result.functions[0](x), exact, 1e-9);
    }
  });
});

describe("scattering on a half-line", () => {
  const wellPhase = (energy) =>
    atan((sqrt(energy) / sqrt(energy + 30)) * tan(sqrt(energy + 30))) - sqrt(energy);
  const well = { potential: (r) => (r < 1 ? -30 : 0), domain: HALF };

  it("gives K, S and the standing wave of a square well", () => {
    const result = schrodinger(well).scattering({ energy: 2 });
    expectHonest(result, result.S, [[Complex.polar(1, 2 * wellPhase(2))]]);
    expectClose(result.K, [[tan(wellPhase(2))]], 1e-9);
    expectClose(
      result.standingWaves[0](7),
      (sin(7 * sqrt(2)) + tan(wellPhase(2)) * cos(7 * sqrt(2))) / 2 ** 0.25,
      1e-9,
    );
    expectClose(result.wronskian, [[1]], 1e-14);
  });

  it("obeys Levinson's theorem on a coarse grid of energies", () => {
    const { phaseShift } = schrodinger(well).scattering({ energies: [1e-10, 1e5] });
    expectClose(phaseShift, [2 * PI, 0], 0.05);
  });

  it("mirrors when the left end is the open one", () => {
    const mirrored = schrodinger({ potential: (x) => well.potential(-x), domain: [-Infinity, 0] }).scattering(
      { energy: 2 },
    );
    const direct = schrodinger(well).scattering({ energy: 2 });
    expectClose([mirrored.K, mirrored.phaseShifts], [direct.K, direct.phaseShifts], 1e-9);
  });

  it.each([
    [0, -2],
    [3, 5],
    [0.5, 0],
    [40, -1],
  ])("finds no phase shift in a pure tail with l = %d, coulomb = %d", (l, coulomb) => {
    const potential = (r) => (l * (l + 1)) / r ** 2 + coulomb / r;
    for (const end of [12, Infinity]) {
      const result = schrodinger({ potential, domain: [0, end], right: { tail: { l, coulomb } } }).scattering(
        { energy: 1.3 },
      );
      expectHonest(result, result.S, [[1]]);
      expectClose(result.phaseShifts, [0], 1e-10);
    }
  });

  it("is continuous across the threshold of a repulsive Coulomb channel", () => {
    const potential = (r) => [
      [4 / r, 2 * exp(-r)],
      [2 * exp(-r), 4 + 4 / r],
    ];
    const problem = schrodinger({
      potential,
      domain: [0, 3],
      right: { tail: { coulomb: 4, thresholds: [0, 4] } },
    });
    const [below, on, ...above] = [-1e-8, 0, 1e-14, 1e-8].map((offset) =>
      problem.scattering({ energy: 4 + offset }).S.get(0, 0),
    );
    expectClose([below, ...above], [on, on, on], 1e-8);
  });

  it("refers an undeclared tail to plain waves", () => {
    const result = schrodinger({ potential: (r) => 6 / r ** 2 - 2 / r, domain: HALF }).scattering({
      energy: 0.25,
    });
    expectHonest(result, result.S, [[Complex.polar(1, 2 * (coulombPhase(2, -2) - PI))]]);
  });

  it("treats radial weights in two and three dimensions", () => {
    const sphere = schrodinger({ stiffness: (r) => r * r, weight: (r) => r * r, ...well }).scattering({
      energy: 2,
    });
    expectHonest(sphere, sphere.S, [[Complex.polar(1, 2 * wellPhase(2))]]);
    const disc = schrodinger({
      stiffness: (r) => r,
      weight: (r) => r,
      potential: (r) => 4 / r ** 2,
      domain: [0, 5],
      right: { tail: { l: 2 } },
    }).scattering({ energy: 2 });
    expectHonest(disc, disc.S, [[1]]);
  });

  it("matches the exponential wall, whose S is a ratio of gamma functions", () => {
    const result = schrodinger({ potential: (x) => exp(-2 * x), domain: LINE }).scattering({ energy: 2.25 });
    const phase = logGamma(complex(1, 1.5)).im + 1.5 * Math.LN2;
    expectHonest(result, result.S, [[Complex.polar(1, 2 * phase)]]);
  });

  it("follows a slow tail", () => {
    // u = (1 + i/(k(r + 1))) exp(ikr) solves V = 2/(r + 1)², which the solver sees as 2/r² - 4/r³ + …
    const result = schrodinger({ potential: (r) => 2 / (r + 1) ** 2, domain: HALF }).scattering({
      energy: 1,
    });
    expectHonest(result, result.S, [[complex(1, -1).div(complex(1, 1))]]);
  });

  it("is not misled by noise that never dies out", () => {
    const clean = (r) => -3 * exp(-r * r);
    const noisy = (r) => clean(r) + 1e-13 * sin(1e9 * Math.log(r));
    const [exact, result] = [clean, noisy].map((potential) =>
      schrodinger({ potential, domain: HALF }).scattering({ energy: 1 }),
    );
    expectClose(result.S, exact.S, 1e-10);
  });

  it("finds the scattering length of r⁻⁴", () => {
    const result = schrodinger({ potential: (r) => 4 / r ** 4, domain: HALF }).scattering({ energy: 1e-10 });
    expectClose(-result.K.get(0, 0) / 1e-5, 2, 1e-4);
  });

  it("uses the user's asymptotic solutions, and checks their Wronskian", () => {
    const solutions = (scale) => (x, energy) => {
      const k = sqrt(energy);
      const amplitude = scale / sqrt(k);
      return {
        regular: amplitude * sin(k * x),
        irregular: amplitude * cos(k * x),
        regularDerivative: amplitude * k * cos(k * x),
        irregularDerivative: -amplitude * k * sin(k * x),
      };
    };
    const options = { ...well, domain: [0, 3], mesh: grid("0(10)1(10)3"), element: lagrange(6) };
    const result = schrodinger({ ...options, right: { tail: solutions(1) } }).scattering({ energy: 2 });
    expectHonest(result, result.S, [[Complex.polar(1, 2 * wellPhase(2))]]);
    expect(
      schrodinger({ ...options, right: { tail: solutions(1.1) } }).scattering({ energy: 2 }).warnings[0],
    ).toMatch(/Wronskian.*0\.21/);
  });

  it("reports the true error of a coarse mesh, although its S is unitary", () => {
    const result = schrodinger({ ...well, mesh: grid("0(2)1(2)3"), element: hermite([2, 2]) }).scattering({
      energy: 2,
    });
    const error = distance(result.S, [[Complex.polar(1, 2 * wellPhase(2))]]);
    expectClose(result.S.get(0, 0).abs(), 1, 1e-13);
    expect(error).toBeGreaterThan(1e-3);
    expectClose(result.error, error, 1e-9);
  });

  it("gives the Robin matrix of the interior", () => {
    expectClose(schrodinger({ domain: [0, 2] }).robinMatrix(4), [[2 / tan(4)]], 1e-9);
  });
});

describe("scans", () => {
  const doubleBarrier = schrodinger({
    potential: (x) => (abs(x) > 1 && abs(x) < 2 ? 20 : 0),
    domain: [-2.5, 2.5],
    left: "open",
    right: "open",
  });

  it("agree with single energies, in the order given", () => {
    const energies = [9, 0.3, 25];
    const scan = doubleBarrier.scattering({ energies });
    expectClose(
      scan.S,
      energies.map((energy) => doubleBarrier.scattering({ energy }).S),
      2e-10,
    );
    expect(scan.warnings).toEqual([]);
  });

  it("find a peak that the grid steps over", () => {
    const energies = linspace(0.5, 4, 8);
    expect(Math.max(...doubleBarrier.scattering({ energies }).transmission)).toBeLessThan(1e-3);
    expectClose(Math.max(...doubleBarrier.scattering({ energies, refine: true }).transmission), 1, 1e-6);
  });

  it("leave S empty where nothing is open, and say so", () => {
    const scan = doubleBarrier.scattering({ energies: [0, 1] });
    expect(scan.S.map(({ rows }) => rows)).toEqual([0, 2]);
    expect(scan.warnings).toEqual([expect.stringMatching(/No channel is open at 1 of the 2/)]);
  });

  it.each([
    { domain: [-6, 6] },
    { mesh: grid("-6(12)6"), element: hermite([2, 1, 1, 1, 1, 2]) },
    { mesh: grid("-6(12)6"), left: "dirichlet" },
  ])("of many channels agree with single energies: %j", (options) => {
    const bump = (x) => exp(-x * x);
    const potential = (x) => [
      [-9 * bump(x), bump(x), 0],
      [bump(x), 2, x * bump(x)],
      [0, x * bump(x), 900],
    ];
    const coupling = (x) => [
      [0, bump(x), 0],
      [-bump(x), 0, 0],
      [0, 0, 0],
    ];
    const problem = schrodinger({ potential, coupling, left: "open", right: "open", ...options });
    const scan = problem.scattering({ energies: linspace(0.5, 30, 40) });
    for (const i of [12, 25, 38]) {
      expectClose(
        scan.S[i],
        problem.scattering({ energy: scan.energies[i] }).S,
        options.mesh ? 1e-12 : 1e-10,
      );
    }
  });

  it("sample a given mesh once", () => {
    let calls = 0;
    const potential = (x) => (calls++, exp(-x * x));
    schrodinger({ potential, mesh: grid("-6(10)6"), left: "open", right: "open" }).scattering({
      energies: linspace(1, 2, 50),
    });
    expect(calls).toBeLessThan(60);
  });
});

describe("bad scattering input", () => {
  it.each([
    [{ domain: [0, 1] }, { energy: 1 }, /no end is open/],
    [{ domain: HALF }, { energy: -1 }, /no channel is open at energy -1: the lowest threshold is 0/],
    [{ domain: HALF }, {}, /either energy.*or energies/],
    [{ domain: HALF }, { energy: [1, 2] }, /energy must be a finite number/],
    [{ domain: HALF, potential: (r) => r ** -0.5 }, { energy: 1 }, /more slowly than 1\/\|x\|/],
    [
      { domain: HALF, potential: (r) => 2 / r, right: { tail: { coulomb: -2 } } },
      { energy: 1 },
      /coulomb: -2.*2\/\|x\|/,
    ],
    [{ domain: [-3, -1], right: { tail: { l: 1 } } }, { energy: 1 }, /own side of x = 0/],
  ])("%j, %j", (options, request, message) => {
    expect(() => schrodinger(options).scattering(request)).toThrow(message);
  });
});
