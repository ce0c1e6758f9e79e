import { KantorError } from "../../../core/errors.js";
import { outward, type Side } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { LongRange } from "../exterior/channel-wave.js";
import { channelsOf } from "../exterior/channels.js";
import type { Expansion } from "./expansion.js";

/** Consecutive channels with one threshold. */
export interface Group {
  readonly first: number;
  readonly size: number;
}

/** Far out p ∝ r^stiffnessPower, and w/p = ratio. */
export interface Metric {
  readonly stiffnessPower: number;
  readonly ratio: number;
}

/** Thresholds, and entries of a matrix, that differ by less than this part of the largest differ by rounding. */
const ROUNDING = 1e-12;

/**
 * The equation far out, for u = √p Ψᵀy in the outward coordinate r, with p ∝ r^a:
 *
 *     -u'' + W u + 2Q u' + Q' u = (w/p) E u,    W = (w/p) V + (a/2)(a/2 - 1)/r²
 *
 * The columns of Ψ make the constant term of V diagonal and, among equal thresholds, its 1/r term too.
 */
export class FarEquation {
  /** Ascending. */
  readonly thresholds: number[];
  readonly groups: Group[] = [];
  /** Ψ. */
  readonly vectors: RealMatrix;
  /** The terms of W + Q' and of Q; undefined where one vanishes. */
  readonly potential: (RealMatrix | undefined)[];
  readonly coupling: (RealMatrix | undefined)[];
  readonly longRange: LongRange[];
  /** Whether a 1/r term of Q joins equal thresholds, so that their channels keep turning with ln r. */
  readonly isTurning: boolean;
  readonly reference: "coulomb" | "elementary";

  constructor(
    readonly expansion: Expansion,
    readonly side: Side,
    readonly metric: Metric,
  ) {
    const { division, potential, coupling, l, reference } = expansion;
    const { ratio, stiffnessPower } = metric;
    const channels = potential[0].rows;
    const zero = new RealMatrix(channels, channels);
    const limit = eigenvectorsOf(potential[0]);
    this.thresholds = limit.values;
    for (let first = 0, j = 1; j <= channels; j++) {
      if (limit.values[j] - limit.values[first] <= ROUNDING * potential[0].maxAbs()) continue;
      this.groups.push({ first, size: j - first });
      this.thresholds.fill(limit.values[first], first, j);
      first = j;
    }
    const vectors = limit.vectors.mul(this.separating(inBasis(limit.vectors)(potential[division] ?? zero)));
    this.vectors = vectors;

    const rotated = inBasis(vectors);
    const couplings = coupling.map((term) => rotated(term).scale(outward(side)));
    const count = Math.max(potential.length, coupling.length + division, 2 * division + 1);
    const terms = Array.from({ length: count }, (_, m) =>
      rotated(potential[m] ?? zero)
        .scale(ratio)
        .add((couplings[m - division] ?? zero).scale(1 - m / division)),
    );
    const centrifugal = RealMatrix.identity(channels).scale((stiffnessPower / 2) * (stiffnessPower / 2 - 1));
    terms[2 * division] = terms[2 * division].add(centrifugal);
    [this.potential, this.coupling] = [terms, couplings].map((list) =>
      list.map((term) => (term.maxAbs() > 0 ? term : undefined)),
    );

    this.longRange = this.thresholds.map((_, j) => {
      const sizes = Array.from(vectors.column(j), Math.abs);
      const momentum = l?.[sizes.indexOf(Math.max(...sizes))];
      return {
        coulomb: terms[division].get(j, j),
        l: momentum === undefined ? 0 : momentum + (stiffnessPower === 0 ? 0 : stiffnessPower / 2 - 1),
      };
    });
    const leading = couplings[division] ?? zero;
    this.isTurning = this.groups.some(
      (group) => blockOf(leading, group).maxAbs() > ROUNDING * leading.maxAbs(),
    );
    if (this.isTurning && reference === "coulomb") {
      throw new KantorError(
        'reference is "coulomb", but the 1/|x| term of the coupling joins channels of equal threshold, which Coulomb waves cannot follow; leave reference out',
      );
    }
    this.reference = reference ?? (this.isTurning ? "elementary" : "coulomb");
  }

  /** The rotation within each group that makes this term diagonal there. A diagonal block keeps its order. */
  private separating(term: RealMatrix): RealMatrix {
    const rotation = RealMatrix.identity(term.rows);
    for (const group of this.groups) {
      const block = blockOf(term, group);
      const isMixed = block.data.some(
        (entry, at) => at % (group.size + 1) !== 0 && Math.abs(entry) > ROUNDING * term.maxAbs(),
      );
      if (!isMixed) continue;
      const { vectors } = eigenvectorsOf(block);
      for (let i = 0; i < group.size; i++) {
        for (let j = 0; j < group.size; j++) {
          rotation.set(group.first + i, group.first + j, vectors.get(i, j));
        }
      }
    }
    return rotation;
  }
}

/** The rows and columns of a group. */
export function blockOf(matrix: RealMatrix, { first, size }: Group): RealMatrix {
  return matrix.block(first, first, size, size);
}

/** M ↦ ΨᵀMΨ. */
function inBasis(vectors: RealMatrix): (matrix: RealMatrix) => RealMatrix {
  // A series is usually given in its own channels, and then Ψ is the unit matrix.
  const isUnit = vectors.data.every((entry, at) => entry === (at % (vectors.rows + 1) === 0 ? 1 : 0));
  return (matrix) => (isUnit ? matrix : vectors.transpose().mul(matrix).mul(vectors));
}

function eigenvectorsOf(matrix: RealMatrix): { values: number[]; vectors: RealMatrix } {
  const { thresholds, vectors } = channelsOf(ComplexMatrix.from(matrix), 0);
  return {
    values: thresholds.map(({ re }) => re),
    vectors: new RealMatrix(matrix.rows, matrix.rows, vectors.re),
  };
}
