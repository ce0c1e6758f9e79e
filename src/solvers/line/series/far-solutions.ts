import { Complex } from "../../../core/complex.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { Value } from "../exterior/channel-wave.js";
import type { Columns, Waves } from "../exterior/exterior.js";
import type { FarEquation } from "./far-equation.js";
import { type Mode, modesOf, outgoingWave, scaledWave } from "./modes.js";
import { entryOf, seriesTerms, type Term } from "./recurrence.js";

/** Every other power may vanish by symmetry, so the size of a series' last term is taken over this many powers. */
const LAST_POWERS = 2;

/** The search for a radius narrows it to this factor. */
const RADIUS_PRECISION = 1.01;
const LARGEST_RADIUS = 1e150;

/** The asymptotic solutions at one energy: outgoing in the channels whose threshold is below `sheet`, else decaying. */
export class FarSolutions {
  readonly modes: Mode[];
  readonly terms: Term[];
  /** For each solution and term, the largest component of φ and of ψ. */
  private readonly sizes: [number, number][][];

  constructor(
    readonly far: FarEquation,
    energy: Complex,
    sheet: number,
  ) {
    this.modes = modesOf(far, energy, sheet);
    this.terms = seriesTerms(far, this.modes);
    this.sizes = this.modes.map((_, j) =>
      this.terms.map((term) => [largestIn(term, 0, j), largestIn(term, 1, j)]),
    );
  }

  /** Where the series of solution j is cut at r, which is at its smallest term, and the relative size of that term. */
  private cut(j: number, r: number): { last: number; size: number } {
    const { division } = this.far.expansion;
    const { square, coulomb, l } = this.modes[j];
    const waveNumber = Math.sqrt(square.abs() + coulomb.abs() / r + Math.abs(l * (l + 1)) / r ** 2);
    const sizes = this.sizes[j].map(([phi, psi], m) => (phi + waveNumber * psi) * r ** (-m / division));
    const lastPresent = sizes.findLastIndex((size) => size !== 0);
    let best = { last: 0, size: 1 };
    for (let m = 1; m < sizes.length && Number.isFinite(sizes[m]); m++) {
      const size = Math.max(...sizes.slice(Math.max(1, m + 1 - LAST_POWERS * division), m + 1));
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

  /** y and dy/dx of every solution at r, where the stiffness is p, from the values of the reference waves there. */
  columns(r: number, stiffness: number, waves: readonly Value[]): Columns {
    const { far, terms, modes } = this;
    const { rows, columns } = terms[0];
    const [sum, sumSlope] = [new RealMatrix(rows, columns), new RealMatrix(rows, columns)];
    const [values, slopes] = [new ComplexMatrix(rows, rows), new ComplexMatrix(rows, rows)];
    const drift = -far.metric.stiffnessPower / (2 * r);
    modes.forEach(({ square, coulomb, l }, j) => {
      for (let m = this.cut(j, r).last; m >= 0; m--) {
        const power = -m / far.expansion.division;
        const factor = r ** power;
        const { data } = terms[m];
        for (let at = j; at < data.length; at += rows) {
          sum.data[at] += factor * data[at];
          sumSlope.data[at] += ((power * factor) / r) * data[at];
        }
      }
      const { value, slope } = waves[j];
      const curvature = value.mul(
        coulomb
          .div(r)
          .add((l * (l + 1)) / r ** 2)
          .sub(square),
      );
      for (let i = 0; i < rows; i++) {
        const combined = (term: Term, first: Complex, second: Complex): Complex =>
          entryOf(term, 0, i, j)
            .mul(first)
            .add(entryOf(term, 1, i, j).mul(second));
        const u = combined(sum, value, slope);
        values.set(i, j, u);
        slopes.set(
          i,
          j,
          combined(sum, slope, curvature)
            .add(combined(sumSlope, value, slope))
            .add(u.mul(drift)),
        );
      }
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
    const irregular = ({ rows, re, im }: ComplexMatrix): ComplexMatrix =>
      new ComplexMatrix(
        rows,
        rows,
        re,
        im.map((entry, at) => (at % rows < open.length ? 0 : entry)),
      );
    return {
      regular: { values: regular(values), fluxes: regular(fluxes) },
      irregular: { values: irregular(values), fluxes: irregular(fluxes) },
      phase: open[0]?.phase,
    };
  }
}

function largestIn({ data, rows, columns }: Term, part: number, j: number): number {
  if (2 * part * rows >= columns) return 0;
  let largest = 0;
  for (let at = 2 * part * rows + j; at < data.length; at += columns) {
    largest = Math.max(largest, Math.abs(data[at]), Math.abs(data[at + rows]));
  }
  return largest;
}
