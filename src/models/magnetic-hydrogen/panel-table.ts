import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { fromRows } from "../../linalg/dense/rows.js";
import { gemv } from "../../linalg/simd/blas.js";
import { range } from "../../numerics/range.js";

/** Each panel reaches this many times further than the last, so that r = 0 stays well outside its ellipse of convergence. */
const PANEL_RATIO = 3;

/** The Chebyshev coefficients of a function that is singular only on the imaginary axis then fall by this factor. */
const DECAY = 3.7;
const FEWEST_POINTS = 6;

/** A panel that is still rough after this many halvings holds noise. */
const MOST_HALVINGS = 4;

/** A Chebyshev series of vectors as rows, or two halves that are filled in when first needed. */
type Panel = { readonly coefficients: RealMatrix } | { readonly halves: (Panel | undefined)[] };

/** A costly vector function of r ≥ 0, interpolated on panels that are computed when first needed. */
export class PanelTable {
  private readonly panels: (Panel | undefined)[] = [];
  /** V and Q are asked for in turn at each point. */
  private latest?: { r: number; values: Float64Array };

  /** The first panel is [0, `first`]. `toleranceFor` gives the absolute error allowed on a panel of some width. */
  constructor(
    private readonly compute: (r: number) => Float64Array,
    private readonly first: number,
    private readonly toleranceFor: (width: number) => number,
  ) {}

  /** The outer edge of the panel that holds r. */
  edgeBeyond(r: number): number {
    return this.first * PANEL_RATIO ** this.indexOf(r);
  }

  private indexOf(r: number): number {
    return r <= this.first ? 0 : Math.ceil(Math.log(r / this.first) / Math.log(PANEL_RATIO));
  }

  /** The vector at r. Do not change it. */
  at(r: number): Float64Array {
    if (this.latest?.r !== r) this.latest = { r, values: this.interpolate(r) };
    return this.latest.values;
  }

  private interpolate(r: number): Float64Array {
    let siblings = this.panels;
    let index = this.indexOf(r);
    let to = this.edgeBeyond(r);
    let from = index === 0 ? 0 : to / PANEL_RATIO;
    for (let halvings = 0; ; halvings++) {
      const panel = (siblings[index] ??= this.fit(from, to, halvings === MOST_HALVINGS));
      if ("coefficients" in panel) return summed(panel.coefficients, (2 * r - from - to) / (to - from));
      const middle = (from + to) / 2;
      siblings = panel.halves;
      index = r <= middle ? 0 : 1;
      [from, to] = index === 0 ? [from, middle] : [middle, to];
    }
  }

  private fit(from: number, to: number, isFinal: boolean): Panel {
    const tolerance = this.toleranceFor(to - from);
    const count = Math.max(FEWEST_POINTS, Math.ceil(-Math.log(tolerance) / Math.log(DECAY)) + 2);
    const angles = range(count).map((k) => (Math.PI * (k + 0.5)) / count);
    const values = angles.map((angle) => this.compute((from + to + (to - from) * Math.cos(angle)) / 2));
    const transform = RealMatrix.fromFunction(
      count,
      count,
      (n, k) => ((n === 0 ? 1 : 2) * Math.cos(n * angles[k])) / count,
    );
    const coefficients = transform.mul(fromRows(values));
    const isSmooth = coefficients.block(count - 2, 0, 2, coefficients.columns).maxAbs() <= DECAY * tolerance;
    return isSmooth || isFinal ? { coefficients } : { halves: [] };
  }
}

function summed({ rows, columns, data }: RealMatrix, t: number): Float64Array {
  const angle = Math.acos(Math.max(-1, Math.min(1, t)));
  const polynomials = new Float64Array(rows).map((_, n) => Math.cos(n * angle));
  const sum = new Float64Array(columns);
  gemv({ rows, columns, a: data, x: polynomials, y: sum, transpose: true });
  return sum;
}
