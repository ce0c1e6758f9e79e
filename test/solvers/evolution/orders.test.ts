import { describe, expect, it } from "vitest";
import {
  complex,
  ComplexMatrix,
  grid,
  hermite,
  lagrange,
  magnus,
  range,
  schrodinger,
} from "../../../src/index.js";

/** Each propagator gives the distances between the runs with n and 2n steps, and with 2n and 4n. */
function observedOrder(run, distance, steps) {
  const [coarse, middle, fine] = [1, 2, 4].map((factor) => run(factor * steps));
  return Math.log2(distance(coarse, middle) / distance(middle, fine));
}

function matrixOrder(options, steps, extra = {}) {
  const i = complex(0, 1);
  const constant = ComplexMatrix.from([
    [1, 1, 0],
    [1, 0, 1],
    [0, 1, -2],
  ]);
  const varying = ComplexMatrix.from([
    [0, i.neg(), 1],
    [i, 1, 0],
    [1, 0, -1],
  ]);
  const third = ComplexMatrix.diagonal([2, extra.decay ?? -1, 1]);
  const derivative = (k) => (t) =>
    varying
      .scale(1.3 ** k * Math.cos(1.3 * t + (k * Math.PI) / 2))
      .add(third.scale(2.1 ** k * Math.sin(2.1 * t + (k * Math.PI) / 2)));
  const problem = magnus({
    hamiltonian: (t) => constant.add(derivative(0)(t)),
    derivatives: range(extra.known ?? 0).map((k) => derivative(k + 1)),
  });
  const run = (count) => problem.propagator({ to: 2, steps: count, ...options }).matrix;
  return observedOrder(run, (a, b) => a.sub(b).maxAbs(), steps);
}

const mesh = { mesh: grid("-9(24)9"), element: lagrange(12) };
const gaussian = (x) => Math.exp(-((x - 0.5) ** 2) / 2);
const shape = (x) => 2 * Math.sin(x) + (x * x) / 5;
const LINES = {
  "one channel": {
    problem: { potential: (x) => (x * x) / 2, stiffness: 0.5, ...mesh },
    setting: { initial: gaussian, drive: (x, t) => Math.sin(x - 2 * t) + (x * x * Math.sin(t)) / 5 },
  },
  "varying stiffness and weight": {
    problem: {
      potential: (x) => x * x,
      stiffness: (x) => 0.6 + Math.sin(x) / 6,
      weight: (x) => Math.exp(x / 9),
      ...mesh,
    },
    setting: { initial: gaussian, drive: [{ amplitude: (t) => Math.sin(3 * t), shape }] },
  },
  "Hermite elements on a ring": {
    problem: {
      stiffness: 0.2,
      mesh: range(9).map((k) => (k * Math.PI) / 4),
      element: hermite([2, 1, 1, 1, 1, 1, 2]),
      left: "periodic",
    },
    setting: { initial: (x) => 1 + Math.cos(x), drive: (x, t) => Math.sin(x - 2 * t) },
  },
  "two channels with Q": {
    problem: {
      potential: (x) =>
        [
          [x * x, 1],
          [1, x * x],
        ].map((row) => row.map((v) => v / 2)),
      coupling: () => [
        [0, 0.3],
        [-0.3, 0],
      ],
      stiffness: 0.5,
      ...mesh,
    },
    setting: {
      initial: (x) => [gaussian(x), 0],
      drive: (x, t) => [
        [x * Math.sin(2 * t), Math.cos(t)],
        [Math.cos(t), 0],
      ],
    },
  },
  "five channels, by iteration": {
    problem: {
      potential: (x) => range(5).map((i) => range(5).map((j) => (i === j ? (x * x + i) / 2 : 0))),
      stiffness: 0.5,
      ...mesh,
    },
    setting: {
      initial: (x) => [gaussian(x), 0, 0, 0, 0],
      drive: [
        {
          amplitude: (t) => Math.sin(2 * t),
          shape: (x) => range(5).map((i) => range(5).map((j) => (Math.abs(i - j) === 1 ? x / 2 : 0))),
        },
      ],
    },
  },
};

function lineOrder(name, options, steps) {
  const problem = schrodinger(LINES[name].problem);
  const run = (count) => {
    const evolution = problem.evolve({ ...LINES[name].setting, times: [0, 1], steps: count, ...options });
    expect(Math.abs(evolution.norms[1] / evolution.norms[0] - 1)).toBeLessThan(1e-13);
    return evolution;
  };
  return observedOrder(run, (a, b) => a.distance(b)[1], steps);
}

function expectOrder(observed, order) {
  expect(Math.abs(observed - order)).toBeLessThan(0.3);
}

describe("observed orders of finite problems", () => {
  it.each([2, 4, 6, 8, 10])("plain, %i", (order) =>
    expectOrder(matrixOrder({ order }, order > 8 ? 10 : 16), order),
  );
  it.each([2, 4, 6])("gauge, %i", (order) => expectOrder(matrixOrder({ order, method: "gauge" }, 16), order));
  it.each([2, 6])("with %i derivatives given", (known) =>
    expectOrder(matrixOrder({ order: 8 }, 16, { known }), 8),
  );
  it("not Hermitian", () => expectOrder(matrixOrder({ order: 6 }, 16, { decay: complex(-1, 0.5) }), 6));
});

describe("observed orders on a line", () => {
  describe.each(Object.keys(LINES))("%s", (name) => {
    it.each([2, 4, 6])("order %i, from the drive alone", (order) =>
      expectOrder(lineOrder(name, { order }, 48 / order), order),
    );
  });

  it.each(Object.keys(LINES).slice(0, 3))("gauge of order 6: %s", (name) => {
    expectOrder(lineOrder(name, { order: 6, method: "gauge" }, 8), 6);
  });

  it.each([2, 4, 8])("collocation, %i", (order) => {
    expectOrder(lineOrder("one channel", { order, method: "collocation" }, order > 4 ? 8 : 32), order);
  });

  it("uses the derivatives that it is given", () => {
    const derivatives = (sign) =>
      [1, 2, 3, 4].map((k) => (x, t) => sign * 3 ** k * Math.sin(3 * t + (k * Math.PI) / 2) * shape(x));
    expectOrder(lineOrder("varying stiffness and weight", { derivatives: derivatives(1) }, 32), 6);
    expectOrder(lineOrder("varying stiffness and weight", { derivatives: derivatives(-1) }, 32), 2);
  });
});
