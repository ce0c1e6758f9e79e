import type { LineSpace } from "../space.js";
import type { Cell } from "./cells.js";

/** A computed solution, for judging the mesh. */
export interface Candidate {
  /** Real or complex, scaled so that its error in the energy form is the error of the answer. */
  readonly vector: Float64Array;
  readonly energy: number;
  /** The error that is wanted. */
  readonly goal: number;
}

/** What the highest coefficients of one solution say about one cell. */
export interface Tail {
  /** An upper estimate of the error that the cell causes. */
  readonly error: number;
  /** The factor by which two more degrees would reduce it. */
  readonly rate: number;
  /** The end towards which the solution is rough: -1 for the left, 1 for the right, 0 for neither. */
  readonly lean: number;
}

/** Slower decay than this is algebraic, and the sum of the tail is then at most about twenty times its last terms. */
const SLOWEST_RATE = 0.9;
const MOST_ADDED_DEGREES = 8;
const GRADED_SPLIT = 0.2;

/** A degree is raised for an error this many times smaller than is needed, since a miss costs a whole solution. */
const OVERSHOOT = 16;

/**
 * In one dimension the interior functions are all but orthogonal in energy, so dropping the highest two would raise the
 * energy by Σ c_k² A_kk. That is the error of a degree two lower, and so bounds the error of the solution itself.
 */
export function tailOf(
  space: LineSpace,
  scales: (unknown: number) => number,
  vector: Float64Array,
  cell: number,
): Tail {
  const numbers = space.functionsOf(cell);
  const highest = numbers.length - 2;
  const energies = [0, 0, 0, 0];
  let alternation = 0;
  for (let plane = 0; plane < vector.length; plane += space.size) {
    for (let channel = 0; channel < space.channels; channel++) {
      let previous = 0;
      for (let k = 0; k < energies.length; k++) {
        const unknown = numbers[highest - k] * space.channels + channel;
        const coefficient = vector[plane + unknown];
        energies[k] += scales(unknown) * coefficient * coefficient;
        if (k > 0) alternation += scales(unknown) * previous * coefficient;
        previous = coefficient;
      }
    }
  }
  const tail = energies[0] + energies[1];
  const before = energies[2] + energies[3];
  const rate = tail < SLOWEST_RATE * before ? tail / before : SLOWEST_RATE;
  // Legendre coefficients alternate in sign for a singularity at the left end, and keep their sign for one at the right.
  const coherent =
    Math.sqrt(energies[0] * energies[1]) +
    Math.sqrt(energies[1] * energies[2]) +
    Math.sqrt(energies[2] * energies[3]);
  const lean = Math.abs(alternation) > 0.9 * coherent ? Math.sign(alternation) : 0;
  return { error: tail * Math.max(1, (2 * rate) / (1 - rate)), rate, lean };
}

/** A cell divided in two, nearer to the end at which the solution is rough. */
export function splitCell(cell: Cell, lean: number): Cell[] {
  const { left, right, degree } = cell;
  if (right - left < 1e-12 * Math.max(Math.abs(left), Math.abs(right))) return [cell];
  const node = left + (right - left) * (0.5 + lean * (0.5 - GRADED_SPLIT));
  // One half often holds all the trouble, so a lower degree would cost a further round.
  return [
    { left, right: node, degree },
    { left: node, right, degree },
  ];
}

/** A cell whose error is smaller by the factor `excess`: by a higher degree if that will do, else by splitting it. */
export function refineCell(cell: Cell, { rate, lean }: Tail, excess: number, greatest: number): Cell[] {
  const added = Math.ceil((2 * Math.log(OVERSHOOT * excess)) / -Math.log(rate));
  if (added <= MOST_ADDED_DEGREES && cell.degree + added <= greatest) {
    return [{ ...cell, degree: cell.degree + added }];
  }
  // A low degree has not yet shown how fast the solution converges.
  const degree = Math.max(cell.degree, Math.min(cell.degree + 3, Math.floor(0.6 * greatest)));
  return splitCell({ ...cell, degree }, rate > 0.05 ? lean : 0);
}
