/** The polynomials in which a cell is computed. They span an element's space, but need not be its interpolating basis. */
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
  tables.set(rule, known.set(shape, table));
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
    const sum = 2 * n + alpha + beta;
    const divisor = 2 * n * (n + alpha + beta) * (sum - 2);
    const linear = ((sum - 1) * sum * (sum - 2)) / divisor;
    const factor = linear * x + ((sum - 1) * (alpha * alpha - beta * beta)) / divisor;
    const previous = (2 * (n + alpha - 1) * (n + beta - 1) * sum) / divisor;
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
  return shared(`hierarchical ${degree}`, { corners: 3, degree, size, evaluate });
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
  const evaluate = (z1: number, z2: number): Float64Array => {
    const all = new Float64Array(3 * size);
    const first = shapeFunctions(degree, multiplicity, z1);
    const second = shapeFunctions(degree, multiplicity, z2);
    for (let index = 0; index < size; index++) {
      const i = index % (degree + 1);
      const j = Math.floor(index / (degree + 1));
      all[index] = first.values[i] * second.values[j];
      all[size + index] = first.slopes[i] * second.values[j];
      all[2 * size + index] = first.values[i] * second.slopes[j];
    }
    return all;
  };
  return shared(`tensor ${degree} ${multiplicity}`, { corners: 4, degree, size, evaluate });
}
