/** The Thomas algorithm on the equations of `radialRows`, in a few matrices that stay in the workspace. */
import { brief, KantorError } from "../../core/errors.js";
import { divideInPlace } from "../../linalg/dense/lu-factors.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { kernels } from "../../linalg/simd/dense-kernels.js";
import { View } from "../../linalg/simd/view.js";
import { scratch, zeros } from "../../linalg/workspace.js";
import type { AngularGrid } from "./angular-grid.js";
import { arcOf, arcOperator, type RadialScheme } from "./radial-scheme.js";

/**
 * The a_m for which every solution that is regular at 0 has v_m + a_m v_{m+1} = 0:
 *
 *     a_m = (2 + (1 - 2β) F_m - (β F_{m-1} - 1) a_{m-1})⁻¹ (β F_{m+1} - 1).
 *
 * It is valid until the enclosing `withWorkspace` returns.
 */
export class ForwardSweep {
  private arc = 0;
  private readonly a: Float64Array;
  private readonly pivot: Float64Array;
  /** F on the last three arcs, each at its number modulo 3. */
  private readonly operators: Float64Array[];

  constructor(
    private readonly grid: AngularGrid,
    private readonly scheme: RadialScheme,
    private readonly energy: number,
  ) {
    const entries = grid.size ** 2;
    this.a = zeros(entries);
    this.pivot = scratch(entries);
    this.operators = [zeros(entries), scratch(entries), scratch(entries)];
    arcOperator(grid, scheme, energy, 1, this.operators[1]);
  }

  /** The a of the next arc. The following step overwrites it. */
  step(): RealMatrix {
    const { grid, scheme, energy, a, pivot } = this;
    const { size } = grid;
    const { beta } = scheme;
    const m = ++this.arc;
    const [before, here, after] = [m - 1, m, m + 1].map((arc) => this.operators[arc % 3]);
    const view = (entries: Float64Array): View => View.over(size, size, entries);
    arcOperator(grid, scheme, energy, m + 1, after);

    view(pivot).assign(view(a));
    this.addOperator(pivot, 1 - 2 * beta, here, 2);
    if (beta !== 0) view(pivot).addProduct(view(before), view(a), -beta);
    view(a).scale(0);
    this.addOperator(a, beta, after, -1);
    // A pivot is nearly singular whenever a standing wave fits inside an arc, and the next step undoes that.
    if (divideInPlace(view(pivot), view(a))) return new RealMatrix(size, size, a);
    throw new KantorError(
      `the equations are singular or overflow at the radius ${brief(arcOf(scheme, m).radius)}; change the step, or soften the core`,
    );
  }

  /** target += weight · F + diagonal. */
  private addOperator(target: Float64Array, weight: number, f: Float64Array, diagonal: number): void {
    kernels.axpy(f.length, weight, f.byteOffset, target.byteOffset);
    for (let at = 0; at < f.length; at += this.grid.size + 1) target[at] += diagonal;
  }
}
