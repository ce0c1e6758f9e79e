/**
 * The basis in which an element's polynomials are computed.
 *
 * An element of degree p whose ends share κ unknowns with its neighbours spans the same space whatever its interior
 * nodes are. Interpolation polynomials on those nodes lose digits as p grows, so the interior functions are instead
 *
 *     φ_k ∝ (1 - t²)^κ P_k^(κ,κ)(t),    t = 2ξ - 1,    k = 0 … p - 2κ,
 *
 * whose κ-th derivatives are orthogonal. Their coefficients fall as a solution is resolved, which gives its error.
 * The order is: the κ Hermite functions of the left end, the interior functions, the κ of the right end.
 */
import type { QuadratureRule } from "../../numerics/quadrature.js";
import { hermitePolynomials } from "./hermite-polynomials.js";

/** Values and d/dξ of every function at every point of a rule, at [function · points + point]. */
export interface ShapeTable {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

type EndFunction = (position: number) => [value: number, slope: number];

const endFunctions = new Map<number, EndFunction[]>();
const tables = new WeakMap<QuadratureRule, Map<string, ShapeTable>>();

function horner(coefficients: number[], x: number): [value: number, slope: number] {
  let value = 0;
  let slope = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) {
    slope = slope * x + value;
    value = value * x + coefficients[power];
  }
  return [value, slope];
}

function endFunctionsOf(shared: number): EndFunction[] {
  let functions = endFunctions.get(shared);
  if (functions) return functions;
  functions = hermitePolynomials([shared, shared]).map(({ polynomial }) => {
    const coefficients = polynomial
      .coefficients("x")
      .map((coefficient) => coefficient.toRational().toNumber());
    return (position) => horner(coefficients, position);
  });
  endFunctions.set(shared, functions);
  return functions;
}

/** P_n of the Jacobi family (α, α) from the two before it, for n > 1. */
function nextJacobi(alpha: number, n: number, t: number, last: number, before: number): number {
  return (
    ((n + alpha) * ((2 * n + 2 * alpha - 1) * t * last - (n + alpha - 1) * before)) / (n * (n + 2 * alpha))
  );
}

/** Room for the functions of a degree at one point. */
export function blankShapes(degree: number): ShapeTable {
  return { values: new Float64Array(degree + 1), slopes: new Float64Array(degree + 1) };
}

/** The degree + 1 functions and their derivatives at one position in [0, 1]. */
export function shapeFunctions(
  degree: number,
  shared: number,
  position: number,
  table = blankShapes(degree),
): ShapeTable {
  const { values, slopes } = table;
  const interiorCount = degree + 1 - 2 * shared;
  endFunctionsOf(shared).forEach((endFunction, index) => {
    const local = index < shared ? index : index + interiorCount;
    [values[local], slopes[local]] = endFunction(position);
  });

  // d/dt [(1 - t²)^κ P_k^(κ,κ)] = -2(k + 1) (1 - t²)^(κ-1) P_{k+1}^(κ-1,κ-1); for κ = 1 the scale makes ∫ φ'² = 1.
  const t = 2 * position - 1;
  const envelope = 4 * position * (1 - position);
  const lowerPower = shared === 1 ? 1 : envelope ** (shared - 1);
  let upper = 1;
  let upperBefore = 0;
  let lower = shared * t;
  let lowerBefore = 1;
  for (let k = 0; k < interiorCount; k++) {
    const scale = Math.sqrt(2 * k + 3);
    values[shared + k] = (scale * lowerPower * envelope * upper) / (4 * (k + 1));
    slopes[shared + k] = -scale * lowerPower * lower;
    const nextUpper = k === 0 ? (shared + 1) * t : nextJacobi(shared, k + 1, t, upper, upperBefore);
    const nextLower = nextJacobi(shared - 1, k + 2, t, lower, lowerBefore);
    upperBefore = upper;
    upper = nextUpper;
    lowerBefore = lower;
    lower = nextLower;
  }
  return table;
}

/** The functions at the points of a rule. Tables are shared: do not change one. */
export function shapeTable(degree: number, shared: number, rule: QuadratureRule): ShapeTable {
  const known = tables.get(rule) ?? new Map<string, ShapeTable>();
  const key = `${degree} ${shared}`;
  const cached = known.get(key);
  if (cached) return cached;

  const count = rule.points.length;
  const table = {
    values: new Float64Array((degree + 1) * count),
    slopes: new Float64Array((degree + 1) * count),
  };
  rule.points.forEach((position, point) => {
    const { values, slopes } = shapeFunctions(degree, shared, position);
    for (let local = 0; local <= degree; local++) {
      table.values[local * count + point] = values[local];
      table.slopes[local * count + point] = slopes[local];
    }
  });
  tables.set(rule, known.set(key, table));
  return table;
}
