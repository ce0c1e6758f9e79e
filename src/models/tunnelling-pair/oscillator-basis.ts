/** The states of the bond, -ψ'' + x²ψ = (2n + 1)ψ, each with a positive leading coefficient. */
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { gemm } from "../../linalg/simd/blas.js";
import { scratch, withWorkspace, zeros } from "../../linalg/workspace.js";
import { compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import { linspace } from "../../numerics/range.js";
import { findRoot } from "../../numerics/roots.js";

/** A panel spans at most this many radians of the fastest product of two states, which 16 Gauss points follow to rounding. */
const PANEL_PHASE = 12;
const RULE = gaussLegendre(16);

/** A panel is halved until that changes the integral of the potential by less than this part of its largest value. */
const PANEL_TOLERANCE = 1e-14;
const MOST_HALVINGS = 45;

/** Beyond this many panels the potential is noise, and halving stops. */
const MOST_PANELS = 2000;

/** The x at which state n has fallen to `tolerance`, by the WKB integral ∫ √(x² - x₀²) dx from its turning point x₀. */
export function boxFor(n: number, tolerance: number): number {
  const turning = Math.sqrt(2 * n + 1);
  const decay = (x: number): number =>
    (x * Math.sqrt((x - turning) * (x + turning)) - turning ** 2 * Math.acosh(x / turning)) / 2;
  const wanted = -Math.log(tolerance);
  return findRoot((x) => decay(x) - wanted, [turning, turning + 2 * Math.sqrt(wanted)]);
}

/** The matrices of 1, x, x², … x^highest between these states. */
export function powersOfX(states: readonly number[], highest: number): RealMatrix[] {
  const size = Math.max(...states) + highest + 1;
  const x = RealMatrix.fromFunction(size, size, (i, j) =>
    Math.abs(i - j) === 1 ? Math.sqrt(Math.max(i, j) / 2) : 0,
  );
  const powers = [RealMatrix.identity(size)];
  while (powers.length <= highest) powers.push(x.mul(powers[powers.length - 1]));
  return powers.map((power) =>
    RealMatrix.fromFunction(states.length, states.length, (i, j) => power.get(states[i], states[j])),
  );
}

/** Edges of panels on each of which the potential is smooth. */
function refined(potential: (x: number) => number, edges: readonly number[]): number[] {
  const integral = (from: number, to: number): number => {
    const { points, weights } = RULE;
    let sum = 0;
    for (let i = 0; i < points.length; i++) sum += weights[i] * potential(from + (to - from) * points[i]);
    return (to - from) * sum;
  };
  const sums = edges.slice(1).map((to, i) => integral(edges[i], to));
  const allowed =
    PANEL_TOLERANCE * Math.max(...sums.map((sum, i) => Math.abs(sum) / (edges[i + 1] - edges[i])));
  const finer = [edges[0]];
  const divide = (from: number, to: number, whole: number, halvings: number): void => {
    const middle = (from + to) / 2;
    const [left, right] = [integral(from, middle), integral(middle, to)];
    if (Math.abs(left + right - whole) > allowed && halvings < MOST_HALVINGS && finer.length < MOST_PANELS) {
      divide(from, middle, left, halvings + 1);
      divide(middle, to, right, halvings + 1);
    } else {
      finer.push(to);
    }
  };
  sums.forEach((sum, i) => divide(edges[i], edges[i + 1], sum, 0));
  return finer;
}

/**
 * ⟨i|U|j⟩ for |x| ≤ box, with the states in ascending order. Gauss-Hermite points would miss a narrow barrier, so the
 * panels follow U. With `isEven`, U is even and the states have one parity, so that x > 0 suffices.
 */
export function potentialMatrix(
  potential: (x: number) => number,
  breakpoints: readonly number[],
  states: readonly number[],
  box: number,
  isEven: boolean,
): RealMatrix {
  const highest = states[states.length - 1];
  const from = isEven ? 0 : -box;
  const count = Math.ceil(((box - from) * 2 * Math.sqrt(2 * highest + 9)) / PANEL_PHASE);
  const edges = new Set([
    ...linspace(from, box, count + 1),
    ...breakpoints.filter((x) => x > from && x < box),
  ]);
  const { points, weights } = compositeRule(
    RULE,
    refined(
      potential,
      [...edges].sort((a, b) => a - b),
    ),
  );

  const size = states.length;
  const matrix = new RealMatrix(size, size);
  withWorkspace(() => {
    const values = scratch(size * points.length);
    const weighted = scratch(values.length);
    const factors = weights.map((weight, point) => (isEven ? 2 : 1) * weight * potential(points[point]));
    tabulateStates(states, points, values);
    for (let start = 0; start < values.length; start += points.length) {
      for (let k = 0; k < points.length; k++) weighted[start + k] = factors[k] * values[start + k];
    }
    const shape = { rows: size, columns: size, inner: points.length };
    gemm({ ...shape, a: values, b: weighted, c: matrix.data, transposeB: true });
  });
  return matrix;
}

/** A row of `values` for each state, by √((n + 1)/2) ψ_(n+1) = x ψ_n - √(n/2) ψ_(n-1). */
function tabulateStates(states: readonly number[], points: Float64Array, values: Float64Array): void {
  let previous = zeros(points.length);
  let current = scratch(points.length);
  for (let k = 0; k < points.length; k++) current[k] = Math.exp(-(points[k] ** 2) / 2) / Math.PI ** 0.25;
  for (let n = 0, row = 0; row < states.length; n++) {
    if (n === states[row]) values.set(current, row++ * points.length);
    const rising = Math.sqrt(2 / (n + 1));
    const falling = Math.sqrt(n / (n + 1));
    for (let k = 0; k < points.length; k++) {
      previous[k] = rising * points[k] * current[k] - falling * previous[k];
    }
    [previous, current] = [current, previous];
  }
}
