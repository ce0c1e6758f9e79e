/** The polynomials in which a cell is computed. They span an element's space, but need not be its interpolating basis. */
import { lazy } from "../../core/lazy.js";
import { shapeFunctions } from "../line/shape-functions.js";
import { bernsteinDerivatives, triangleDimension } from "../simplex/bernstein.js";
import { SIDES } from "./mesh/topology.js";
import type { PlaneRule } from "./rules.js";

/** A basis on the reference triangle or square. */
export interface Shape {
  readonly corners: number;
  readonly degree: number;
  readonly size: number;
  /** All values, then all ∂/∂z1, then all ∂/∂z2. */
  evaluate(z1: number, z2: number): Float64Array;
  /** The `values` of a `PlaneTable`, sooner than point by point. */
  tabulate?(rule: PlaneRule): Float64Array;
  /** If the functions are the products f_i(z1) f_j(z2), with i varying fastest: the f and their slopes. */
  factors?(z: number): { values: ArrayLike<number>; slopes: ArrayLike<number> };
}

/** A row for each function: its `values` at the points of a rule, and in `slopes` ∂/∂z1 at them, then ∂/∂z2. */
export interface PlaneTable {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

const shapes = new Map<string, Shape>();
const tables = new WeakMap<PlaneRule, Map<Shape, PlaneTable>>();

function shared(key: string, shape: Shape): Shape {
  if (!shapes.has(key)) shapes.set(key, shape);
  return shapes.get(key) ?? shape;
}

/** The functions at the points of a rule. Tables are shared: do not change one. */
export function planeTable(shape: Shape, rule: PlaneRule): PlaneTable {
  const known = tables.get(rule) ?? new Map<Shape, PlaneTable>();
  const cached = known.get(shape);
  if (cached) return cached;

  // A rule that follows a jump serves one cell, and mostly for values alone.
  const whole = lazy(() => tableByPoints(shape, rule));
  const table = {
    values: shape.tabulate?.(rule) ?? whole().values,
    get slopes(): Float64Array {
      return whole().slopes;
    },
  };
  tables.set(rule, known.set(shape, table));
  return table;
}

function tableByPoints(shape: Shape, rule: PlaneRule): PlaneTable {
  const { size } = shape;
  const count = rule.weights.length;
  const table = { values: new Float64Array(size * count), slopes: new Float64Array(2 * size * count) };
  for (let q = 0; q < count; q++) {
    const all = shape.evaluate(rule.z1[q], rule.z2[q]);
    for (let i = 0; i < size; i++) {
      table.values[i * count + q] = all[i];
      table.slopes[2 * i * count + q] = all[size + i];
      table.slopes[(2 * i + 1) * count + q] = all[2 * size + i];
    }
  }
  return table;
}

/** t^k P_k(s/t) for k = 0 … degree, which are polynomials in s and t. */
function scaledLegendre(degree: number, s: number, t: number): number[] {
  const values = [1, s];
  for (let k = 1; k < degree; k++) {
    values.push(((2 * k + 1) * s * values[k] - k * t * t * values[k - 1]) / (k + 1));
  }
  return values;
}

/** The Jacobi polynomials (α, β) obey P_n = (linear · x + constant) P_{n-1} - previous · P_{n-2}. */
function jacobiStep(
  alpha: number,
  beta: number,
  n: number,
): { linear: number; constant: number; previous: number } {
  const sum = 2 * n + alpha + beta;
  const divisor = 2 * n * (n + alpha + beta) * (sum - 2);
  return {
    linear: ((sum - 1) * sum * (sum - 2)) / divisor,
    constant: ((sum - 1) * (alpha * alpha - beta * beta)) / divisor,
    previous: (2 * (n + alpha - 1) * (n + beta - 1) * sum) / divisor,
  };
}

/** The Jacobi polynomials (α, β) up to a degree and their derivatives, by the three-term recurrence. */
function jacobi(
  alpha: number,
  beta: number,
  degree: number,
  x: number,
): { values: number[]; slopes: number[] } {
  const values = [1, (alpha - beta + (alpha + beta + 2) * x) / 2];
  const slopes = [0, (alpha + beta + 2) / 2];
  for (let n = 2; n <= degree; n++) {
    const { linear, constant, previous } = jacobiStep(alpha, beta, n);
    const factor = linear * x + constant;
    values.push(factor * values[n - 1] - previous * values[n - 2]);
    slopes.push(linear * values[n - 1] + factor * slopes[n - 1] - previous * slopes[n - 2]);
  }
  return { values, slopes };
}

/** The gradients of z0, z1 and z2. */
const GRADIENTS = [
  [-1, -1],
  [1, 0],
  [0, 1],
];

/**
 * A hierarchical basis of the triangle. After z0, z1 and z2 come, for each degree k from 2 on, a function for each side
 * and k - 2 that vanish on all sides. Those of side ab are integrated Legendre polynomials,
 *
 *     L_k = t^k (P_k - P_{k-2})(s/t)/(2k - 1),    s = z_b - z_a,    t = z_a + z_b,
 *
 * and the inner ones are L_i z2 P_j^(2i-1, 1)(2 z2 - 1), with the L_i of side 2.
 */
export function hierarchicalShape(degree: number): Shape {
  const size = triangleDimension(degree);
  const evaluate = (z1: number, z2: number): Float64Array => {
    const all = new Float64Array(3 * size);
    const put = (index: number, value: number, one: number, two: number): void => {
      all[index] = value;
      all[size + index] = one;
      all[2 * size + index] = two;
    };
    const z = [1 - z1 - z2, z1, z2];
    z.forEach((value, corner) => put(corner, value, GRADIENTS[corner][0], GRADIENTS[corner][1]));
    SIDES[3].forEach(([a, b], side) => {
      const t = z[a] + z[b];
      const legendre = scaledLegendre(degree, z[b] - z[a], t);
      for (let k = 2; k <= degree; k++) {
        const alongA = -legendre[k - 1] - t * legendre[k - 2];
        const alongB = legendre[k - 1] - t * legendre[k - 2];
        put(
          triangleDimension(k - 1) + side,
          (legendre[k] - t * t * legendre[k - 2]) / (2 * k - 1),
          alongA * GRADIENTS[a][0] + alongB * GRADIENTS[b][0],
          alongA * GRADIENTS[a][1] + alongB * GRADIENTS[b][1],
        );
      }
    });
    for (let i = 2; i < degree; i++) {
      const base = triangleDimension(i - 1) + 2;
      const { values, slopes } = jacobi(2 * i - 1, 1, degree - i - 1, 2 * z2 - 1);
      for (let j = 0; i + j < degree; j++) {
        const factor = z2 * values[j];
        const rise = all[2 * size + base] * factor + all[base] * (values[j] + 2 * z2 * slopes[j]);
        put(triangleDimension(i + j) + i + 1, all[base] * factor, all[size + base] * factor, rise);
      }
    }
    return all;
  };
  const tabulate = (rule: PlaneRule): Float64Array => hierarchicalValues(degree, rule);
  return shared(`hierarchical ${degree}`, { corners: 3, degree, size, evaluate, tabulate });
}

/** The values of that basis, with each recurrence run for all points at once. */
function hierarchicalValues(degree: number, { z1, z2 }: PlaneRule): Float64Array {
  const count = z1.length;
  const values = new Float64Array(triangleDimension(degree) * count);
  for (let q = 0; q < count; q++) values[q] = 1 - z1[q] - z2[q];
  values.set(z1, count);
  values.set(z2, 2 * count);
  SIDES[3].forEach(([a, b], side) => {
    // (k + 1) L_{k+1} = (2k - 1) s L_k - (k - 2) t² L_{k-1}, from L_2 = -2 z_a z_b.
    const rowOf = (k: number): number => (triangleDimension(k - 1) + side) * count;
    for (let k = 2; k <= degree; k++) {
      const [row, last, beforeLast] = [rowOf(k), rowOf(k - 1), rowOf(Math.max(2, k - 2))];
      const [rise, fall] = [(2 * k - 3) / k, (k - 3) / k];
      for (let q = 0; q < count; q++) {
        const from = values[a * count + q];
        const to = values[b * count + q];
        values[row + q] =
          k === 2
            ? -2 * from * to
            : rise * (to - from) * values[last + q] - fall * (from + to) ** 2 * values[beforeLast + q];
      }
    }
  });
  for (let i = 2; i < degree; i++) {
    const rowOf = (j: number): number => (triangleDimension(i + j) + i + 1) * count;
    const base = (triangleDimension(i - 1) + 2) * count;
    for (let q = 0, row = rowOf(0); q < count; q++) values[row + q] = values[base + q] * z2[q];
    for (let j = 1; i + j < degree; j++) {
      const { linear, constant, previous } = jacobiStep(2 * i - 1, 1, j);
      const [row, last, beforeLast] = [rowOf(j), rowOf(j - 1), rowOf(Math.max(0, j - 2))];
      const fall = j > 1 ? previous : 0;
      for (let q = 0; q < count; q++) {
        values[row + q] =
          (linear * (2 * z2[q] - 1) + constant) * values[last + q] - fall * values[beforeLast + q];
      }
    }
  }
  return values;
}

/** Dubiner's orthonormal polynomials on the reference triangle, by ascending degree. */
export function orthonormalValues(degree: number, z1: number, z2: number): Float64Array {
  const all = new Float64Array(triangleDimension(degree));
  const legendre = scaledLegendre(degree, 2 * z1 + z2 - 1, 1 - z2);
  for (let i = 0; i <= degree; i++) {
    const { values } = jacobi(2 * i + 1, 0, degree - i, 2 * z2 - 1);
    for (let j = 0; i + j <= degree; j++) {
      all[triangleDimension(i + j - 1) + i] =
        Math.sqrt(2 * (2 * i + 1) * (i + j + 1)) * legendre[i] * values[j];
    }
  }
  return all;
}

/** Bernstein's polynomials, in which Hermite triangles are held. */
export function bernsteinShape(degree: number): Shape {
  const size = triangleDimension(degree);
  const evaluate = (z1: number, z2: number): Float64Array => {
    const all = new Float64Array(3 * size);
    all.set(bernsteinDerivatives(degree, [z1, z2]));
    all.set(bernsteinDerivatives(degree, [z1, z2], [GRADIENTS[1]]), size);
    all.set(bernsteinDerivatives(degree, [z1, z2], [GRADIENTS[2]]), 2 * size);
    return all;
  };
  return shared(`bernstein ${degree}`, { corners: 3, degree, size, evaluate });
}

/** Products of the functions of a line element whose ends have `multiplicity` unknowns. Those of z1 vary fastest. */
export function tensorShape(degree: number, multiplicity: number): Shape {
  const size = (degree + 1) ** 2;
  const factors = (z: number): ReturnType<typeof shapeFunctions> => shapeFunctions(degree, multiplicity, z);
  const evaluate = (z1: number, z2: number): Float64Array => {
    const all = new Float64Array(3 * size);
    const first = factors(z1);
    const second = factors(z2);
    for (let index = 0; index < size; index++) {
      const i = index % (degree + 1);
      const j = Math.floor(index / (degree + 1));
      all[index] = first.values[i] * second.values[j];
      all[size + index] = first.slopes[i] * second.values[j];
      all[2 * size + index] = first.values[i] * second.slopes[j];
    }
    return all;
  };
  return shared(`tensor ${degree} ${multiplicity}`, { corners: 4, degree, size, evaluate, factors });
}
