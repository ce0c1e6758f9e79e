/** The matrix of an integral operator between splines, for each way in which the operator can be given. */
import { KantorError, quote } from "../core/errors.js";
import { withProgress } from "../display/progress.js";
import type { RealMatrix } from "../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../numerics/quadrature.js";
import { OVERLAP, type SplineBasis } from "./basis.js";
import { type Projection, projectSlices } from "./projection.js";

/** K as a quadrature rule for each x: calls of `add(y, weight)` mean that (K f)(x) = Σ weight · f(y). */
export type LineOperator = (x: number, add: (y: number, weight: number) => void) => void;

/** K as a quadrature rule for each point: (K f)(x, y) = Σ weight · f(x2, y2). */
export type PlaneOperator = (
  x: number,
  y: number,
  add: (x2: number, y2: number, weight: number) => void,
) => void;

/** The limits of an integral. What lies outside the domain is left out. */
export type Limits = readonly [number, number];

/** A test point at infinity is moved this far into the mesh, to about 1e9 map scales. */
const NEAR_INFINITY = 1e-9;

/** The x of a test point. */
export function testedPoint({ map }: SplineBasis, s: number): number {
  const x = map.toPoint(s);
  return Number.isFinite(x) ? x : map.toPoint(s * (1 - NEAR_INFINITY));
}

/** Requires a finite value of the user's function `name`. Overflow at infinity, as in eˣ e⁻²ˣ, counts as zero. */
export function checkSample(name: string, value: number, at: readonly number[], isInfinite: boolean): number {
  if (Number.isFinite(value)) return value;
  if (isInfinite && Number.isNaN(value)) return 0;
  throw new KantorError(
    `${name} must be a finite real number, but is ${quote(value)} at (${at.join(", ")}); check its formula there`,
  );
}

/** Whether a mesh coordinate stands for an infinite x. */
export function isAtInfinity({ map }: SplineBasis, s: number): boolean {
  return !Number.isFinite(map.toPoint(s));
}

/** Gauss points in x between the limits. Intervals end at the nodes and at `kink`, where many kernels have one. */
function ruleBetween(basis: SplineBasis, count: number, kink: number, limits: Limits = basis.domain) {
  if (
    !Array.isArray(limits) ||
    limits.length !== 2 ||
    limits.some((end) => typeof end !== "number" || Number.isNaN(end))
  ) {
    throw new KantorError(`limits must return two numbers [from, to], but returns ${quote(limits)}`);
  }
  const { map, domain, nodes } = basis;
  const onMesh = (x: number): number => map.toMesh(Math.min(Math.max(x, domain[0]), domain[1]));
  const [low, high] = limits.map(onMesh).sort((a, b) => a - b);
  const cuts = Math.abs(kink) < Infinity ? [...nodes, onMesh(kink)] : nodes;
  // A sliver would put Gauss points on the kink itself, or at infinity.
  const sliver = 4 * NEAR_INFINITY * (high - low);
  const edges = [low];
  for (const cut of [...cuts].sort((a, b) => a - b)) {
    if (cut > edges[edges.length - 1] + sliver && cut < high - sliver) edges.push(cut);
  }
  if (high > low) edges.push(high);
  const { points, weights } = compositeRule(gaussLegendre(count), edges);
  const sign = limits[0] <= limits[1] ? 1 : -1;
  return {
    points: points.map((s) => map.toPoint(s)),
    weights: weights.map((weight, k) => sign * weight * map.slope(points[k])),
  };
}

/** The operator ∫ kernel(x, y) f(y) dy, with `count` Gauss points on each interval. */
export function lineOperator(
  basis: SplineBasis,
  count: number,
  kernel: (x: number, y: number) => number,
  limits?: (x: number) => Limits,
): LineOperator {
  return (x, add) => {
    const { points, weights } = ruleBetween(basis, count, x, limits?.(x));
    points.forEach((y, k) => add(y, weights[k] * realValue(kernel(x, y))));
  };
}

/** The operator ∫ dy2 ∫ dx2 kernel(x, y, x2, y2) f(x2, y2). `limits` are those of the inner integral. */
export function planeOperator(
  [across, along]: readonly [SplineBasis, SplineBasis],
  count: number,
  kernel: (x: number, y: number, x2: number, y2: number) => number,
  limits?: (x: number, y: number, y2: number) => Limits,
): PlaneOperator {
  return (x, y, add) => {
    const outer = ruleBetween(along, count, y);
    // Limits that do not depend on y2 need one rule.
    let inner: QuadratureRule & { from?: number; to?: number } = ruleBetween(across, count, x);
    outer.points.forEach((y2, j) => {
      const range = limits?.(x, y, y2);
      if (limits && !(range && range[0] === inner.from && range[1] === inner.to)) {
        inner = { ...ruleBetween(across, count, x, range), from: range?.[0], to: range?.[1] };
      }
      const { points, weights } = inner;
      for (let i = 0; i < points.length; i++) {
        add(points[i], y2, outer.weights[j] * weights[i] * realValue(kernel(x, y, points[i], y2)));
      }
    });
  };
}

function realValue(value: number): number {
  if (typeof value === "number") return value;
  throw new KantorError(`kernel must return a real number, but returns ${quote(value)}`);
}

/** The projection of K B_j, for every j. */
export function lineMatrix(projection: Projection, operator: LineOperator): RealMatrix {
  const { basis } = projection;
  const local = new Float64Array(OVERLAP);
  return projection.project(basis.size, (s) => {
    const x = testedPoint(basis, s);
    const row = new Float64Array(basis.size);
    operator(x, (y, given) => {
      const weight = Number.isFinite(given)
        ? given
        : checkSample("the kernel", given, [x, y], isAtInfinity(basis, s));
      const first = basis.nonzero(basis.locate(y, "a point of the operator"), local);
      for (let i = 0; i < OVERLAP; i++) row[first + i] += weight * local[i];
    });
    return row;
  });
}

/** Most rules reuse a few hundred abscissae. A rule with more than this many is not worth remembering. */
const MOST_REMEMBERED = 20_000;

/** The nonzero splines at x, remembered from one call to the next. */
function rememberedSplines(basis: SplineBasis): (x: number) => { first: number; values: Float64Array } {
  const known = new Map<number, { first: number; values: Float64Array }>();
  return (x) => {
    let found = known.get(x);
    if (found) return found;
    const values = new Float64Array(OVERLAP);
    found = { first: basis.nonzero(basis.locate(x, "a point of the operator"), values), values };
    if (known.size === MOST_REMEMBERED) known.clear();
    known.set(x, found);
    return found;
  };
}

/** The projection of K B_i C_j, for every i and j. */
export function planeMatrix(
  projections: readonly [Projection, Projection],
  operator: PlaneOperator,
): RealMatrix {
  const [across, along] = projections.map(({ basis }) => basis);
  const size = across.size * along.size;
  const splinesAcross = rememberedSplines(across);
  const splinesAlong = rememberedSplines(along);

  const rowAt = (s: number, t: number): Float64Array => {
    const x = testedPoint(across, s);
    const y = testedPoint(along, t);
    const isInfinite = isAtInfinity(across, s) || isAtInfinity(along, t);
    const row = new Float64Array(size);
    // Points that share y2 are summed over x2 first.
    const partial = new Float64Array(across.size);
    let current: number | undefined;
    const flush = (): void => {
      if (current === undefined) return;
      const { first, values } = splinesAlong(current);
      for (let i = 0; i < across.size; i++) {
        for (let j = 0; j < OVERLAP; j++) row[i * along.size + first + j] += partial[i] * values[j];
      }
      partial.fill(0);
    };
    operator(x, y, (x2, y2, given) => {
      const weight = Number.isFinite(given)
        ? given
        : checkSample("the kernel", given, [x, y, x2, y2], isInfinite);
      if (y2 !== current) flush();
      current = y2;
      const { first, values } = splinesAcross(x2);
      for (let i = 0; i < OVERLAP; i++) partial[first + i] += weight * values[i];
    });
    flush();
    return row;
  };

  return withProgress({ label: "spline projection", total: projections[1].tests.length }, (bar) =>
    projectSlices(projections, size, (t) => {
      bar.tick();
      return projections[0].project(size, (s) => rowAt(s, t));
    }),
  );
}
