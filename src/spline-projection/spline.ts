/** Functions expanded in cubic B-splines, and in products of them. */
import { RICH_DISPLAY } from "../core/host.js";
import { checkInteger } from "../core/options.js";
import { plot, type Plot } from "../display/plot/plot.js";
import { compositeRule, gaussLegendre } from "../numerics/quadrature.js";
import { OVERLAP, type SplineBasis } from "./basis.js";

/** f(x) = Σ c_i B_i(s(x)). */
export interface Spline {
  (x: number): number;
  /** The B_i. */
  readonly basis: SplineBasis;
  /** The c_i. */
  readonly coefficients: number[];
  /** The value, or a derivative by s, at the mesh coordinate s. */
  onMesh(s: number, derivative?: number): number;
  /** df/dx. */
  derivative(x: number): number;
  /** The curve and its nodes, against the mesh coordinate. */
  plot(): Plot;
}

/** f(x, y) = Σ c_ij B_i(s(x)) C_j(t(y)). */
export interface SplineSurface {
  (x: number, y: number): number;
  /** The B_i and the C_j. */
  readonly bases: readonly [SplineBasis, SplineBasis];
  /** c_ij has the index i · bases[1].size + j. */
  readonly coefficients: number[];
  /** The value at the mesh coordinates s and t. */
  onMesh(s: number, t: number): number;
  /** The spline in one variable (0 or 1) along the edge where the other has its least value. */
  edge(variable: 0 | 1): Spline;
  /** The root of ∫ (f - other)² ds dt. The two may have different nodes. */
  distance(other: SplineSurface): number;
  /** A heat map with the mesh, against the mesh coordinates. */
  plot(): Plot;
}

/** Lets a spline show itself: as its plot in a notebook, and as one line of text elsewhere. */
function shown(text: string, draw: () => Plot): object {
  return {
    [RICH_DISPLAY]: () => draw()[RICH_DISPLAY](),
    [Symbol.for("nodejs.util.inspect.custom")]: () => text,
  };
}

/** The spline with these coefficients. */
export function splineOf(basis: SplineBasis, values: ArrayLike<number>): Spline {
  const coefficients = Array.from(values);
  const local = new Float64Array(OVERLAP);
  const onMesh = (s: number, derivative = 0): number => {
    const first = basis.nonzero(s, local, derivative);
    return local.reduce((sum, value, i) => sum + value * coefficients[first + i], 0);
  };
  const spline: Spline = Object.assign((x: number) => onMesh(basis.locate(x)), {
    basis,
    coefficients,
    onMesh,
    derivative: (x: number) => onMesh(basis.locate(x), 1) / basis.map.slope(basis.locate(x)),
    plot: () =>
      plot({
        x: { title: "s", domain: basis.ends },
        y: "f",
        lines: [{ f: (s: number) => onMesh(s), color: 0 }],
        points: [{ x: basis.nodes, y: basis.nodes.map((s) => onMesh(s)), color: 0 }],
      }),
  });
  return Object.assign(
    spline,
    shown(`a cubic spline on ${basis.nodes.length} nodes`, () => spline.plot()),
  );
}

/** The bicubic spline with these coefficients. */
export function surfaceOf(
  bases: readonly [SplineBasis, SplineBasis],
  values: ArrayLike<number>,
): SplineSurface {
  const coefficients = Array.from(values);
  const [across, along] = bases;
  const inS = new Float64Array(OVERLAP);
  const inT = new Float64Array(OVERLAP);
  const onMesh = (s: number, t: number): number => {
    const corner = across.nonzero(s, inS) * along.size + along.nonzero(t, inT);
    let sum = 0;
    for (let i = 0; i < OVERLAP; i++) {
      for (let j = 0; j < OVERLAP; j++) sum += inS[i] * inT[j] * coefficients[corner + i * along.size + j];
    }
    return sum;
  };

  // With clamped knots only the first spline is nonzero at the lower end.
  const edge = (variable: 0 | 1): Spline => {
    const isFirst = checkInteger("variable", variable, 0, 1) === 0;
    const onEdge = coefficients.filter((_, at) => (isFirst ? at % along.size === 0 : at < along.size));
    return splineOf(bases[variable], onEdge);
  };

  const distance = (other: SplineSurface): number => {
    const [first, second] = bases.map(({ nodes }, k) => {
      const edges = [...nodes, ...other.bases[k].nodes].sort((a, b) => a - b);
      return compositeRule(gaussLegendre(OVERLAP), edges);
    });
    let sum = 0;
    first.points.forEach((s, i) => {
      second.points.forEach((t, j) => {
        sum += first.weights[i] * second.weights[j] * (onMesh(s, t) - other.onMesh(s, t)) ** 2;
      });
    });
    return Math.sqrt(sum);
  };

  const draw = (): Plot =>
    plot({
      x: { title: "s", domain: across.ends },
      y: { title: "t", domain: along.ends },
      heatmap: { f: onMesh, label: "f" },
      polylines: [
        ...across.nodes.map((s) => along.ends.map((t): [number, number] => [s, t])),
        ...along.nodes.map((t) => across.ends.map((s): [number, number] => [s, t])),
      ],
    });

  const value = (x: number, y: number): number => onMesh(across.locate(x), along.locate(y, "y"));
  const text = `a bicubic spline on ${across.nodes.length} × ${along.nodes.length} nodes`;
  return Object.assign(value, { bases, coefficients, onMesh, edge, distance, plot: draw }, shown(text, draw));
}
