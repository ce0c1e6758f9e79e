import { compositeRule, gaussLegendre, type QuadratureRule } from "../../numerics/quadrature.js";
import type { Coefficients } from "./coefficients.js";
import { arraysOf, type Samples } from "./samples.js";

/** A stretch that is integrated by one Gauss rule. */
export interface Piece {
  readonly left: number;
  readonly right: number;
  readonly pointCount: number;
}

/** Beyond this ratio of |x| to a piece's length, rounding its points to doubles costs more than two digits. */
const FAR_FROM_ORIGIN = 100;

/** The quadrature of a whole mesh. A cell has one piece, or several where its coefficients are not smooth. */
export class CellRules implements QuadratureRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** The points of cell c are numbered from starts[c] to starts[c + 1] - 1. */
  readonly starts: Int32Array;
  /** Each cell's rule on [0, 1]. */
  readonly rules: QuadratureRule[];

  constructor(readonly cells: readonly (readonly Piece[])[]) {
    this.starts = new Int32Array(cells.length + 1);
    cells.forEach((pieces, cell) => {
      this.starts[cell + 1] = pieces.reduce((sum, { pointCount }) => sum + pointCount, this.starts[cell]);
    });
    this.points = new Float64Array(this.starts[cells.length]);
    this.weights = new Float64Array(this.points.length);
    let next = 0;
    for (const { left, right, pointCount } of cells.flat()) {
      const { points, weights } = gaussLegendre(pointCount);
      for (let i = 0; i < pointCount; i++, next++) {
        this.points[next] = left + (right - left) * points[i];
        this.weights[next] = (right - left) * weights[i];
      }
    }
    this.rules = cells.map(unitRule);
  }

  /** One Gauss rule on each cell of a mesh. */
  static uniform(nodes: readonly number[], pointCount: number): CellRules {
    return new CellRules(nodes.slice(1).map((right, cell) => [{ left: nodes[cell], right, pointCount }]));
  }

  /** The coefficients at the points, which must be smooth on every piece. */
  sampleSmooth(coefficients: Coefficients, onPoint?: () => void): Samples {
    const samples = coefficients.sample(this.points, onPoint);
    let start = 0;
    for (const piece of this.cells.flat()) {
      if (Math.abs(piece.left) > FAR_FROM_ORIGIN * (piece.right - piece.left)) {
        undoRounding(samples, piece, start);
      }
      start += piece.pointCount;
    }
    return samples;
  }
}

function unitRule(pieces: readonly Piece[]): QuadratureRule {
  if (pieces.length === 1) return gaussLegendre(pieces[0].pointCount);
  const origin = pieces[0].left;
  const length = pieces[pieces.length - 1].right - origin;
  const parts = pieces.map(({ left, right, pointCount }) =>
    compositeRule(gaussLegendre(pointCount), [(left - origin) / length, (right - origin) / length]),
  );
  return {
    points: Float64Array.from(parts.flatMap(({ points }) => [...points])),
    weights: Float64Array.from(parts.flatMap(({ weights }) => [...weights])),
  };
}

/**
 * Moves samples from the doubles at which they were taken to the true Gauss points, along the interpolant's slope:
 *
 *     f'(ξ_i) = Σ_j (λ_j/λ_i) (f_j - f_i)/(ξ_i - ξ_j),    λ_j = (-1)^j √(ξ_j (1 - ξ_j) w_j)
 */
function undoRounding(samples: Samples, { left, right, pointCount }: Piece, start: number): void {
  const { points, weights } = gaussLegendre(pointCount);
  const barycentric = points.map((point, j) => (-1) ** j * Math.sqrt(point * (1 - point) * weights[j]));
  for (const { values, stride } of arraysOf(samples)) {
    const taken = values.slice(start * stride, (start + pointCount) * stride);
    for (let i = 0; i < pointCount; i++) {
      const offset = points[i] - (samples.points[start + i] - left) / (right - left);
      for (let j = 0; j < pointCount; j++) {
        if (j === i) continue;
        const factor = (offset * barycentric[j]) / (barycentric[i] * (points[i] - points[j]));
        for (let entry = 0; entry < stride; entry++) {
          values[(start + i) * stride + entry] +=
            factor * (taken[j * stride + entry] - taken[i * stride + entry]);
        }
      }
    }
  }
}
