/** K on products of polynomials, by collocation at Gauss points. Integrals are split at s2 = s and at t2 = t. */
import { boxRule, type BoxRule, type Point } from "../../../blending/product-grid.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature.js";
import { linspace } from "../../../numerics/range.js";
import type { Axis } from "../axis.js";
import type { Definition, Formula } from "../definition.js";
import { GaussBasis, type Panel, panelsOf } from "../panel.js";

/** The length of a tail in scales, at which exponentials and Gaussians converge fastest (measured). */
const TAIL_SCALES = 5;

/** The rule of an integral has this many more points on each piece than a panel has nodes. */
const EXTRA_POINTS = 3;

/** The points of an integral along one axis, and weight times polynomial for each point and node. */
interface Sampling {
  readonly points: number[];
  readonly weighted: RealMatrix;
}

/** The edges in z of even pieces of a panel, with a further cut at s. */
function edgesOf(panel: Panel, s: number, pieces: number): number[] {
  const edges = linspace(panel.from, panel.to, pieces + 1);
  const cut = panel.coordinate(s);
  const isInside = cut > panel.from && cut < panel.to && !edges.includes(cut);
  return isInside ? [...edges, cut].sort((a, b) => a - b) : edges;
}

/** A fine rule has this many pieces in a panel, and points in a piece, which sees a peak 0.5% of the panel wide. */
const FINE_PIECES = 16;
const FINE_POINTS = 12;

/** K g at one point, by a rule much finer than that of any level. */
export function fineImage({ kernel, axes }: Definition, g: Formula, [s, t]: Point): number {
  const [firsts, seconds] = [s, t].map((cut, k) =>
    panelsOfSide(axes[k]).flatMap((panel) => {
      const { points, weights } = compositeRule(gaussLegendre(FINE_POINTS), edgesOf(panel, cut, FINE_PIECES));
      return Array.from(points, (z, q) => ({ at: panel.point(z), weight: weights[q] * panel.slope(z) }));
    }),
  );
  let sum = 0;
  for (const first of firsts) {
    let inner = 0;
    for (const { at, weight } of seconds) inner += weight * kernel(s, t, first.at, at) * g(first.at, at);
    sum += first.weight * inner;
  }
  return sum;
}

/** The polynomials of one axis. */
class Side {
  readonly rule: QuadratureRule;
  private readonly panels: Panel[];
  private readonly basis: GaussBasis;

  constructor(axis: Axis, nodes: number) {
    this.panels = panelsOfSide(axis);
    this.basis = new GaussBasis(nodes);
    const at = (panel: Panel): number[] => Array.from(this.basis.points, (x) => panel.at(x));
    this.rule = {
      points: Float64Array.from(this.panels.flatMap((panel) => at(panel).map((z) => panel.point(z)))),
      weights: Float64Array.from(
        this.panels.flatMap((panel) =>
          at(panel).map((z, j) => (panel.to - panel.from) * this.basis.weights[j] * panel.slope(z)),
        ),
      ),
    };
  }

  /** A rule that is split at s. */
  sampling(s: number): Sampling {
    const { size } = this.basis;
    const points: number[] = [];
    const rows: number[][] = [];
    this.panels.forEach((panel, p) => {
      const rule = compositeRule(gaussLegendre(size + EXTRA_POINTS), edgesOf(panel, s, 1));
      rule.points.forEach((z, q) => {
        const t = panel.point(z);
        if (t === s || !Number.isFinite(t)) return;
        const row = new Array<number>(this.rule.points.length).fill(0);
        const weight = rule.weights[q] * panel.slope(z);
        this.basis.values(panel.share(z)).forEach((value, j) => (row[p * size + j] = weight * value));
        points.push(t);
        rows.push(row);
      });
    });
    return { points, weighted: RealMatrix.from(rows) };
  }
}

/** One panel between each breakpoint and the next. The whole line is cut at 0. */
export function panelsOfSide(axis: Axis): Panel[] {
  return panelsOf(axis, [axis.origin], TAIL_SCALES * axis.scale);
}

/** A function that every level holds well: 1 on a finite range, and z² in a tail. */
export function plainFunction(axes: readonly Axis[]): Formula {
  const factor = ({ isFinite, origin, scale }: Axis, s: number): number =>
    isFinite ? 1 : (1 + Math.abs(s - origin) / (TAIL_SCALES * scale)) ** -2;
  return (s, t) => factor(axes[0], s) * factor(axes[1], t);
}

/** The operator with a given number of nodes across each panel. Functions are given by their values at the nodes. */
export class PlaneOperator {
  /** The nodes and their weights. */
  readonly rule: BoxRule;
  private readonly kernel: Formula;
  private readonly sides: Side[];

  constructor({ kernel, axes }: Definition, nodes: number) {
    this.kernel = kernel;
    this.sides = axes.map((axis) => new Side(axis, nodes));
    this.rule = boxRule(this.sides.map((side) => side.rule));
  }

  /** The rows that give K f at the points of a grid, the second coordinate varying fastest. */
  rows(grid: readonly ArrayLike<number>[], tick?: () => void): RealMatrix {
    const [firsts, seconds] = this.sides.map((side, k) => Array.from(grid[k], (s) => side.sampling(s)));
    const size = this.rule.points.length;
    const rows = new RealMatrix(firsts.length * seconds.length, size);
    firsts.forEach((first, i) => {
      const across = first.weighted.transpose();
      seconds.forEach((second, j) => {
        const [s, t] = [grid[0][i], grid[1][j]];
        const samples = RealMatrix.fromFunction(first.points.length, second.points.length, (k, l) =>
          this.kernel(s, t, first.points[k], second.points[l]),
        );
        rows.data.set(across.mul(samples).mul(second.weighted).data, (i * seconds.length + j) * size);
        tick?.();
      });
    });
    return rows;
  }

  /** K, from nodes to nodes. */
  matrix(tick: () => void): RealMatrix {
    const nodes = this.sides.map((side) => side.rule.points);
    return this.rows(nodes, tick);
  }

  /** The row that gives K f at one point. */
  row([s, t]: Point): Float64Array {
    return this.rows([[s], [t]]).data;
  }
}
