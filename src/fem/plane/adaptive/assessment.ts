/** From the errors of cells to the next mesh. */
import { CORNER_DEGREE, GradedMesh, type Grading, GREATEST_DEGREE, LEAST_DEGREE } from "./graded-mesh.js";
import { tailError, type Tails } from "./indicators.js";

/** Up to this ratio of the last two degrees to the two before, a higher degree pays better than smaller cells. */
const SMOOTH_DECAY = 0.06;

/** The same where there is cause for doubt: beside a mildly singular corner, or in a cell that was rough before. */
const SURELY_SMOOTH_DECAY = 0.01;

/** Predictions hold for only so many degrees, layers and orders of magnitude at a time. */
const MOST_ADDED_DEGREES = 5;
const MOST_LAYERS = 30;
const MOST_REDUCTION = 1e-8;

/** The mesh is made for this part of what is allowed, so that one more solution is usually the last. */
const AIM = 0.3;

/** If no more cells than this stay rough however they are cut, they are taken to surround singular points. */
const FEW_ROUGH_CELLS = 48;
const MOST_GUESSED_LAYERS = 5;

/** The errors of solutions on one mesh, cell by cell, in units of what each is allowed. */
export class Assessment {
  private readonly worst: Float64Array;
  private readonly last: Float64Array;
  private readonly before: Float64Array;
  /** The least exponent among the corners of each cell. */
  private readonly exponents: number[];
  /** Whether a cell's worst error comes from its quadrature. */
  private readonly isRagged: boolean[] = [];
  private suspects: readonly number[] = [];

  constructor(
    private readonly graded: GradedMesh,
    /** The exponents of the singular corners, by node. */
    private readonly corners: ReadonlyMap<number, number>,
  ) {
    [this.worst, this.last, this.before] = [0, 1, 2].map(() => new Float64Array(graded.states.length));
    this.exponents = graded.mesh.cells.map((nodes) =>
      Math.min(...nodes.map((node) => corners.get(node) ?? Infinity)),
    );
  }

  /** Takes in one solution, with the error of each cell's quadrature, and returns its whole error. */
  add(tails: Tails, quadrature: (cell: number) => number, allowed: number): number {
    let total = 0;
    this.graded.states.forEach(({ degree }, cell) => {
      const ofTail = tailError(tails, cell, degree, this.exponents[cell]);
      const ofQuadrature = quadrature(cell);
      const error = ofTail + ofQuadrature;
      total += error;
      this.last[cell] += tails.last[cell] / allowed;
      this.before[cell] += tails.before[cell] / allowed;
      if (!(error / allowed > this.worst[cell])) return;
      this.worst[cell] = error / allowed;
      this.isRagged[cell] = ofQuadrature > ofTail;
    });
    return total;
  }

  /** Names cells that are to be cut whatever their errors. */
  suspect(cells: readonly number[]): void {
    this.suspects = cells;
  }

  /** The mesh on which the errors, which are `excess` times what is allowed, should be allowed. */
  refined(excess: number): GradedMesh {
    const { mesh, states } = this.graded;
    const threshold = excess > 1 ? this.threshold(Math.max(AIM / excess, MOST_REDUCTION)) : Infinity;
    const gradings = new Map<number, Grading>();
    const grade = (node: number, exponent: number, need: number, most: number): void => {
      const levels = Math.min(most, Math.ceil(Math.log(need) / (exponent * Math.log(4))));
      gradings.set(node, { node, exponent, levels: Math.max(levels, gradings.get(node)?.levels ?? 1) });
    };
    const toSplit = [...this.suspects];
    const stubborn: number[] = [];

    const next = states.map((state, cell) => {
      const need = this.worst[cell] / threshold;
      const { degree, roughness } = state;
      // Cells beside a rough line were cut with it, and most have far more degrees than their size needs.
      const isLavish = roughness >= 2 && degree > LEAST_DEGREE && this.before[cell] < threshold;
      if (!(need > 1)) return isLavish ? { degree: degree - 1, roughness } : state;
      const decay = this.isRagged[cell] ? 1 : this.last[cell] / this.before[cell];
      const singular = mesh.cells[cell].flatMap((node) => {
        const exponent = this.corners.get(node) ?? Infinity;
        return exponent < 1 || (exponent < 3 && decay > SURELY_SMOOTH_DECAY) ? [{ node, exponent }] : [];
      });
      for (const { node, exponent } of singular) {
        grade(node, exponent, need * (degree / CORNER_DEGREE) ** (4 * exponent), MOST_LAYERS);
      }
      if (singular.length > 0) return state;

      if (decay <= (roughness >= 2 ? SURELY_SMOOTH_DECAY : SMOOTH_DECAY)) {
        const added = Math.min(
          MOST_ADDED_DEGREES,
          Math.max(1, Math.ceil((-2 * Math.log(need)) / Math.log(decay))),
        );
        if (degree + added <= GREATEST_DEGREE) return { degree: degree + added, roughness: 0 };
        toSplit.push(cell);
        return { degree: Math.min(degree, GREATEST_DEGREE - MOST_ADDED_DEGREES), roughness: 0 };
      }
      toSplit.push(cell);
      if (roughness >= 2) stubborn.push(cell);
      const isWasted = roughness >= 1 && degree > CORNER_DEGREE;
      return { degree: isWasted ? Math.max(LEAST_DEGREE, degree - 1) : degree, roughness: roughness + 1 };
    });

    // A singular point that refinement closes in on is the oldest node of the cells around it.
    for (const cell of stubborn.length <= FEW_ROUGH_CELLS ? stubborn : []) {
      grade(mesh.cells[cell][0], 1, this.worst[cell] / threshold, MOST_GUESSED_LAYERS);
    }
    return new GradedMesh(mesh, next).split(toSplit).graded([...gradings.values()]);
  }

  /** The τ for which Σ min(error, τ) is the given part of Σ error. */
  private threshold(part: number): number {
    const sorted = this.worst.toSorted();
    let budget = part * sorted.reduce((sum, error) => sum + error, 0);
    let index = 0;
    while (index < sorted.length - 1 && sorted[index] * (sorted.length - index) < budget) {
      budget -= sorted[index++];
    }
    return budget / (sorted.length - index);
  }
}
