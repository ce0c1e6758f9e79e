import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  complex,
  ComplexMatrix,
  findRoot,
  piecewiseConstant,
  range,
  schrodinger,
} from "../../../src/index.js";
import { steppedWaveguide } from "../../../src/models/index.js";
import { distance, expectClose } from "../../support/close.js";

const { PI, sqrt } = Math;
const line = (...edges) => [-Infinity, ...edges, Infinity];

/** Level n of a well of this depth and half-width a: k a + arcsin(k/√depth) = (n + 1)π/2. */
function wellLevel(depth, a, n) {
  const k = findRoot((k) => k * a + Math.asin(k / sqrt(depth)) - ((n + 1) * PI) / 2, [0, sqrt(depth)]);
  return k * k - depth;
}

/** Each energy is right to `tolerance`, and within its error but for the rounding of the expected value. */
function expectLevels({ energies, errors }, expected, tolerance) {
  expectClose(energies, expected, tolerance);
  expected.forEach((level, i) => {
    expect(distance(energies[i], level)).toBeLessThanOrEqual(errors[i] + tolerance / 20);
    expect(errors[i]).toBeLessThan(10 * tolerance);
  });
}

describe("bound states", () => {
  test("of a square well, and no more than exist", () => {
    const well = piecewiseConstant({ edges: line(-1, 1), potentials: [0, -30, 0] });
    const states = well.boundStates({ count: 9 });
    expectLevels(
      states,
      range(4).map((n) => wellLevel(30, 1, n)),
      2e-13,
    );
    expect(states.warnings[0]).toMatch(/only 4 bound states .* count asked for 9/);
    expect(well.boundStates({ near: -12, count: 2 }).indices).toEqual([2, 3]);
  });

  test.each([
    ["dirichlet", "dirichlet", 1],
    ["neumann", "dirichlet", 0.5],
    ["neumann", "neumann", 0],
  ])("of a box with %s and %s ends, cut at the nodes of its states", (left, right, offset) => {
    const box = piecewiseConstant({ edges: [0, PI / 2, PI], potentials: [2, 2], stiffness: 3, left, right });
    expectLevels(
      box.boundStates({ count: 6 }),
      range(6).map((n) => 2 + 3 * (n + offset) ** 2),
      5e-13,
    );
  });

  test("far up the spectrum", () => {
    const box = piecewiseConstant({ edges: [0, PI], potentials: [0] });
    expectLevels(box.boundStates({ near: 1e10 + 5 }), [1e10], 1e-4);
  });

  test("of two wells a thick barrier apart come in pairs", () => {
    const pair = piecewiseConstant({ edges: line(0, 2, 5000, 5002), potentials: [0, -30, 0, -30, 0] });
    expectLevels(
      pair.boundStates({ count: 8 }),
      range(8).map((n) => wellLevel(30, 1, n >> 1)),
      2e-13,
    );
  });

  test("that are barely bound are found, and a free line has none", () => {
    const shallow = piecewiseConstant({ edges: line(-1, 1), potentials: [0, -1e-9, 0] });
    expect(shallow.boundStates().energies[0] / -1e-18).toBeCloseTo(1, 7);
    expect(piecewiseConstant({ edges: line(), potentials: [0] }).boundStates().energies).toEqual([]);
  });

  test("of a thin deep layer tend to that of a delta well", () => {
    const thin = piecewiseConstant({ edges: line(0, 1e-8), potentials: [0, -2e8, 0] });
    expectClose(thin.boundStates().energies, [-1 + 2e-8 / 3], 1e-10);
  });

  test("do not depend on the units", () => {
    const scaled = piecewiseConstant({
      edges: line(-1e-9, 1e-9),
      potentials: [0, -30e-20, 0],
      stiffness: 1e-38,
    });
    expectClose(scaled.boundStates().energies[0] * 1e20, wellLevel(30, 1, 0), 2e-13);
  });
});

describe("scattering", () => {
  test.each([0.5, 4, 4 + 1e-13, 4 + PI * PI, 30])("through a barrier at E = %d", (energy) => {
    const gap = energy - 4;
    const sinc = gap === 0 ? 1 : (gap > 0 ? Math.sin : Math.sinh)(sqrt(Math.abs(gap))) / sqrt(Math.abs(gap));
    const { transmission, reflection } = piecewiseConstant({
      edges: line(3, 4),
      potentials: [0, 4, 0],
    }).scattering({ energy });
    expectClose(transmission[0], 1 / (1 + (4 * sinc * sinc) / energy), 1e-14);
    expectClose(reflection[1] + transmission[1], 1, 1e-14);
  });

  test("keeps the relative accuracy of a transmission of 1e-260", () => {
    const { transmission } = piecewiseConstant({ edges: line(0, 300), potentials: [0, 2, 0] }).scattering({
      energy: 1,
    });
    expectClose(transmission[0] / (4 * Math.exp(-600)), 1, 1e-12);
  });

  test("by a hard sphere has the phase shift -k a", () => {
    const { S } = piecewiseConstant({ edges: [1.5, Infinity], potentials: [0] }).scattering({ energy: 4 });
    expectClose(S, [complex(0, -6).exp()], 1e-14);
  });

  test("is not disturbed by a deep closed channel in a thick layer", () => {
    const outside = [
      [0, 0],
      [0, 1e12],
    ];
    const coupled = piecewiseConstant({
      edges: line(0, 1000),
      potentials: [
        outside,
        [
          [-1, 0],
          [0, 1e12],
        ],
        outside,
      ],
    });
    const alone = piecewiseConstant({ edges: line(0, 1000), potentials: [0, -1, 0] });
    expectClose(coupled.scattering({ energy: 2 }).S, alone.scattering({ energy: 2 }).S, 1e-12);
    expectClose(coupled.boundStates({ count: 2 }).energies, alone.boundStates({ count: 2 }).energies, 1e-14);
  });

  test("is unitary through a thousand layers", () => {
    const lattice = piecewiseConstant({
      edges: line(...range(1000)),
      potentials: range(1001).map((i) => i % 2),
    });
    const { S, error } = lattice.scattering({ energy: 5 });
    expectClose(S.mul(S.adjoint()), ComplexMatrix.identity(2), error);
    expect(error).toBeLessThan(1e-10);
  });

  test("leaves a channel closed on its threshold", () => {
    const { S, openChannels } = piecewiseConstant({ edges: line(0), potentials: [0, 1] }).scattering({
      energy: 1,
    });
    expect(openChannels).toEqual({ left: 1, right: 0 });
    expectClose(S, [1], 1e-14);
  });
});

describe("resonances", () => {
  test("of a square well solve k cot k = i q", () => {
    const well = piecewiseConstant({ edges: [0, 1, Infinity], potentials: [-50, 0] });
    const { energies, errors, warnings } = well.resonances({ near: [complex(8, -6), complex(65, -20)] });
    for (const energy of energies) {
      const k = energy.add(50).sqrt();
      const wave = k.mul(complex(0, 2)).exp();
      expectClose(k.mul(wave.add(1)).div(wave.sub(1)), energy.sqrt(), 1e-12);
      expect(energy.im).toBeLessThan(0);
    }
    expect(Math.max(...errors)).toBeLessThan(1e-11);
    expect(warnings).toEqual([]);
  });

  test("behind a thick barrier are the levels of the well", () => {
    const trap = piecewiseConstant({ edges: line(-1, 1, 2000), potentials: [0, -30, 0, -40] });
    expectLevels(
      trap.resonances({ near: [-28, -23] }),
      [0, 1].map((n) => wellLevel(30, 1, n)),
      1e-12,
    );
  });

  test("of an absorbing box are its levels, shifted", () => {
    const box = piecewiseConstant({ edges: [0, PI], potentials: [complex(0, -0.3)] });
    expectLevels(box.resonances({ near: [1.1, 4.2] }), [complex(1, -0.3), complex(4, -0.3)], 1e-13);
  });

  test("that do not exist, or come twice, are reported", () => {
    const none = piecewiseConstant({ edges: [0, Infinity], potentials: [0] }).resonances({ near: 2 });
    expect(none.energies[0].re).toBeNaN();
    expect(none.warnings[0]).toMatch(/no pole/);
    const twice = piecewiseConstant({ edges: [0, PI], potentials: [0] }).resonances({ near: [0.9, 1.1] });
    expect(twice.warnings[0]).toMatch(/same pole/);
  });
});

describe("against finite elements", () => {
  const entry = fc.integer({ min: -400, max: 400 }).map((n) => n / 100);
  const layer = fc.record({
    length: fc.integer({ min: 1, max: 30 }).map((n) => n / 10),
    stiffness: fc.constantFrom(0.5, 1, 2),
    potential: fc.tuple(entry, entry, entry).map(([a, b, c]) => [
      [a, b],
      [b, c],
    ]),
  });
  const end = fc.constantFrom(undefined, undefined, "dirichlet", "neumann");

  test("random layers of two channels have the same levels and S", () => {
    const property = fc.property(
      fc.array(layer, { minLength: 3, maxLength: 6 }),
      end,
      end,
      (layers, left, right) => {
        const edges = layers.reduce((list, { length }) => [...list, list.at(-1) + length], [-2]);
        if (!left) edges[0] = -Infinity;
        if (!right) edges[layers.length] = Infinity;
        const potentials = layers.map(({ potential }) => potential);
        const exact = piecewiseConstant({
          edges,
          potentials,
          stiffness: layers.map(({ stiffness }) => stiffness),
          left,
          right,
        });
        const elements = schrodinger(exact.schrodingerOptions);
        expectClose(
          exact.boundStates({ count: 3 }).energies,
          elements.boundStates({ count: 3 }).energies,
          1e-8,
        );
        if (left && right) return;
        const energy = 4.123;
        expectClose(exact.scattering({ energy }).S, elements.scattering({ energy }).S, 1e-8);
      },
    );
    fc.assert(property, { numRuns: 25 });
  });

  test("a waveguide has the same resonances, and an absorbing layer the same S", () => {
    const guide = piecewiseConstant(steppedWaveguide({ channels: 4 }));
    const near = [1.4, 2.4, 6.3, 7.5];
    expectClose(
      guide.resonances({ near }).energies,
      schrodinger(guide.schrodingerOptions).resonances({ near }).energies,
      1e-9,
    );
    const absorbing = [
      [complex(1, -0.5), 0.7],
      [0.7, 3],
    ];
    const lossy = piecewiseConstant({
      edges: line(0, 2),
      potentials: [
        [
          [0, 0],
          [0, 1],
        ],
        absorbing,
        0.5,
      ],
    });
    expectClose(
      lossy.scattering({ energy: 2 }).S,
      schrodinger(lossy.schrodingerOptions).scattering({ energy: 2 }).S,
      1e-9,
    );
  });
});

test("the problem and its results show themselves", () => {
  const guide = piecewiseConstant(steppedWaveguide({ channels: 2 }));
  expect(String(guide)).toMatch(/2 channels in 3 constant layers/);
  for (const result of [
    guide.boundStates(),
    guide.resonances({ near: 2.4 }),
    guide.scattering({ energy: 5 }),
  ]) {
    expect(String(result)).toMatch(/±/);
    expect(String(result.plot())).toMatch(/against/);
  }
});

test.each([
  [{ edges: [0, 2, 1], potentials: [0, 0] }, /edges must ascend/],
  [{ edges: [0, NaN], potentials: [0] }, /edges must ascend/],
  [{ edges: [0, 1], potentials: [0, 0] }, /one entry for each of the 1 layers/],
  [
    {
      edges: [0, 1],
      potentials: [
        [
          [0, 1],
          [2, 0],
        ],
      ],
    },
    /must be symmetric/,
  ],
  [{ edges: [0, 1], potentials: [Infinity] }, /must be finite/],
  [{ edges: [0, 1], potentials: [0], stiffness: -1 }, /stiffness must be a positive/],
  [{ edges: line(), potentials: [0], left: "neumann" }, /leave left out/],
  [
    {
      edges: [0, 1],
      potentials: [
        [
          [complex(0, 1), 1],
          [1, complex(0, -1)],
        ],
      ],
    },
    /no complete set/,
  ],
  [{ edges: [0, 1], potential: [0] }, /did you mean "potentials"/],
])("bad options are named: %j", (options, message) => {
  expect(() => piecewiseConstant(options)).toThrow(message);
});

test("bad requests are named", () => {
  const step = piecewiseConstant({ edges: line(0), potentials: [1, complex(2, -1)] });
  expect(() => step.scattering({ energy: 0 })).toThrow(/lowest threshold, 1/);
  expect(() => step.boundStates()).toThrow(/needs real potentials/);
  expect(() => step.resonances({})).toThrow(/needs near/);
});
