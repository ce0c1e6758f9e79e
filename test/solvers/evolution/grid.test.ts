import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex, Complex, range, schrodinger } from "../../../src/index.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { Fourier, fourierKernels, fourierSize } from "../../../src/linalg/simd/fourier.js";
import { resident, scratch, withWorkspace } from "../../../src/linalg/workspace.js";
import { drivenOscillator } from "../../../src/models/index.js";
import { evolveOnGrid } from "../../../src/solvers/evolution/grid/evolve-on-grid.js";
import { Grid, toPairs, valuesAt } from "../../../src/solvers/evolution/grid/grid.js";
import { SplitStepper } from "../../../src/solvers/evolution/grid/split-stepper.js";
import { sampleState } from "../../../src/solvers/evolution/line/packet-space.js";
import { readRequest } from "../../../src/solvers/evolution/line/request.js";
import { SchrodingerProblem } from "../../../src/solvers/line/schrodinger.js";
import { expectClose } from "../../support/close.js";

const LINE = [-Infinity, Infinity];
const packet =
  (centre, momentum = 0) =>
  (x) =>
    Complex.polar(Math.PI ** -0.25 * Math.exp(-((x - centre) ** 2) / 2), momentum * x);
const well = { potential: (x) => (x * x) / 2, stiffness: 0.5, domain: LINE };

function isOnGrid(problem, options) {
  const model = SchrodingerProblem.modelOf(problem);
  return evolveOnGrid(model, readRequest(model, options)) !== undefined;
}

describe("the Fourier kernels", () => {
  it.each([4, 12, 32, 48, 64, 72, 108, 216])("transform %i points as the plain sum does", (size) => {
    expect(fourierSize(size)).toBe(size);
    const random = seededRandom(size);
    const values = range(size).map(() => complex(random() - 0.5, random() - 0.5));
    for (const sign of [-1, 1]) {
      const sums = range(size).map((k) =>
        values.reduce(
          (sum, value, j) =>
            sum.add(value.mul(Complex.polar(1, (sign * 2 * Math.PI * ((j * k) % size)) / size))),
          complex(0),
        ),
      );
      withWorkspace(() => {
        const pairs = resident(Float64Array.from(values.flatMap(({ re, im }) => [re, im])));
        new Fourier(size).transform(sign, pairs.byteOffset);
        expectClose(
          pairs,
          sums.flatMap(({ re, im }) => [re, im]),
          1e-13,
        );
      });
    }
  });

  it("give phases to rounding, and of modulus 1 for any angle", () => {
    withWorkspace(() => {
      const turns = resident(Float64Array.from([1e300, -1e17, ...range(200).map((k) => (k - 100) / 97)]));
      const factors = scratch(2 * turns.length);
      fourierKernels.phases(turns.length, 1, turns.byteOffset, factors.byteOffset);
      const angles = Array.from(turns, (value) => 2 * Math.PI * (value % 1));
      expectClose(
        factors,
        angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
        2e-15,
      );
    });
  });

  it("interpolate a packet between the points of its grid, and on them", () => {
    const grid = Grid.covering(LINE, [-9, 9], 0.2);
    const sample = (points) => toPairs(sampleState("state", packet(0.3, 2), points, 1), 1);
    const points = [-20, -1.234, 0.5, grid.points[40], 8.99];
    const [values] = valuesAt([{ grid, vector: sample(grid.points) }], points, (each) => each);
    expectClose(values, sample(points), 1e-14);
  });
});

describe("splitting", () => {
  const channels = (count) => (x, t) =>
    range(count).map((i) => range(count).map((j) => (i === j ? i * x : Math.cos(x + t + i + j))));

  it.each([
    [1, (x, t) => 3 * Math.sin(x + 2 * t), 3],
    [3, channels(3), 5],
  ])("has order 8 in %i channels", (count, drive, steps) => {
    const potential = (x) => range(count).map((i) => range(count).map((j) => (i === j ? (x * x) / 2 : 0)));
    const model = SchrodingerProblem.modelOf(schrodinger({ ...well, potential }));
    const initial = (x) => range(count).map(() => packet(1)(x));
    const request = readRequest(model, { initial, drive, times: [0, 1] });
    const grid = Grid.covering(LINE, [-10, 10], 0.11);
    const [coarse, fine, best] = withWorkspace(() => {
      const stepper = new SplitStepper(grid, model.equation.coefficients, request);
      const start = { grid, vector: toPairs(sampleState("initial", initial, grid.points, count), count) };
      return [2 * steps, 4 * steps, 16 * steps].map(
        (total) => range(total).reduce((state, k) => stepper.step(state, k / total, 1 / total), start).vector,
      );
    });
    expect(Math.log2(grid.distance(coarse, best) / grid.distance(fine, best))).toBeGreaterThan(7.5);
  });
});

describe("evolve on a grid", () => {
  it("keeps its errors above the true ones and within the tolerance", () => {
    const scaled = (from, to) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => from + ((to - from) * k) / 1000);
    const arbitraries = [scaled(0, 3), scaled(0.2, 4), scaled(0, 2), scaled(-3, 3), scaled(3, 10)];
    const property = fc.property(...arbitraries, (strength, frequency, swing, momentum, digits) => {
      const { problem, setting, exact } = drivenOscillator({
        field: (t) => strength * Math.sin(frequency * t),
        squaredFrequency: (t) => 1 + swing * Math.sin(t) ** 2,
        momentum,
      });
      const options = { ...setting, times: [0, 1.3, 4], tolerance: 10 ** -digits };
      expect(isOnGrid(problem, options)).toBe(true);
      const run = problem.evolve(options);
      run.distance(exact).forEach((error, k) => {
        expect(error).toBeLessThanOrEqual(run.errors[k] + 1e-12);
        expect(run.errors[k]).toBeLessThanOrEqual(options.tolerance);
      });
    });
    fc.assert(property, { seed: 12, numRuns: 12 });
  });

  it.each([
    [
      "a Morse well under a pulse",
      { potential: (x) => 40 * (1 - Math.exp(-x / 5)) ** 2 },
      { initial: packet(0), drive: (x, t) => x * Math.sin(t) ** 2 * Math.cos(2 * t) },
    ],
    [
      "a drive that changes its shape for a moment",
      {},
      { initial: packet(1), drive: (x, t) => x * t + (Math.abs(t - 0.7) < 0.01 ? 9 * Math.exp(-x * x) : 0) },
    ],
    [
      "two channels and a weight",
      {
        potential: (x) => [
          [x * x, 0.3],
          [0.3, (x - 1) ** 2],
        ],
        weight: 2,
        domain: [-20, 20],
      },
      {
        initial: (x) => [packet(0)(x), 0],
        drive: [
          {
            amplitude: Math.sin,
            shape: (x) => [
              [0, x],
              [x, 1],
            ],
          },
        ],
      },
    ],
  ])("agrees with finite elements for %s", (_, equation, options) => {
    const problem = schrodinger({ ...well, ...equation });
    const asked = { ...options, times: [0, 1.5], tolerance: 1e-7 };
    expect(isOnGrid(problem, asked)).toBe(true);
    const [run, twin] = [undefined, "collocation"].map((method) => problem.evolve({ ...asked, method }));
    expect(run.distance(twin)[1]).toBeLessThan(run.errors[1] + twin.errors[1]);
    expectClose(run.energies, twin.energies, 1e-6);
  });

  it.each([
    ["keeps its shape", { squaredFrequency: (t) => 4 - 3 * Math.exp(-t) }],
    ["changes its shape", { squaredFrequency: (t) => 2 - Math.cos(t), field: Math.sin }],
  ])("follows a drive, given as one function, that %s", (_, options) => {
    const { problem, setting, exact } = drivenOscillator({ ...options, position: 1 });
    const drive = (x, t) =>
      setting.drive.reduce((sum, { amplitude, shape }) => sum + amplitude(t) * shape(x), 0);
    const asked = { ...setting, drive, times: [0, 5] };
    expect(isOnGrid(problem, asked)).toBe(true);
    const run = problem.evolve(asked);
    expect(run.distance(exact)[1]).toBeLessThan(run.errors[1]);
  });

  it("does not let a fast packet leap out of its box and come round", () => {
    const free = schrodinger({ stiffness: 0.5, domain: LINE });
    const options = { initial: packet(0, 40), times: [0, 3], tolerance: 1e-5 };
    expect(isOnGrid(free, options)).toBe(true);
    const run = free.evolve(options);
    expectClose(run.expectation((x) => x)[1], 120, 1e-3);
  });

  it.each([
    ["a faint spike", { potential: (x) => (x * x) / 2 + 0.01 * Math.exp(-(((x - 0.613) / 0.01) ** 2)) }, {}],
    ["a faint jump", { potential: (x) => (x * x) / 2 + (x > 0.613 ? 1e-4 : 0) }, {}],
    ["a jump in the drive", {}, { drive: (x, t) => (x > 0.613 ? 1e-4 * t : 0) }],
    ["a kink in the state", {}, { initial: (x) => Math.exp(-Math.abs(x) - x * x) }],
    ["a wall within reach", { domain: [-7, 7] }, { drive: (x) => -3 * x }],
    ["a complex potential", { potential: (x) => complex(x * x, -0.1) }, {}],
    ["a drive that is slow beside the well", {}, { drive: (x, t) => 1e-6 * x * t, times: [0, 1e5] }],
  ])("leaves %s to finite elements", (_, equation, options) => {
    const problem = schrodinger({ ...well, ...equation });
    expect(isOnGrid(problem, { initial: packet(0), times: [0, 3], tolerance: 1e-5, ...options })).toBe(false);
  });

  it("shows itself", async () => {
    const run = schrodinger(well).evolve({ initial: packet(2), times: [0, 3] });
    expect(await run.plot().toHTML()).toContain("<img");
  });
});
