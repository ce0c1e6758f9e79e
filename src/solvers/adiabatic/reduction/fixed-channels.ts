import { KantorError } from "../../../core/errors.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { fromRows, rowOf, rowProducts, symmetricPart } from "../../../linalg/dense/rows.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import type { Family } from "../family.js";
import type { FastProblem, FastSystem } from "../fast-problem.js";
import {
  type Channels,
  curveSlope,
  energyScale,
  type Sample,
  type SlowFunctions,
  type SlowMatrices,
} from "./channels.js";

/** Matrix elements are wrong to first order in the functions, so these come from a finer level than energies need. */
const LEVEL = 2;

/** A sum over a mesh is wrong by about this many roundings of its largest result. */
const ROUNDINGS = 200;

/** The lowest states of one reference problem, at every r. A sample lists the matrix ⟨i|h(r)|j⟩. */
export class FixedChannels<Wave> implements Channels<Wave> {
  readonly hasCoupling = false;
  readonly warnings: readonly string[];
  private readonly system: FastSystem<Wave>;
  private readonly vectors: RealMatrix;
  private readonly spacing: number;

  constructor(
    private readonly family: Family<Wave>,
    reference: FastProblem<Wave>,
    private readonly count: number,
    private readonly slow: SlowFunctions,
    private readonly span: number,
  ) {
    this.system = reference.discretise(count, LEVEL);
    this.warnings = this.system.warnings;
    const { values, vectors } = this.system.pairs(0, count + 1);
    if (values.length < count) {
      throw new KantorError(
        `the reference problem has too few unknowns for ${count} channels; refine its mesh`,
      );
    }
    const rows = Array.from({ length: count }, (_, i) => rowOf(vectors, i));
    const signs = rows.map((row) => this.system.signOf(row));
    this.vectors = fromRows(rows.map((row, i) => row.map((entry) => signs[i] * entry)));
    this.spacing = ((values[count] ?? values[count - 1]) - values[0]) / count;
  }

  sample(r: number): Sample {
    const { vectors, spacing, count } = this;
    const system = this.system.systemOf(this.family.around(r).problemAt(r), count);
    const matrix = symmetricPart(rowProducts(vectors, system.multiply(vectors)));
    const levels = symmetricEigen(matrix, { vectors: false }).values;
    return {
      values: matrix.data,
      errors: new Float64Array(count ** 2).fill(ROUNDINGS * Number.EPSILON * matrix.maxAbs()),
      scales: new Float64Array(count ** 2).fill(energyScale(this.slow, levels[0], spacing, r, this.span)),
      lowest: this.slow.curve(levels[0], r),
      omitted: this.slow.curve(levels[count - 1] + spacing, r),
    };
  }

  sampleTail<Fit>(accept: (sample: (r: number) => Sample) => Fit | undefined): Fit | undefined {
    return accept((r) => this.sample(r));
  }

  requireSmooth(): void {
    // Fixed functions cannot cross.
  }

  /** V = curve(⟨i|h|j⟩), as a function of a matrix. */
  matrices(values: Float64Array, r: number): SlowMatrices {
    const matrix = new RealMatrix(this.count, this.count, values);
    const size = matrix.maxAbs() || 1;
    if (!Number.isFinite(size)) return { potential: matrix };
    const curve = (energy: number): number => this.slow.curve(energy, r);
    const [offset, half, whole] = [0, size / 2, size].map(curve);
    // Nearly every curve is a factor and a shift, which keep the zeros of the matrix exact.
    if (Math.abs(whole - 2 * half + offset) <= 8 * Number.EPSILON * (Math.abs(whole) + Math.abs(offset))) {
      return {
        potential: matrix.scale((whole - offset) / size).add(RealMatrix.identity(this.count).scale(offset)),
      };
    }
    const { values: levels, vectors } = symmetricEigen(matrix);
    return {
      potential: symmetricPart(rowProducts(vectors.mul(RealMatrix.diagonal(levels.map(curve))), vectors)),
    };
  }

  matrixErrors(values: Float64Array, errors: Float64Array, r: number): SlowMatrices {
    return {
      potential: new RealMatrix(this.count, this.count, errors).scale(curveSlope(this.slow, values[0], r)),
    };
  }

  functionsAt(): Wave[] {
    return Array.from({ length: this.count }, (_, i) => this.system.functionOf(rowOf(this.vectors, i)));
  }
}
