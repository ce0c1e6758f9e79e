import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex, Complex, ComplexMatrix, kickTrain, linspace, magnus, range } from "../../../src/index.js";
import { distance, expectClose } from "../../support/close.js";

const SIGMA_X = [
  [0, 1],
  [1, 0],
];
const SIGMA_Z = [
  [1, 0],
  [0, -1],
];
const alongX = (field) =>
  magnus({
    hamiltonian: (t) => [
      [0, field(t)],
      [field(t), 0],
    ],
  });

describe("magnus with a tolerance", () => {
  it("does not step over a pulse, whichever times are asked for", () => {
    const problem = alongX((t) => (t > 150 && t < 580 ? 0.004 * Math.PI : 0));
    const runs = [2, 267, 268].map((count) =>
      problem.evolve({ initial: [1, 0], times: linspace(0, 5000, count) }),
    );
    for (const run of runs) {
      expectClose(
        run.expectation(SIGMA_Z).at(-1),
        Math.cos(2 * 430 * 0.004 * Math.PI),
        2 * run.errors.at(-1),
      );
      expect(run.errors.at(-1)).toBeLessThan(1e-8);
      expect(run.states.at(-1)).toEqual(runs[0].states[1]);
    }
  });

  it("finds a pulse between two of many levels", () => {
    const hamiltonian = (t) =>
      range(12).map((i) => range(12).map((j) => (i + j === 1 && t > 61.3 && t < 62.3 ? 0.7 : 0)));
    const run = magnus({ hamiltonian }).evolve({
      initial: range(12).map((i) => (i === 0 ? 1 : 0)),
      times: [0, 100],
    });
    expectClose(run.states[1][0], Math.cos(0.7), run.errors[1]);
  });

  it("finds a pulse of 1% of the run wherever it lies", () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 9900 }), (place) => {
        const start = place / 100;
        const run = alongX((t) => (t > start && t < start + 1 ? 0.7 : 0)).evolve({
          initial: [1, 0],
          times: [0, 100],
        });
        expectClose(run.states[1], [Math.cos(0.7), complex(0, -Math.sin(0.7))], run.errors[1]);
      }),
      { numRuns: 10 },
    );
  });

  it.each([1e-4, 1e-8, 1e-11])("holds Rabi's solution within its errors at %f", (tolerance) => {
    const [gap, rate, field, offset] = [3, 2.5, 0.4, 1000];
    const hamiltonian = (t) => [
      [offset + gap / 2, Complex.polar(field, -rate * t)],
      [Complex.polar(field, rate * t), offset - gap / 2],
    ];
    const run = magnus({ hamiltonian }).evolve({ initial: [1, 0], times: linspace(0, 9, 8), tolerance });
    const detuning = (gap - rate) / 2;
    const beat = Math.hypot(detuning, field);
    run.times.forEach((t, k) => {
      const sine = Math.sin(beat * t) / beat;
      const exact = [
        complex(Math.cos(beat * t), -detuning * sine).mul(Complex.polar(1, -(offset + rate / 2) * t)),
        complex(0, -field * sine).mul(Complex.polar(1, -(offset - rate / 2) * t)),
      ];
      // The phase of the exact state is itself rounded to ε · offset · t.
      expect(distance(run.states[k], exact)).toBeLessThan(run.errors[k] + 2e-12);
      expect(run.errors[k]).toBeLessThan(tolerance);
      expectClose(run.norms[k], 1, 1e-13);
    });
  });

  it("is not deceived by a level so high that long steps leave it unchanged", () => {
    const run = magnus({
      hamiltonian: [
        [0, 0],
        [0, 3000],
      ],
    }).evolve({ initial: [1, 1], times: [0, 1], tolerance: 1e-2 });
    expectClose(run.states[1], [1, Complex.polar(1, -3000)], run.errors[1]);
    expect(run.warnings).toEqual([]);
  });

  it("lets a level decay, and refuses an overflow", () => {
    const run = magnus({ hamiltonian: (t) => [[complex(1, -t)]] }).evolve({ initial: [2], times: [0, 2] });
    expectClose(run.states[1][0], complex(-2, -2).exp().mul(2), run.errors[1]);
    expectClose(run.populations()[0], [1, Math.exp(-4)], 1e-8);
    const growing = magnus({ hamiltonian: [[complex(0, 100)]] });
    expect(() => growing.evolve({ initial: [1], times: [0, 10], steps: 2000 })).toThrow(/overflows/);
  });

  it("gives a unitary propagator", () => {
    const { matrix, error } = magnus({
      hamiltonian: (t) => [
        [1, t],
        [t, -1],
      ],
    }).propagator({ from: -1, to: 3 });
    expectClose(matrix.adjoint().mul(matrix), ComplexMatrix.identity(2), 1e-13);
    expect(error).toBeLessThan(2e-8);
  });
});

describe("magnus with given steps and kicks", () => {
  it("works out its errors when they are read", () => {
    const run = alongX((t) => t * t).evolve({ initial: [1, 0], times: [0, 3], order: 4, steps: 60 });
    const error = Math.hypot(
      run.states[1][0].sub(Math.cos(9)).abs(),
      run.states[1][1].sub(complex(0, -Math.sin(9))).abs(),
    );
    expect(run.errors[1]).toBeGreaterThanOrEqual(error);
    expect(run.errors[1]).toBeLessThan(2 * error);
  });

  it("reports the state just after a kick, off the grid and of any strength", () => {
    const kicks = [
      { time: 0.37, strength: 40, shape: SIGMA_X },
      { time: 0, strength: -1, shape: SIGMA_X },
    ];
    const run = alongX(() => 0).evolve({ initial: [1, 0], times: [0, 0.2, 0.37, 1], steps: 3, kicks });
    expectClose(run.autocorrelation(), [1, Math.cos(1), Math.cos(39), Math.cos(39)], 1e-13);
  });

  it("approaches a field by kicks at second order", () => {
    const start = { initial: [1, 0], times: [0, 3] };
    const smooth = magnus({
      hamiltonian: (t) => [
        [1, Math.sin(t)],
        [Math.sin(t), -1],
      ],
    }).evolve(start);
    const [coarse, fine] = [20, 40].map((count) => {
      const kicks = kickTrain(Math.sin, { from: 0, to: 3, count, shape: SIGMA_X });
      return distance(
        magnus({ hamiltonian: SIGMA_Z }).evolve({ ...start, kicks }).states[1],
        smooth.states[1],
      );
    });
    expectClose(coarse / fine, 4, 0.05);
  });

  it("shows itself", async () => {
    const problem = alongX(Math.cos);
    const run = problem.evolve({ initial: [1, 0], times: [0, 1] });
    expect(String(run)).toMatch(/P0 +P1/);
    expect(await run.plot().toHTML()).toContain("<img");
    expect(String(problem.propagator({ to: 1 }))).toContain("column 1");
  });

  it.each([
    [{ times: [0] }, /times needs a start/],
    [{ times: [1, 0] }, /times must ascend/],
    [{ initial: [1] }, /initial must list 2/],
    [{ initial: [0, 0] }, /initial is zero/],
    [{ order: 3 }, /order must be one of/],
    [{ steps: 4, tolerance: 1e-6 }, /either steps or tolerance/],
    [{ step: 4 }, /did you mean "steps"/],
    [{ kicks: [{ time: 0.5, shape: [[1]] }] }, /kicks\[0\].shape must be 2 × 2/],
    [{ times: [-1, 1] }, /hamiltonian\(-0\.\d+\)/],
  ])("refuses %j", (options, message) => {
    expect(() => alongX(Math.sqrt).evolve({ initial: [1, 0], times: [0, 1], ...options })).toThrow(message);
  });
});
