import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complex, findRoot, grid, integrate, lagrange, parametric, schrodinger } from "../../../src/index.js";
import { differentiate } from "../../../src/solvers/adiabatic/differentiate.js";
import { distance, expectClose } from "../../support/close.js";

const LINE = [-Infinity, Infinity];
const square = (count, entry) =>
  Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, j) => entry(i, j)));

/** Q and H of a basis whose Q is known for all states, and joins only those at most two apart. */
function banded(count, coupling) {
  const all = Array.from({ length: count + 2 }, (_, l) => l);
  const Q = (i, j) => (i < j ? coupling(i, j) : i > j ? -coupling(j, i) : 0);
  return {
    Q: square(count, Q),
    H: square(count, (i, j) => all.reduce((sum, l) => sum + Q(i, l) * Q(j, l), 0)),
  };
}

/** The oscillator of frequency r. */
const breathing = (count, r) =>
  banded(count, (i, j) => (j === i + 2 ? -Math.sqrt(j * (j - 1)) / (4 * r) : 0));

/** Each entry is within its own error estimate, and that is within a bound. */
function expectHonest(states, exact, bound) {
  for (const name of ["Q", "H"]) {
    const errors = states.couplingErrors[name];
    exact[name].forEach((row, i) =>
      row.forEach((value, j) => expectClose(states[name].get(i, j), value, errors.get(i, j) + 1e-16)),
    );
    expect(errors.max()).toBeLessThan(bound);
  }
}

/** Derivatives of the energies, and Q and H from central differences of the functions. */
function expectLikeDifferences(family, r, [from, to], breakpoints = []) {
  const step = 1e-4;
  const states = parametric(family).at(r, { count: 2 });
  const [below, above] = [r - step, r + step].map((at) => family(at).boundStates({ count: 2 }));
  const slope = (j, z) => (above.functions[j](z) - below.functions[j](z)) / (2 * step);
  const edges = [from, ...breakpoints, to];
  const sum = (f) =>
    edges
      .slice(1)
      .reduce((total, end, k) => total + integrate(f, [edges[k], end], { tolerance: 1e-7 }).value, 0);
  expectClose(
    states.derivatives,
    [0, 1].map((j) => (above.energies[j] - below.energies[j]) / (2 * step)),
    1e-6,
  );
  expectClose(states.Q.get(0, 1), -sum((z) => states.functions[0](z) * slope(1, z)), 1e-6);
  expectClose(
    states.H.get(1, 1),
    sum((z) => slope(1, z) ** 2),
    1e-6,
  );
  expect(states.warnings).toEqual([]);
}

const oscillator =
  (options = {}) =>
  (r) =>
    schrodinger({ potential: (z) => r * r * z * z, domain: LINE, ...options });

/** Two oscillators a distance 2 apart in energy, mixed by a rotation. */
const rotated = (angle) => (r) => {
  const [c, s] = [Math.cos(2 * angle(r)), Math.sin(2 * angle(r))];
  const potential = (z) => [
    [z * z - 0.3 * c, -0.3 * s],
    [-0.3 * s, z * z + 0.3 * c],
  ];
  return schrodinger({ potential, mesh: grid("-7(6)7"), element: lagrange(12) });
};

/** Two levels ±√((r - 0.4)² + gap²) above that of a box. */
const twoLevels = (gap) => (r) =>
  schrodinger({
    potential: [
      [r - 0.4, gap],
      [gap, 0.4 - r],
    ],
    mesh: [0, 1],
    element: lagrange(10),
  });

describe("at one value of the parameter", () => {
  test("an oscillator has its closed forms, at any frequency and tolerance", () => {
    const frequencies = fc.double({ min: -6, max: 6, noNaN: true }).map((power) => 10 ** power);
    fc.assert(
      fc.property(frequencies, fc.constantFrom(1e-5, 1e-8, 1e-11), (r, tolerance) => {
        const states = parametric(oscillator({ tolerance })).at(r, { count: 4 });
        const { Q, H } = breathing(4, r);
        expect(states.warnings).toEqual([]);
        states.energies.forEach((energy, n) => expectClose(energy, (2 * n + 1) * r, states.errors[n]));
        states.derivatives.forEach((slope, n) =>
          expectClose(slope, 2 * n + 1, states.couplingErrors.derivatives[n]),
        );
        expectClose(states.Q, Q, (2 * tolerance) / r);
        expectClose(states.H, H, (2 * tolerance) / r ** 2);
      }),
      { numRuns: 12 },
    );
  });

  test("H is the whole integral, and the sum rule falls short only at the top", () => {
    const states = parametric(oscillator()).at(1.3, { count: 4 });
    expectHonest(states, breathing(4, 1.3), 1e-10);
    expectClose(states.sumRule.get(1, 1), states.H.get(1, 1), 1e-12);
    expect(states.sumRule.get(3, 3)).toBeLessThan(states.H.get(3, 3) / 2);
    const ground = states.functions[0](0.7);
    expectClose(states.derivativeFunctions[0](0.7), (1 / (4 * 1.3) - 0.49 / 2) * ground, 1e-11);
  });

  test("a radial oscillator, with a singular weight and a centrifugal term of any power", () => {
    for (const l of [0, 1, 0.3]) {
      const family = (r) =>
        schrodinger({
          potential: (z) => (l * (l + 1)) / z ** 2 + r * r * z * z,
          stiffness: (z) => z * z,
          weight: (z) => z * z,
          domain: [0, Infinity],
        });
      const states = parametric(family).at(2, { count: 3 });
      expectClose(
        states.derivatives,
        [0, 1, 2].map((n) => 4 * n + 2 * l + 3),
        1e-10,
      );
      expectHonest(
        states,
        banded(3, (i, j) => (j === i + 1 ? -Math.sqrt(j * (j + l + 0.5)) / 4 : 0)),
        1e-10,
      );
    }
  });

  test("a rotated frame fixes the sign of Q", () => {
    // The states are (cos θ, sin θ) and (-sin θ, cos θ), so Q_01 = θ'.
    const states = parametric(rotated((r) => r * r)).at(0.5, { count: 2 });
    expectClose(states.functions[0](0)[1] / states.functions[0](0)[0], Math.tan(0.25), 1e-12);
    expectClose(
      states.Q,
      [
        [0, 1],
        [-1, 0],
      ],
      1e-11,
    );
    expectClose(
      states.H,
      [
        [1, 0],
        [0, 1],
      ],
      1e-11,
    );
  });

  test("Robin ends that move", () => {
    const family = (r) =>
      schrodinger({ domain: [0, 1], left: { robin: Math.sin(r) }, right: { robin: -r * r } });
    const states = parametric(family).at(1.2, { count: 3 });
    const [left, right] = [Math.sin(1.2), 1.44];
    const k = findRoot(
      (k) => (k * k - left * right) * Math.sin(k) - k * (left + right) * Math.cos(k),
      [0.1, 3],
    );
    expectClose(states.energies[0], k * k, 1e-12);
    const ends = states.functions.map((f) => Math.cos(1.2) * f(0) ** 2 + 2.4 * f(1) ** 2);
    expectClose(states.derivatives, ends, 1e-10);
    expectLikeDifferences(family, 1.2, [0, 1]);
  });

  test("the stiffness, the strength of a delta and the place of a jump may depend on the parameter", () => {
    expectLikeDifferences(
      (r) => schrodinger({ stiffness: (z) => 1 + r * r * z, domain: [0, 2] }),
      0.8,
      [0, 2],
    );
    expectLikeDifferences(
      (r) => schrodinger({ deltas: [{ at: 0.7, strength: r ** 3 }], domain: [0, 2] }),
      1.1,
      [0, 2],
      [0.7],
    );
    const well = (r) => schrodinger({ potential: (z) => (z > -1 && z < r ? z - 10 : 0), domain: [-4, 4] });
    expectLikeDifferences(well, 1.1, [-4, 4], [-1, 1.0999, 1.1001]);
  });

  test("a coupling that depends on the parameter is a change of gauge", () => {
    // With Q = r J the solutions are those without it, turned by the angle r z, and H_00 = ⟨z²⟩.
    const family = (r) => {
      const potential = (z) => {
        const [c, s] = [0.3 * Math.cos(2 * r * z), 0.3 * Math.sin(2 * r * z)];
        return [
          [z * z + r * r - c, s],
          [s, z * z + r * r + c],
        ];
      };
      return schrodinger({
        potential,
        coupling: [
          [0, r],
          [-r, 0],
        ],
        domain: [-8, 8],
      });
    };
    const states = parametric(family).at(0.6);
    expectClose([states.energies[0], states.derivatives[0], states.H.get(0, 0)], [0.7, 0, 0.5], 1e-10);
  });

  test("open ends and ends that move out of the states' reach do no harm", () => {
    const open = (r) => schrodinger({ potential: -r, domain: [0, 1], right: { tail: { thresholds: 0 } } });
    const endless = (r) => schrodinger({ potential: (z) => (z < 1 ? -r : 0), domain: [0, Infinity] });
    expectClose(parametric(open).at(9).H, parametric(endless).at(9).H, 1e-11);
    const scaled = (r) => oscillator({ domain: [-9 / Math.sqrt(r), 9 / Math.sqrt(r)] })(r);
    expectClose(parametric(scaled).at(2, { count: 3 }).H, breathing(3, 2).H, 1e-10);
  });

  test("chosen states and supplied derivatives give the same numbers", () => {
    const derivatives = (r) => ({ potential: (z) => 2 * r * z * z });
    const some = parametric(oscillator(), { derivatives }).at(1.5, { states: [5, 7] });
    const { Q, H } = breathing(8, 1.5);
    expectClose([some.Q.get(0, 1), some.H.get(0, 0), some.H.get(1, 1)], [Q[5][7], H[5][5], H[7][7]], 1e-10);
    const robin = (r) => schrodinger({ domain: [0, 1], right: { robin: Math.sqrt(r) } });
    const given = parametric(robin, { derivatives: (r) => ({ right: { robin: 0.5 / Math.sqrt(r) } }) });
    expectClose(given.at(0.3).H, parametric(robin).at(0.3).H, 1e-12);
  });

  test("on a given mesh Q and H converge at order 2p, and the errors say how far they are", () => {
    const exact = breathing(3, 1);
    const errors = [24, 48].map((count) => {
      const states = parametric(oscillator({ mesh: grid([-8, count, 8]), element: lagrange(3) })).at(1, {
        count: 3,
      });
      expectHonest(states, exact, 1e-3);
      return distance(states.H, exact.H);
    });
    expectClose(Math.log2(errors[0] / errors[1]), 6, 0.3);
  });
});

describe("differences in the parameter", () => {
  const slope = (f, r) => differentiate("f", (at) => Float64Array.of(f(at)), r, 1);

  test.each([
    ["a smooth function", Math.exp, 1.3, Math.exp(1.3)],
    ["a tiny parameter", (r) => 5 + r, 1e-12, 1],
    ["a root near its branch point", Math.sqrt, 1e-12, 5e5],
    ["a narrow feature far out", (r) => 1 + Math.exp(-(((r - 100) * 64) ** 2)), 100 + 1 / 64, -128 / Math.E],
    ["a kink nearby", (r) => Math.abs(r - 1), 1.01, 1],
  ])("of %s are near full precision", (_, f, r, exact) => {
    const { values, errors } = slope(f, r);
    expectClose(values[0], exact, errors[0]);
    expect(errors[0]).toBeLessThan(1e-11 * Math.abs(exact));
  });
});

describe("sweeps", () => {
  test("keep the signs through whole turns, however few the points", () => {
    const curves = parametric(rotated((r) => r)).curves({ points: [0.1, 3.2, 6.4, 9], count: 2 });
    expect(curves.parameters).toEqual([0.1, 3.2, 6.4, 9]);
    expectClose(
      curves.Q.map((Q) => Q.get(0, 1)),
      [1, 1, 1, 1],
      1e-10,
    );
  });

  test("resolve a narrow avoided crossing", () => {
    const { parameters, Q, warnings } = parametric(twoLevels(1e-4)).curves({ from: 0, to: 1.07, count: 2 });
    const heights = Q.map((matrix) => matrix.get(0, 1));
    const lorentzian = parameters.map((r) => (Math.sign(heights[0]) * 0.5e-4) / ((r - 0.4) ** 2 + 1e-8));
    expect(warnings).toEqual([]);
    expectClose(heights, lorentzian, 1e-6);
    expect(Math.max(...heights.map(Math.abs))).toBeGreaterThan(0.95 * 5000);
  });

  test("report a true crossing", () => {
    const basis = parametric(twoLevels(0));
    expect(() => basis.at(0.4, { count: 1 })).toThrow(/states 0 and 1 are degenerate at r = 0.4/);
    expect(basis.curves({ from: 0, to: 1.07, count: 2 }).warnings.join()).toMatch(
      /States 0 and 1 cross at r = 0.4\b/,
    );
    const ring = parametric((r) => schrodinger({ potential: r, domain: [0, 1], left: "periodic" }));
    expect(() => ring.at(1, { count: 2 })).toThrow(/states 1 and 2 are degenerate/);
  });

  test("show themselves", async () => {
    const basis = parametric(oscillator({ mesh: grid("-8(4)8"), element: lagrange(14) }));
    const curves = basis.curves({ from: 1, to: 2, count: 3, points: 3 });
    expect(await curves.plot().toHTML()).toContain("<img");
    expect(await basis.at(1, { count: 3 }).plot().toHTML()).toContain("<img");
    expect(String(curves)).toContain("ε2");
    expectClose(curves.energies[0][2], 5, curves.errors[0][2]);
  });
});

describe("a reduced basis", () => {
  const quartic = (options) =>
    parametric((r) => schrodinger({ potential: (z) => z * z + r * (z ** 4 + z), ...options }));

  test.each([[{ mesh: grid("-7(14)7"), element: lagrange(10) }], [{ domain: [-3, 3] }]])(
    "agrees with the full one between its snapshots",
    (options) => {
      const basis = quartic(options);
      const [quick, full] = [basis.reduced({ from: 0, to: 3, count: 4 }), basis].map((some) =>
        some.at(0.77, { count: 4 }),
      );
      expectClose(quick.energies, full.energies, 1e-10);
      expectClose([quick.Q, quick.H], [full.Q, full.H], 1e-8);
      expectClose(quick.functions[3](0.4), full.functions[3](0.4), 1e-6);
    },
  );

  test("owns up to too few snapshots, and refuses what it was not made for", () => {
    const basis = quartic({ mesh: grid("-7(14)7"), element: lagrange(10) });
    const quick = basis.reduced({ from: 0, to: 3, count: 2, points: [0] });
    const error = quick.at(3).energies[0] - basis.at(3).energies[0];
    expect(error).toBeGreaterThan(1e-4);
    expectClose(quick.at(3).errors[0], error, 1e-8);
    expect(() => quick.at(4)).toThrow(/outside the range/);
    expect(() => quick.at(1, { count: 3 })).toThrow(/reduced for 2 states/);
    const curved = parametric(oscillator({ mesh: grid("-8(8)8") }));
    expect(() => curved.reduced({ from: 1, to: 2, count: 2 })).toThrow(/linear in r/);
  });
});

test.each([
  [(r) => schrodinger({ domain: [0, r] }), /right end .* moves with the parameter/],
  [(r) => schrodinger({ potential: (z) => (z < r ? 0 : Infinity), domain: [0, 5] }), /right end .* moves/],
  [(r) => schrodinger({ weight: (z) => 1 + r * z, domain: [0, 1] }), /weight .* depends on the parameter/],
  [(r) => schrodinger({ weight: r, domain: [0, 1] }), /weight .* depends on the parameter/],
  [(r) => schrodinger({ deltas: [{ at: r, strength: 1 }], domain: [0, 2] }), /delta .* moves/],
  [(r) => schrodinger({ stiffness: (z) => (z < r ? 1 : 2), domain: [0, 2.3] }), /stiffness has a jump/],
  [
    (r) => schrodinger({ potential: (z) => Math.sqrt(r - 1) * z, domain: [0, 1] }),
    /not defined on both sides/,
  ],
  [(r) => schrodinger({ potential: complex(0, r), mesh: [0, 1] }), /real coefficients/],
  [
    (r) => schrodinger({ potential: (z) => r * Math.exp(-z * z), domain: LINE }),
    /only 0 of the 1 bound states/,
  ],
  [(r) => schrodinger({ right: { robin: (energy) => r - energy }, domain: [0, 1] }), /depends on the energy/],
  [() => undefined, /needs `return`/],
])("a family that cannot be differentiated is refused: %#", (family, message) => {
  expect(() => parametric(family).at(1)).toThrow(message);
});

test("bad options are named", () => {
  const basis = parametric(oscillator());
  expect(() => parametric(oscillator()(1))).toThrow(/must be a function/);
  expect(() => basis.at(NaN)).toThrow(/parameter r/);
  expect(() => basis.at(1, { cuont: 2 })).toThrow(/did you mean "count"/);
  expect(() => basis.at(1, { states: [2, 1] })).toThrow(/ascending/);
  expect(() => basis.curves({ from: 2, to: 1 })).toThrow(/to must be greater than from/);
  expect(() => parametric(oscillator(), { derivatives: () => ({ potentail: 1 }) }).at(1)).toThrow(
    /"potential"/,
  );
});
