import { brief } from "../../../core/errors.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { rowProducts } from "../../../linalg/dense/rows.js";
import { DegeneracyError } from "../couplings.js";
import { type Family, functionsOf } from "../family.js";
import { Sweep, type SweptPoint } from "../sweep.js";
import {
  type Channels,
  curveSlope,
  energyScale,
  type Sample,
  type SlowFunctions,
  type SlowMatrices,
} from "./channels.js";

/**
 * The states of the fast problem at each r. A sample lists ε, Q and H - QᵀQ. At a narrow avoided crossing the spike of H
 * cancels against that of Q in the slow equation, and it does so exactly only if it is rebuilt from the Q that is used.
 */
export class AdiabaticChannels<Wave> implements Channels<Wave> {
  readonly hasCoupling: boolean;
  private readonly sweep: Sweep<Wave>;

  /** `span` is the length of the slow domain, or of its first stretch. */
  constructor(
    family: Family<Wave>,
    private readonly count: number,
    private readonly slow: SlowFunctions,
    private readonly span: number,
  ) {
    this.sweep = new Sweep(family, count);
    this.hasCoupling = count > 1;
  }

  get warnings(): string[] {
    const { crossings, warnings } = this.sweep;
    const [lowest] = crossings.toSorted((a, b) => a.lower - b.lower);
    if (!lowest) return [...warnings];
    return [
      ...warnings,
      `The mesh does not resolve a crossing of channels ${lowest.lower} and ${lowest.lower + 1} near r = ${brief(lowest.parameter)}. ` +
        "Refine it there if those channels matter.",
    ];
  }

  sample(r: number, shortest: number): Sample {
    return this.sampleOf(this.sweep.at(r, shortest));
  }

  sampleTail<Fit>(accept: (sample: (r: number) => Sample) => Fit | undefined): Fit | undefined {
    const { points, warnings } = this.sweep;
    const before = new Set(points);
    const fit = accept((r) => this.sampleOf(this.sweep.leap(r)));
    if (!fit) this.sweep.retain((point) => before.has(point));
    // What is lost to rounding that far out shows in the errors of the fit.
    this.sweep.warnings = warnings;
    return fit;
  }

  requireSmooth(): void {
    for (const { lower, parameter, energy } of this.sweep.crossings) {
      throw new DegeneracyError(lower, parameter, energy);
    }
  }

  /** V = diag(curve) + (p/w) H. */
  matrices(values: Float64Array, r: number): SlowMatrices {
    const { energies, Q, remainder } = this.partsOf(values);
    const potential = remainder.add(rowProducts(Q, Q)).scale(this.slow.ratio(r));
    energies.forEach((energy, i) => potential.set(i, i, potential.get(i, i) + this.slow.curve(energy, r)));
    return { potential, coupling: Q };
  }

  matrixErrors(values: Float64Array, errors: Float64Array, r: number): SlowMatrices {
    const { energies, Q, remainder } = this.partsOf(errors);
    const potential = remainder.scale(this.slow.ratio(r));
    energies.forEach((error, i) =>
      potential.set(i, i, potential.get(i, i) + error * curveSlope(this.slow, values[i], r)),
    );
    return { potential, coupling: Q };
  }

  functionsAt(r: number, shortest: number): Wave[] {
    const { point, signs } = this.sweep.solve(r, shortest);
    return functionsOf(point, point.vectors, signs);
  }

  private partsOf(values: Float64Array): { energies: Float64Array; Q: RealMatrix; remainder: RealMatrix } {
    const { count } = this;
    const [Q, remainder] = [count, count + count ** 2].map(
      (start) => new RealMatrix(count, count, values.subarray(start, start + count ** 2)),
    );
    return { energies: values.subarray(0, count), Q, remainder };
  }

  private sampleOf({ parameter, energies, nextEnergy, Q, remainder, errors }: SweptPoint): Sample {
    const { count } = this;
    const listed = (levels: readonly number[], first: RealMatrix, second: RealMatrix): Float64Array => {
      const list = new Float64Array(count + 2 * count ** 2);
      list.set(levels);
      list.set(first.data, count);
      list.set(second.data, count + count ** 2);
      return list;
    };
    const spacing = nextEnergy < Infinity ? (nextEnergy - energies[0]) / count : Math.abs(energies[0]);
    const rate = Math.max(Math.sqrt(remainder.maxAbs()), 1 / this.span);
    const values = listed(energies, Q, remainder);
    const scale = energyScale(this.slow, energies[0], spacing, parameter, this.span);
    const scales = new Float64Array(values.length).fill(scale, 0, count).fill(rate, count);
    return {
      values,
      errors: listed(errors.energies, errors.Q, errors.H),
      scales: scales.fill(rate ** 2, count + count ** 2),
      lowest: this.slow.curve(energies[0], parameter),
      omitted: this.slow.curve(nextEnergy < Infinity ? nextEnergy : energies[count - 1] + spacing, parameter),
    };
  }
}
