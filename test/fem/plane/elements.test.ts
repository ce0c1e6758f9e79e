import { describe, expect, it } from "vitest";
import { hermite, lagrange } from "../../../src/fem/line/element.js";
import { evaluator } from "../../../src/fem/plane/evaluation.js";
import { between } from "../../../src/fem/plane/mesh/point.js";
import { rectangles, triangles } from "../../../src/fem/plane/mesh/triangles.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { linspace } from "../../../src/numerics/range.js";
import { elliptic } from "../../../src/solvers/plane/elliptic.js";
import { givenSystem } from "../../../src/solvers/plane/model.js";
import { expectClose } from "../../support/close.js";

// No two edges are parallel, and the cells run both ways round.
const DISTORTED = triangles({
  nodes: [
    [0, 0],
    [1.1, 0.2],
    [1.3, 1.2],
    [0.5, 0.55],
    [-0.2, 0.9],
    [0.5, 0.95],
  ],
  cells: [
    [0, 1, 3],
    [3, 2, 1],
    [2, 5, 3],
    [3, 4, 5],
    [4, 0, 3],
  ],
});
const UNEVEN = rectangles([0, 0.3, 1.1], [-0.2, 0.5, 0.9]);

const SMOOTH = [
  [3, 3],
  [4, 4],
  [3, 3, 3],
  [5, 5],
  [6, 6],
  [4, 4, 4],
  [7, 7],
];
const ELEMENTS = [
  ...[1, 2, 5, 9].map((degree) => ["triangle", lagrange(degree), 0]),
  ["triangle", hermite([2, 2]), 0],
  ...SMOOTH.map((nodes) => ["triangle", hermite(nodes), (nodes[0] - 1) >> 1]),
  ["rectangle", lagrange(1), 0],
  ["rectangle", lagrange(4), 0],
  ["rectangle", hermite([2, 2]), 1],
  ["rectangle", hermite([3, 1, 3]), 2],
].map(([shape, element, smoothness]) => ({ shape, element, smoothness, name: element.name }));

/** E_h - E = ∫ |grad e|² - E e² with e = u_h - t u, which has no cancellation. `mode` gives u and its gradient. */
function energyError(state, energy, mode) {
  const t =
    state.integral(({ x, y, value }) => value * mode(x, y)[0]) /
    state.integral(({ x, y }) => mode(x, y)[0] ** 2);
  return state.integral(({ x, y, value, gradient }) => {
    const [u, dx, dy] = mode(x, y);
    return (gradient[0] - t * dx) ** 2 + (gradient[1] - t * dy) ** 2 - energy * (value - t * u) ** 2;
  });
}

describe.each(ELEMENTS)("$name on a $shape", ({ shape, element, smoothness }) => {
  const mesh = shape === "triangle" ? DISTORTED : UNEVEN;
  const { degree } = element;

  it("reproduces a polynomial of its degree, given on oblique walls", () => {
    const line = (x, y) => 0.3 + 0.4 * x - 0.7 * y;
    const source = (x, y) => (degree < 2 ? 0 : -0.65 * degree * (degree - 1) * line(x, y) ** (degree - 2));
    const { solution } = elliptic({
      mesh,
      element,
      boundary: { value: (x, y) => line(x, y) ** degree },
    }).solve({ source });
    for (const [x, y] of [
      [0.2, 0.3],
      [0.9, 0.7],
      [0.55, 0.1],
    ]) {
      expectClose(solution(x, y), line(x, y) ** degree, 1e-10);
    }
  });

  it("is smooth across edges, and zero on walls", () => {
    const { model } = elliptic({ mesh, element });
    const { space } = givenSystem(model, model.given);
    const random = seededRandom(1);
    const evaluate = evaluator(space, [Float64Array.from({ length: space.size }, () => random() - 0.5)]);
    for (const edge of space.mesh.edges) {
      const [a, b] = space.mesh.ends(edge);
      const [x, y] = between(a, b, 0.37);
      const across = (step) => evaluate(x + step * (b[1] - a[1]), y - step * (b[0] - a[0]))[0];
      if (edge.cells.length === 1) {
        expectClose(across(0)[0], 0, 1e-12);
        continue;
      }
      const parts = smoothness === 0 ? 1 : 3;
      expectClose(across(1e-9).slice(0, parts), across(-1e-9).slice(0, parts), 1e-5);
      if (smoothness < 2) continue;
      const curvature = (step) => across(2 * step).map((entry, k) => (entry - across(step)[k]) / step);
      expectClose(curvature(1e-8), curvature(-1e-8), 1e-2);
    }
  });

  it("converges in energy with twice its degree", () => {
    // A strip one cell wide keeps the mesh small and the mode cos(kx) alone, at an error far above rounding.

    const k = Math.PI * degree;
    const error = (count) => {
      const grid = rectangles(linspace(0, 1, count + 1), [0, 0.5 / count]);
      const cells = shape === "triangle" ? grid.triangulated() : grid;
      const states = elliptic({ mesh: cells, element, boundary: "neumann" }).boundStates({ near: k * k });
      return energyError(states.functions[0], k * k, (x) => [Math.cos(k * x), -k * Math.sin(k * x), 0]);
    };
    const order = Math.log(error(10) / error(15)) / Math.log(1.5);
    expectClose(order / (2 * degree), 1, 0.1);
  });
});

describe("the membrane of Gusev et al.", () => {
  const side = (4 * Math.PI) / 3;
  const membrane = triangles({
    nodes: [
      [0, 0],
      [side, 0],
      [side / 2, (side * Math.sqrt(3)) / 2],
    ],
    cells: [[0, 1, 2]],
  });
  const k = Math.sqrt(3) / 2;
  const mode = (x, y) => [
    Math.cos(2 * k * y) + 2 * Math.cos(1.5 * x) * Math.cos(k * y),
    -3 * Math.sin(1.5 * x) * Math.cos(k * y),
    -2 * k * (Math.sin(2 * k * y) + Math.cos(1.5 * x) * Math.sin(k * y)),
  ];

  it.each([
    [lagrange(8), 5, 861, 1.903e-17, 0.001],
    [hermite([3, 3]), 6, 231, 9.84e-10, 0.001],
    [hermite([3, 3, 3]), 6, 780, 3.32e-18, 0.005],
    [hermite([5, 5]), 6, 645, 1.1e-20, 0.05],
    [lagrange(9), 6, 1540, 8.5e-22, 0.05],
  ])("has errors far below rounding: case %#", (element, parts, unknowns, error, tolerance) => {
    const states = elliptic({ mesh: membrane.refined(parts), element, boundary: "neumann" }).boundStates({
      count: 4,
    });
    expect(states.unknowns).toBe(unknowns);
    expectClose(energyError(states.functions[3], 3, mode) / error, 1, tolerance);
  });
});
