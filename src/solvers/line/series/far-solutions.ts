import { Complex } from "../../../core/complex.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { Value } from "../exterior/channel-wave.js";
import type { Columns, Waves } from "../exterior/exterior.js";
import type { FarEquation } from "./far-equation.js";
import { type Mode, modesOf, outgoingWave, scaledWave } from "./modes.js";
import { seriesTerms, type Term } from "./recurrence.js";

/** Every other power may vanish by symmetry, so the size of a series' last term is taken over this many powers. */
const LAST_POWERS = 2;

/** The search for a radius narrows it to this factor. */
const RADIUS_PRECISION = 1.01;
const LARGEST_RADIUS = 1e150;

/** The asymptotic solutions at one energy: outgoing in the channels whose threshold is below `sheet`, else decaying. */
export class FarSolutions {
  readonly modes: Mode[];
  readonly terms: Term[];
  /** For each term, the largest component of φ in each solution, and then that of ψ. */
  private readonly sizes: number[][];

  constructor(
    readonly far: FarEquation,
    energy: Complex,
    sheet: number,
  ) {
    this.modes = modesOf(far, energy, sheet);
    this.terms = seriesTerms(far, this.modes);
    this.sizes = this.terms.map(largestComponents);
  }

  /** What each term is multiplied by at r. */
  private powersAt(r: number): number[] {
    return this.terms.map((_, m) => r ** (-m / this.far.expansion.division));
  }

  /** Where the series of solution j is cut at r, which is at its smallest term, and the relative size of that term. */
  private cut(j: number, r: number, powers = this.powersAt(r)): { last: number; size: number } {
    const { division } = this.far.expansion;
    const { square, coulomb, l } = this.modes[j];
    const waveNumber = Math.sqrt(square.abs() + coulomb.abs() / r + Math.abs(l * (l + 1)) / r ** 2);
    const sizes = this.sizes.map(
      (largest, m) => (largest[j] + waveNumber * largest[this.modes.length + j]) * powers[m],
    );
    const lastPresent = sizes.findLastIndex((size) => size !== 0);
    let best = { last: 0, size: 1 };
    for (let m = 1; m < sizes.length && Number.isFinite(sizes[m]); m++) {
      let size = 0;
      for (let k = Math.max(1, m + 1 - LAST_POWERS * division); k <= m; k++) size = Math.max(size, sizes[k]);
      // A gap before the first correction is not convergence.
      if (size <= best.size && (size > 0 || m > lastPresent)) best = { last: m, size };
    }
    return best;
  }

  /** The relative size at r of the last term kept, in each solution. */
  lastTerms(r: number): number[] {
    return this.modes.map((_, j) => this.cut(j, r).size);
  }

  /** The radius from which the last term of each of the first `count` solutions is within a tolerance; else Infinity. */
  radiusFor(tolerance: number, count: number): number {
    const isFar = (r: number): boolean =>
      this.modes.slice(0, count).every((_, j) => this.cut(j, r).size <= tolerance);
    let [inner, outer] = [1 / LARGEST_RADIUS, LARGEST_RADIUS];
    while (outer > RADIUS_PRECISION * inner) {
      const middle = Math.sqrt(inner * outer);
      if (isFar(middle)) outer = middle;
      else inner = middle;
    }
    return outer === LARGEST_RADIUS ? Infinity : outer;
  }

  /** The series of every solution at r, each cut at its smallest term, and their derivatives in r. */
  private sumsAt(r: number): { sum: Float64Array; sumSlope: Float64Array } {
    const { terms, modes } = this;
    const { rows, data } = terms[0];
    const powers = this.powersAt(r);
    const lasts = modes.map((_, j) => this.cut(j, r, powers).last);
    const sum = new Float64Array(data.length);
    const sumSlope = new Float64Array(data.length);
    for (let m = Math.max(...lasts); m >= 0; m--) {
      const term = terms[m].data;
      const factor = powers[m];
      const slopeFactor = (-m * factor) / (this.far.expansion.division * r);
      for (let start = 0; start < term.length; start += rows) {
        for (let j = 0; j < rows; j++) {
          if (m > lasts[j]) continue;
          sum[start + j] += factor * term[start + j];
          sumSlope[start + j] += slopeFactor * term[start + j];
        }
      }
    }
    return { sum, sumSlope };
  }

  /**
   * y and dy/dx of every solution at r, where the stiffness is p, from the values of the reference waves R there:
   *
   *     u = φ R + ψ R',    √p y' = u' - (p'/2p) u
   */
  columns(r: number, stiffness: number, waves: readonly Value[]): Columns {
    const { far, terms, modes } = this;
    const { rows, columns, planes } = terms[0];
    const { sum, sumSlope } = this.sumsAt(r);
    const values = new ComplexMatrix(rows, rows);
    const slopes = new ComplexMatrix(rows, rows);
    const add = (target: ComplexMatrix, j: number, series: Float64Array, factors: Complex[]): void => {
      for (let start = 0, part = 0; start < columns; start += planes * rows, part++) {
        const factor = factors[part];
        for (let i = 0; i < rows; i++) {
          const re = series[i * columns + start + j];
          const im = planes > 1 ? series[i * columns + start + rows + j] : 0;
          target.re[i * rows + j] += re * factor.re - im * factor.im;
          target.im[i * rows + j] += re * factor.im + im * factor.re;
        }
      }
    };
    const drift = -far.metric.stiffnessPower / (2 * r);
    modes.forEach(({ square, coulomb, l }, j) => {
      const { value, slope } = waves[j];
      const barrier = coulomb.div(r).add((l * (l + 1)) / r ** 2);
      const curvature = value.mul(barrier.sub(square));
      add(values, j, sum, [value, slope]);
      add(slopes, j, sum, [slope.add(value.mul(drift)), curvature.add(slope.mul(drift))]);
      add(slopes, j, sumSlope, [value, slope]);
    });
    const rotation = ComplexMatrix.from(far.vectors.scale(1 / Math.sqrt(stiffness)));
    return { values: rotation.mul(values), fluxes: rotation.mul(slopes).scale(outward(far.side)) };
  }

  /** The standing waves at a real energy, with dy/dx in `fluxes`. Decaying reference waves are 1 at `origin`. */
  waves(r: number, stiffness: number, isPlain: boolean, origin: number): Waves {
    const { far, modes } = this;
    const open = modes.filter(({ isOpen }) => isOpen).map((mode) => outgoingWave(far, mode, r, isPlain));
    const closed = modes.slice(open.length).map((mode) => scaledWave(far, mode, r, origin));
    const { values, fluxes } = this.columns(r, stiffness, [...open, ...closed]);
    // The equation is real, so the two parts of an outgoing wave solve it separately.
    const regular = ({ rows, im }: ComplexMatrix): ComplexMatrix =>
      new ComplexMatrix(rows, rows, im).block(0, 0, rows, open.length);
    const irregular = ({ rows, re, im }: ComplexMatrix): ComplexMatrix => {
      const closedParts = im.slice();
      for (let start = 0; start < im.length; start += rows) closedParts.fill(0, start, start + open.length);
      return new ComplexMatrix(rows, rows, re, closedParts);
    };
    return {
      regular: { values: regular(values), fluxes: regular(fluxes) },
      irregular: { values: irregular(values), fluxes: irregular(fluxes) },
      phase: open[0]?.phase,
    };
  }
}

function largestComponents({ data, rows, columns, planes }: Term): number[] {
  const largest = new Array<number>(2 * rows).fill(0);
  for (let start = 0; start < data.length; start += rows) {
    const part = start % columns < planes * rows ? 0 : rows;
    for (let j = 0; j < rows; j++) largest[part + j] = Math.max(largest[part + j], Math.abs(data[start + j]));
  }
  return largest;
}
