import { KantorError } from "../../core/errors.js";
import { SymmetricBand } from "../../linalg/banded/symmetric-band.js";
import type { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import type { Assembler } from "./assembler.js";
import { type LineEquation, outward, type Side } from "./equation.js";
import { isComplex, type Samples } from "./samples.js";
import { type LineSpace, REMOVED } from "./space.js";

/** A term uᵀ M y at one node, from a Robin end, a delta interaction, or the stretch cut off at a singular end. */
export interface PointTerm {
  readonly node: number;
  readonly matrix: ComplexMatrix;
  /** A like term of the mass matrix. */
  readonly mass?: number;
}

/** Mesh points that are computed differ from those that are typed by rounding. */
const SAME_POINT = 1e-12;

/**
 * The weak form of the line equation as the pencil A - E (B ⊗ I):
 *
 *     A(u, y) = ∫ p u'ᵀy' + w uᵀV y + p (uᵀQ y' - u'ᵀQ y) + point terms,    B(u, y) = ∫ w u y
 */
export class LineSystem {
  readonly matrix: SymmetricBand;
  readonly mass: SymmetricBand;

  constructor(
    readonly assembler: Assembler,
    readonly samples: Samples,
    readonly pointTerms: readonly PointTerm[],
  ) {
    const { space } = assembler;
    if (samples.weight.every((weight) => weight === 0)) {
      throw new KantorError("weight is 0 everywhere, but it must be positive");
    }
    const hasComplexTerm = pointTerms.some(({ matrix }) => matrix.im.some((entry) => entry !== 0));
    this.matrix = new SymmetricBand(space.profile, isComplex(samples) || hasComplexTerm);
    this.mass = new SymmetricBand(space.scalarProfile);
    assembler.addScalar(this.mass, "mass", samples.weight);
    assembler.addScalar(this.matrix.real(), "stiffness", samples.stiffness);
    assembler.addMatrix(this.matrix, "mass", samples.weight, samples.potential);
    if (samples.coupling) assembler.addMatrix(this.matrix, "coupling", samples.stiffness, samples.coupling);
    for (const term of pointTerms) {
      addPointTerm(this.matrix, space, term);
      const number = space.functionAt(term.node);
      if (term.mass && number !== REMOVED) this.mass.add(number, number, term.mass);
    }
  }

  get space(): LineSpace {
    return this.assembler.space;
  }
}

/** Adds the matrix of a point term to a matrix of all unknowns. */
export function addPointTerm(target: SymmetricBand, space: LineSpace, { node, matrix }: PointTerm): void {
  const number = space.functionAt(node);
  if (number === REMOVED) return;
  const { channels } = space;
  for (let i = 0; i < channels; i++) {
    for (let j = 0; j <= i; j++) {
      const { re, im } = matrix.get(i, j);
      target.add(number * channels + i, number * channels + j, re, im);
    }
  }
}

/** The term of p(y' - Qy) = G y. Integrating by parts leaves +G at the left end and -G at the right. */
export function robinTerm(space: LineSpace, side: Side, robin: ComplexMatrix): PointTerm {
  return { node: side * space.cellCount, matrix: robin.scale(-outward(side)) };
}

/** The terms w(a) · strength of the delta interactions, each of which must lie on a node. */
export function deltaTerms({ deltas, coefficients }: LineEquation, space: LineSpace): PointTerm[] {
  const { nodes } = space.mesh;
  return deltas.map(({ at, strength }) => {
    const cell = space.cellAt(at);
    const node = at - nodes[cell] < nodes[cell + 1] - at ? cell : cell + 1;
    if (Math.abs(nodes[node] - at) > SAME_POINT * (Math.abs(at) + space.lengthOf(cell))) {
      throw new KantorError(
        `deltas has one at x = ${at}, which is not a point of the mesh; add it to the mesh`,
      );
    }
    return { node, matrix: strength.scale(coefficients.probe([at]).weight[0]) };
  });
}
