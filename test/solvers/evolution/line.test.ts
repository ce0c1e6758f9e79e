import { describe, expect, it } from "vitest";
import {
  complex,
  Complex,
  grid,
  kantorovich,
  lagrange,
  linspace,
  parametric,
  range,
  schrodinger,
} from "../../../src/index.js";
import { drivenOscillator } from "../../../src/models/index.js";
import { expectClose } from "../../support/close.js";

const LINE = [-Infinity, Infinity];
/** Left to itself, the solver takes a smooth problem to a Fourier grid. */
const METHODS = [undefined, "collocation"];
const packet =
  (centre, momentum = 0) =>
  (x) =>
    Complex.polar(Math.PI ** -0.25 * Math.exp(-((x - centre) ** 2) / 2), momentum * x);

/** The true error lies within `errors`, and that within the tolerance. `slack` is the error of the exact solution. */
function expectHonest(run, exact, tolerance = 1e-8, slack = 1e-11) {
  expect(run.warnings).toEqual([]);
  run.distance(exact).forEach((error, k) => {
    expect(error).toBeLessThanOrEqual(run.errors[k] + slack);
    expect(run.errors[k]).toBeLessThanOrEqual(tolerance * run.norms[0]);
  });
}

describe("evolve with a tolerance", () => {
  it.each([
    ["a resonant drive that carries the packet far", { field: (t) => Math.sin(t) }, 12],
    ["a late pulse of 1% of the run", { field: (t) => (t > 8.3 && t < 8.4 ? 20 : 0) }, 10],
    ["an inverted oscillator", { squaredFrequency: -1 }, 1.2],
    ["a squeeze", { squaredFrequency: (t) => 1 + 8 * Math.exp(-((t - 2) ** 2)) }, 4],
    [
      "kicks",
      {
        kicks: [
          { time: 1, strength: 3 },
          { time: 2.345, strength: -2 },
        ],
      },
      4,
    ],
  ])("follows %s", (_, options, end) => {
    const { problem, setting, exact } = drivenOscillator(options);
    for (const method of METHODS) {
      const run = problem.evolve({ ...setting, times: linspace(0, end, 5), method });
      expectHonest(run, exact);
      expectClose(run.norms, [1, 1, 1, 1, 1], 1e-12);
    }
  });

  it.each(METHODS)("follows a free packet far from the origin, with method %s", (method) => {
    const exact = (x, t) => {
      const width = complex(0.01, 100 * t);
      const exponent = complex(-50 * (x - 1000 - 300 * t) ** 2).div(width);
      const phase = complex(0, 300 * (x - 1000) - 45_000 * t);
      return exponent
        .add(phase)
        .exp()
        .div(width.sqrt().mul(Math.PI ** 0.25));
    };
    const free = schrodinger({ stiffness: 0.5, domain: LINE });
    expectHonest(free.evolve({ initial: (x) => exact(x, 0), times: linspace(0, 3e-4, 5), method }), exact);
  });

  it.each([
    [2, 1e-4],
    [4, 1e-7],
    [6, 1e-9],
  ])("meets it at order %i", (order, tolerance) => {
    const { problem, setting, exact } = drivenOscillator({ field: (t) => Math.cos(2 * t) });
    expectHonest(problem.evolve({ ...setting, times: [0, 2], order, tolerance }), exact, tolerance);
  });

  it("does not depend on the times that are asked for", () => {
    const { problem, setting } = drivenOscillator({ field: (t) => Math.exp(-100 * (t - 4) ** 2) });
    const [few, many] = [2, 38].map((count) => problem.evolve({ ...setting, times: linspace(0, 5, count) }));
    expectClose(few.states[1](0.3), many.states[37](0.3), 1e-13);
  });

  it.each([
    ["a Coulomb end", { potential: (x) => -2 / x, domain: [0, Infinity] }],
    ["an end with a fractional power", { potential: (x) => 0.3 / x ** 2 + x * x, domain: [0, Infinity] }],
    ["a weight", { potential: (x) => x * x, stiffness: (x) => x, weight: (x) => x, domain: [0, Infinity] }],
    ["a vanishing stiffness", { stiffness: (x) => 1 - x * x, domain: [-1, 1] }],
    ["a hard core", { potential: (x) => 400 * (x ** -12 - x ** -6), domain: [0, Infinity] }],
    ["a ring", { potential: Math.cos, domain: [0, 2 * Math.PI], left: "periodic" }],
    ["Robin and Neumann ends", { domain: [0, 2], left: { robin: -1 }, right: "neumann" }],
    [
      "a jump and a delta",
      { potential: (x) => (x > 0.7 ? 4 * x * x : x * x), deltas: [{ at: 0, strength: 2 }], domain: LINE },
    ],
    [
      "a coupling",
      {
        potential: (x) => [
          [x * x, 1],
          [1, x * x + 2],
        ],
        coupling: () => [
          [0, 0.5],
          [-0.5, 0],
        ],
        domain: LINE,
      },
    ],
  ])("makes two bound states beat, with %s", (_, options) => {
    const problem = schrodinger({ ...options, tolerance: 1e-12 });
    const { energies, functions } = problem.boundStates({ count: 2 });
    const exact = (x, t) => {
      const [first, second] = functions.map((f, k) =>
        [f(x)].flat().map((value) => Complex.polar(value, -energies[k] * t - t * t)),
      );
      return first.map((value, channel) => value.add(second[channel]));
    };
    const run = problem.evolve({ initial: (x) => exact(x, 0), drive: (_x, t) => 2 * t, times: [0, 1] });
    expectHonest(run, exact, 1e-8, 1e-9);
    expectClose(
      run.populations(functions),
      [
        [0.5, 0.5],
        [0.5, 0.5],
      ],
      1e-8,
    );
    expectClose(run.energies[1], (energies[0] + energies[1]) / 2, 1e-7);
  });

  it("accelerates a packet down a slope", () => {
    const run = schrodinger({ potential: (x) => x, stiffness: 0.5, domain: LINE }).evolve({
      initial: packet(0),
      times: [0, 3],
    });
    expectClose(
      run.expectation((x) => x),
      [0, -4.5],
      1e-8,
    );
    expectClose(run.momenta, [0, -3], 1e-8);
    expectClose(run.expectation((x) => (x > -4.5 ? 1 : 0))[1], 0.5, 1e-8);
  });

  it.each([
    ["one shape", (x) => x],
    ["two shapes", Math.sin],
  ])("kicks two channels by exp(-iK) at each point, where K has %s", (_, other) => {
    const zero = () => range(2).map(() => [0, 0]);
    const shape = (x) => [
      [x, other(x)],
      [other(x), -x],
    ];
    const run = schrodinger({
      potential: zero,
      stiffness: 1e-20,
      mesh: grid("-8(24)8"),
      element: lagrange(12),
    }).evolve({
      initial: (x) => [packet(0)(x), 0],
      kicks: [{ time: 1, shape }],
      times: [0, 1],
      steps: 1,
    });
    const [x, angle] = [0.9, Math.hypot(0.9, other(0.9))];
    const sine = Math.sin(angle) / angle;
    const expected = [complex(Math.cos(angle), -sine * x), complex(0, -sine * other(x))];
    expectClose(
      run.states[1](x),
      expected.map((entry) => entry.mul(packet(0)(x))),
      1e-10,
    );
  });

  it("serves a Kantorovich reduction", () => {
    const basis = parametric((r) =>
      schrodinger({
        potential: (z) => r * r + (z - r / 4) ** 2,
        mesh: grid("-9(6)9"),
        element: lagrange(12),
      }),
    );
    const problem = kantorovich({ basis, channels: 3, mesh: grid("-6(6)6"), element: lagrange(8) });
    const { energies, functions } = problem.boundStates();
    const run = problem.evolve({ initial: functions[0], times: [0, 1] });
    expectClose(run.autocorrelation()[1], Complex.polar(1, -energies[0]), 1e-8);
  });

  it("owns up to a state that is too rough for the tolerance", () => {
    const run = schrodinger({ domain: [0, Math.PI] }).evolve({
      initial: (x) => (x > 1 && x < 2 ? 1 : 0),
      times: [0, 2 * Math.PI],
    });
    expect(run.warnings.join()).toMatch(/tolerance 1e-8 was not met/);
    // After 2π every level of the box is back in phase.
    expect(Math.sqrt(2 - 2 * run.autocorrelation()[1].re)).toBeLessThan(run.errors[1]);
  }, 120_000);
});

describe("walls", () => {
  const box = schrodinger({ potential: (x) => (x * x) / 2, stiffness: 0.5, domain: [-8, 8] });

  it.each([{}, { steps: 100 }])(
    "warns when the packet reaches one between two outputs, with %j",
    (options) => {
      const run = box.evolve({
        initial: packet(0),
        drive: (x) => -3 * x,
        times: [0, 2 * Math.PI],
        ...options,
      });
      expect(run.warnings[0]).toMatch(/reaches the right wall at x = 8/);
    },
  );

  it("is silent if it does not, or if the state fills the box", () => {
    expect(box.evolve({ initial: packet(1), times: [0, 7] }).warnings).toEqual([]);
    expect(
      schrodinger({ domain: [0, Math.PI] }).evolve({ initial: Math.sin, times: [0, 1] }).warnings,
    ).toEqual([]);
  });

  it("absorbs what arrives", () => {
    const free = schrodinger({ stiffness: 0.5, domain: [-25, 25] });
    const run = free.evolve({
      initial: packet(0, 6),
      times: [0, 1, 15],
      absorber: { width: 10 },
      tolerance: 1e-6,
    });
    expect(run.warnings).toEqual([]);
    expectClose(run.norms, [1, 1, 0], 1e-3);
  });

  it("lets a complex potential absorb", () => {
    const leaky = schrodinger({ potential: (x) => complex(x * x, -0.3), domain: LINE });
    expectHonest(leaky.evolve({ initial: packet(0), times: [0, 2] }), (x, t) =>
      packet(0)(x).mul(complex(-0.3 * t, -t).exp()),
    );
  });
});

describe("evolve on a given mesh", () => {
  const { problem, setting, exact } = drivenOscillator({ field: Math.sin });
  const coarse = problem.with({ mesh: grid("-9(12)9"), element: lagrange(4) });

  it.each([{}, { steps: 20, order: 2 }])("has errors that cover mesh and steps, with %j", (options) => {
    const run = coarse.evolve({ ...setting, times: [0, 3], ...options });
    const error = run.distance(exact)[1];
    expect(run.errors[1] / error).toBeGreaterThanOrEqual(1);
    expect(run.errors[1] / error).toBeLessThan(1.5);
  });

  it("shows itself", async () => {
    const run = coarse.evolve({ ...setting, times: [0, 3], steps: 30 });
    expect(String(run)).toContain("30 steps, 47 unknowns");
    expect(await run.plot().toHTML()).toContain("<img");
  });

  const channels = schrodinger({ potential: () => range(2).map(() => [0, 0]), domain: [0, 1] });
  it.each([
    [() => coarse.evolve({ initial: 1, times: [0, 1] }), /initial must be a function/],
    [() => coarse.evolve({ initial: () => 0, times: [0, 1] }), /initial is zero/],
    [() => coarse.evolve({ initial: Math.sqrt, times: [0, 1] }), /initial\(-8.\d+\) must be a finite/],
    [() => problem.evolve({ initial: () => 1, times: [0, 1] }), /does not die out/],
    [() => coarse.evolve({ ...setting, times: [0, 1], drive: () => NaN }), /drive must be real and finite/],
    [() => coarse.evolve({ ...setting, times: [0, 1], drive: () => complex(0, 1) }), /drive must be real/],
    [
      () => coarse.evolve({ ...setting, times: [0, 1], kicks: [{ time: 1 }] }),
      /kicks\[0\].shape must be a function/,
    ],
    [() => problem.evolve({ ...setting, times: [0, 1], absorber: { width: 2 } }), /needs a finite end/],
    [() => channels.evolve({ initial: Math.sin, times: [0, 1] }), /2 finite amplitudes/],
    [
      () => channels.evolve({ initial: () => [1, 1], drive: (x) => x, method: "gauge", times: [0, 1] }),
      /give commutators/,
    ],
    [
      () => schrodinger({ domain: [0, 1], right: "open" }).evolve({ initial: Math.sin, times: [0, 1] }),
      /right is open/,
    ],
  ])("refuses bad input, case %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
