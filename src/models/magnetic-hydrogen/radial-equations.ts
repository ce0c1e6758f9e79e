import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import type { OneChannelOptions, SchrodingerOptions } from "../../solvers/line/options.js";
import { sumAt } from "../../solvers/line/series/expansion.js";
import { atomicLength, type ChannelBasis, LANDAU_MARGIN, landauRadius } from "./channel-basis.js";
import { type FarExpansion, farExpansion } from "./far-expansion.js";
import { PanelTable } from "./panel-table.js";

/** With this many powers, the series of V and Q take over at about five times the radius of the highest channel. */
const SERIES_ORDER = 12;

/** Further terms of the solutions cost more than they save in mesh. */
const SOLUTION_ORDER = 14;

/** The accuracy of the fast problems, relative to the spacing of the channels. A table asked for more would chase noise. */
const FINEST_TOLERANCE = 2e-11;

/** V and Q of the coupled equations: from a table of the fast problem, and beyond `switchRadius` from their series. */
export class RadialEquations {
  /** The coefficients of 1/r^n. */
  readonly tail: { readonly potential: RealMatrix[]; readonly coupling: RealMatrix[] };
  readonly switchRadius: number;
  private readonly far: FarExpansion;
  private readonly table: PanelTable;
  /** The units in which the table holds V and Q. */
  private readonly energyUnit: number;
  private readonly couplingUnit: number;

  constructor(
    readonly basis: ChannelBasis,
    tolerance: number,
  ) {
    const { sector, channels } = basis;
    const length = atomicLength(sector);
    const allowed = Math.max(tolerance, FINEST_TOLERANCE);
    this.energyUnit = Math.max(sector.field, (sector.charge / (1 + Math.abs(sector.m))) ** 2);
    this.couplingUnit = Math.sqrt(this.energyUnit);
    this.far = farExpansion(basis, channels, SERIES_ORDER);
    this.tail = { potential: this.far.potential, coupling: this.far.coupling };
    // An error on a panel narrower than the atom weighs that much less.
    this.table = new PanelTable(
      (r) => this.entriesAt(r),
      basis.finestScale,
      (width) => allowed * Math.max(1, length / width),
    );

    const lastTerms = [SERIES_ORDER - 1, SERIES_ORDER].map((n) => {
      const size =
        this.tail.potential[n].maxAbs() / this.energyUnit +
        this.tail.coupling[n].maxAbs() / this.couplingUnit;
      return (size / allowed) ** (1 / n);
    });
    // The series know nothing of the terms that are exponentially small outside the channels.
    this.switchRadius = Math.max(
      ...lastTerms,
      landauRadius(sector, channels) + LANDAU_MARGIN / Math.sqrt(sector.field),
    );
  }

  private entriesAt(r: number): Float64Array {
    const { smoothCurves, Q, H } = this.basis.at(r);
    const entries = new Float64Array(2 * Q.data.length + smoothCurves.length);
    entries.set(H.add(RealMatrix.diagonal(smoothCurves)).scale(1 / this.energyUnit).data);
    entries.set(Q.scale(1 / this.couplingUnit).data, Q.data.length);
    entries.set(
      smoothCurves.map((curve) => curve / this.energyUnit),
      2 * Q.data.length,
    );
    return entries;
  }

  private tabulated(r: number, half: 0 | 1, unit: number): RealMatrix {
    const { channels } = this.basis;
    const size = channels * channels;
    return new RealMatrix(channels, channels, this.table.at(r).slice(half * size, (half + 1) * size)).scale(
      unit,
    );
  }

  potential(r: number): RealMatrix {
    if (r > this.switchRadius) return sumAt(this.tail.potential, 1, r);
    const matrix = this.tabulated(r, 0, this.energyUnit);
    for (let j = 0; j < matrix.rows; j++) matrix.set(j, j, matrix.get(j, j) + this.basis.singularPart(j, r));
    return matrix;
  }

  coupling(r: number): RealMatrix {
    return r > this.switchRadius ? sumAt(this.tail.coupling, 1, r) : this.tabulated(r, 1, this.couplingUnit);
  }

  /** The potential of one channel, with or without H_jj. */
  private curve(j: number, withH: boolean, r: number): number {
    if (withH) return this.potential(r).get(j, j);
    if (r > this.switchRadius) return sumAt(this.far.curves, 1, r).get(j, j);
    return (
      this.table.at(r)[2 * this.basis.channels ** 2 + j] * this.energyUnit + this.basis.singularPart(j, r)
    );
  }

  private get metric(): Pick<SchrodingerOptions, "stiffness" | "weight"> {
    const factor = this.basis.dimension === 1 ? undefined : (r: number): number => r * r;
    return { stiffness: factor, weight: factor };
  }

  /** One channel without its couplings, as options of `schrodinger`. */
  diagonalOptions(j: number, withH: boolean): OneChannelOptions {
    const terms = withH ? this.far.potential : this.far.curves;
    return {
      ...this.metric,
      potential: (r) => this.curve(j, withH, r),
      right: { tail: { potential: terms.map((term) => term.get(j, j)), order: SOLUTION_ORDER } },
    };
  }

  /** The coefficients and the tail, as options of `schrodinger`. */
  options(): SchrodingerOptions {
    return {
      ...this.metric,
      potential: (r) => this.potential(r),
      coupling: (r) => this.coupling(r),
      right: { tail: { ...this.tail, order: SOLUTION_ORDER } },
    };
  }
}
