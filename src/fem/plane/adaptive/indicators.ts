/**
 * Where a solution is wrong, and by how much.
 *
 * On each cell the gradient is expanded in orthogonal polynomials. Its last two degrees are what a space two degrees
 * lower would miss of ∫ grad e · G grad e, and so of an eigenvalue. Their ratio to the two before tells how fast the
 * expansion converges, and with that how the true error compares with them.
 */
import { dot, gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { triangleDimension } from "../../simplex/bernstein.js";
import { localTensor } from "../cell-forms.js";
import { cellRule } from "../rules.js";
import { orthonormalValues, planeTable, type Shape } from "../shapes.js";
import type { Level } from "./level.js";

/** A real solution, or a part of a complex one, with the real part of the energy that it belongs to. */
export interface Trial {
  readonly vector: Float64Array;
  readonly energy: number;
}

/** For each cell, the squared size of the last two degrees and of the two before. */
export interface Tails {
  readonly last: Float64Array;
  readonly before: Float64Array;
}

const modalMatrices = new Map<Shape, Float64Array>();

/** For each function of a shape, the orthonormal expansions of its value, of ∂/∂z1 and of ∂/∂z2. */
function modalMatrix(shape: Shape): Float64Array {
  const known = modalMatrices.get(shape);
  if (known) return known;
  const { size, degree } = shape;
  const rule = cellRule(3, degree + 1);
  const count = rule.weights.length;
  const modes = new Float64Array(count * size);
  rule.weights.forEach((weight, q) =>
    modes.set(
      orthonormalValues(degree, rule.z1[q], rule.z2[q]).map((value) => weight * value),
      q * size,
    ),
  );
  const { values, slopes } = planeTable(shape, rule);
  const matrix = new Float64Array(3 * size * size);
  [values, slopes, slopes.subarray(count)].forEach((a, part) => {
    const strideA = part === 0 ? count : 2 * count;
    gemm({
      rows: size,
      columns: size,
      inner: count,
      a,
      strideA,
      b: modes,
      c: matrix.subarray(part * size),
      strideC: 3 * size,
    });
  });
  modalMatrices.set(shape, matrix);
  return matrix;
}

/** Coefficients are averaged over a cell by a rule of this many points each way. */
const AVERAGING_POINTS = 3;

/** The tails of each trial. */
export function tailsOf({ system: { equation, space }, graded }: Level, trials: readonly Trial[]): Tails[] {
  const cellCount = space.cells.length;
  const tails = trials.map(() => ({
    last: new Float64Array(cellCount),
    before: new Float64Array(cellCount),
  }));
  const rule = cellRule(3, AVERAGING_POINTS);
  const mean = (values: Float64Array): number => 2 * dot(rule.weights, values);
  const vectors = trials.map(({ vector }) => vector);

  const addCell = (shape: Shape, cell: number): void => {
    const { size } = shape;
    const map = space.mesh.maps[cell];
    const [t11, t12, t22] = localTensor(map, equation.stiffness.sample(map, rule)).map(mean);
    const [weights] = equation.weight.sample(map, rule);
    const [potentials] = equation.potential.sample(map, rule);
    const locals = space.gatherRows(cell, vectors);
    const modes = scratch(3 * locals.length);
    gemm({ rows: trials.length, columns: 3 * size, inner: size, a: locals, b: modalMatrix(shape), c: modes });

    const { degree } = graded.states[cell];
    trials.forEach(({ energy }, k) => {
      let density = 0;
      for (let q = 0; q < weights.length; q++) {
        density += 2 * map.jacobian * rule.weights[q] * weights[q] * Math.abs(potentials[q] - energy);
      }
      const row = modes.subarray(3 * k * size);
      /** The energy in the degrees of the function from `from` to `to`; those of its gradient are one lower. */
      const band = (from: number, to: number): number => {
        let sum = 0;
        for (let i = triangleDimension(from - 1); i < triangleDimension(to); i++) {
          sum += density * row[i] * row[i];
        }
        for (let i = size + triangleDimension(from - 2); i < size + triangleDimension(to - 1); i++) {
          sum +=
            t11 * row[i] * row[i] + 2 * t12 * row[i] * row[size + i] + t22 * row[size + i] * row[size + i];
        }
        return sum;
      };
      tails[k].last[cell] = band(degree - 1, shape.degree);
      tails[k].before[cell] = band(degree - 3, degree - 2);
    });
  };
  space.cells.forEach(({ shape }, cell) => withWorkspace(() => addCell(shape, cell)));
  return tails;
}

// The true error over the tail is near the ratio of decay for a smooth function. These bounds leave a margin of
// several times over what was measured, from analytic solutions to cusps.
const MARGIN = 20;
const LEAST_FACTOR = 0.2;
const GREATEST_FACTOR = 6;

/**
 * The error that a cell's tail stands for. At a corner the error falls only like degree^(-4 exponent), which makes it
 * about degree/(8 exponent) times the error that two degrees remove.
 */
export function tailError(
  { last, before }: Tails,
  cell: number,
  degree: number,
  exponent = Infinity,
): number {
  if (last[cell] === 0) return 0;
  const smooth = Math.min(GREATEST_FACTOR, Math.max(LEAST_FACTOR, (MARGIN * last[cell]) / before[cell]));
  return last[cell] * Math.max(smooth, degree / exponent ** 2);
}
