/** The derivatives of the eigenpairs of one discretisation, and the matrices Q and H. */
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { fromRows, rowOf, rowProducts, symmetricPart } from "../../linalg/dense/rows.js";
import { ACCEPTABLE_GROWTH, type ShiftedFactor, type SymmetricPencil } from "../../linalg/pencil/pencil.js";
import { axpy, dot, gemv } from "../../linalg/simd/blas.js";
import { resident, scratch, withWorkspace, zeros } from "../../linalg/workspace.js";
import type { Eigenpairs, FastSystem, Neighbourhood } from "./fast-problem.js";

/** What the slow equation needs of the fast states, or the errors of those numbers. */
export interface Couplings {
  readonly energies: readonly number[];
  readonly derivatives: readonly number[];
  readonly Q: RealMatrix;
  readonly H: RealMatrix;
}

/** Some states of one discretisation. Their signs are arbitrary. */
export interface DiscretePoint<Wave = unknown> extends Couplings {
  readonly system: FastSystem<Wave>;
  readonly vectors: RealMatrix;
  /** The derivatives of the vectors in the parameter. */
  slopes(): RealMatrix;
  /** H - QᵀQ: the part of H that comes from all other states. */
  readonly remainder: RealMatrix;
  /** The distance from each level to the nearest other, and the level above the last; Infinity if there is none. */
  readonly gaps: readonly number[];
  readonly nextEnergy: number;
  /** The errors that no finer discretisation would remove. */
  readonly floors: Couplings;
}

/** Levels are equal if they differ by fewer than this many roundings, which leaves their vectors two digits. */
const DEGENERATE = 100;

/** The shift stands this part of a gap off the level, so that each step of refinement gains seven digits. */
const SHIFT_OFFSET = 1e-7;

/** Refinement ends when the next correction would be this small a part of the solution. */
const SETTLED = 1e-13;
const MOST_REFINEMENTS = 12;
const MOST_MOVES = 3;

/** Thrown where two levels coincide. */
export class DegeneracyError extends KantorError {
  constructor(lower: number, parameter: number, energy: number) {
    super(
      `states ${lower} and ${lower + 1} are degenerate at r = ${brief(parameter, 9)} (energy ${brief(energy)}), so their ` +
        "derivatives, Q and H are not defined. If a symmetry lets them meet, solve each symmetry class by itself, as on " +
        "half the domain with a Dirichlet or a Neumann end; if a huge term in r alone rounds their gap away, " +
        "move it to curve; otherwise avoid this r, or ask for fewer states",
    );
  }
}

/**
 * Differentiating (A - ε B) ψ = 0 gives ε' = ψᵀA'ψ and the singular system
 *
 *     (A - ε_j B) ψ_j' = -(A' - ε_j' B) ψ_j,    ψ_jᵀ B ψ_j' = 0.
 *
 * Along each computed state its solution is ψ_lᵀA'ψ_j/(ε_j - ε_l), which stays accurate at a narrow avoided crossing.
 * In the rest of the space the system is regular, and is solved as it stands. `states` ascend.
 */
export function solveDiscrete<Wave>(
  system: FastSystem<Wave>,
  around: Neighbourhood,
  states: readonly number[],
): DiscretePoint<Wave> {
  const lowest = Math.max(0, states[0] - 1);
  const highest = states[states.length - 1];
  const known = system.pairs(lowest, highest + 2 - lowest);
  const { values, roundings } = known;
  const kept = states.map((state) => state - known.first);
  if (highest - known.first >= values.length) {
    throw new KantorError(
      `the discretisation of the fast problem has too few unknowns for ${highest + 1} states; refine it, or ask for fewer`,
    );
  }
  const gaps = kept.map((j) => gapAt(known, j, around.parameter));

  const vectors = fromRows(kept.map((j) => rowOf(known.vectors, j)));
  const slope = system.slope(around, vectors);
  const loads = slope.multiply(vectors);
  const elements = rowProducts(loads, known.vectors);
  const along = RealMatrix.fromFunction(kept.length, values.length, (i, l) =>
    l === kept[i] ? 0 : elements.data[i * values.length + l] / (values[kept[i]] - values[l]),
  );
  const Q = symmetricPart(
    RealMatrix.fromFunction(kept.length, kept.length, (i, j) => along.get(i, kept[j])),
    -1,
  );
  const outside = along.clone();
  for (let i = 0; i < kept.length; i++) for (const l of kept) outside.set(i, l, 0);
  const rest = values.length < vectors.columns ? solveRest(system, known, kept, loads) : undefined;
  const fromKnown = rowProducts(outside, outside);
  const remainder = symmetricPart(
    rest ? fromKnown.add(rowProducts(rest, system.multiplyMass(rest))) : fromKnown,
  );
  const H = symmetricPart(remainder.add(rowProducts(Q, Q)));

  const point = {
    energies: kept.map((j) => values[j]),
    derivatives: kept.map((j, i) => elements.get(i, j)),
    Q,
    H,
  };
  const slopeErrors = kept.map((_, i) => slope.error(rowOf(vectors, i)));
  return {
    ...point,
    system,
    vectors,
    slopes: lazy(() => (rest ? along.mul(known.vectors).add(rest) : along.mul(known.vectors))),
    remainder,
    gaps,
    nextEnergy: values[highest - known.first + 1] ?? Infinity,
    floors: floorsOf(
      point,
      gaps,
      kept.map((j) => roundings[j]),
      slopeErrors,
    ),
  };
}

function gapAt({ first, values, roundings }: Eigenpairs, j: number, parameter: number): number {
  const gaps = [j - 1, j].map((lower) => {
    if (lower < 0 || lower + 1 >= values.length) return Infinity;
    const gap = values[lower + 1] - values[lower];
    if (gap > DEGENERATE * (roundings[lower] + roundings[lower + 1])) return gap;
    throw new DegeneracyError(first + lower, parameter, values[lower]);
  });
  return Math.min(...gaps);
}

/** Rounding turns a vector by rounding/gap, and an error δ in A' changes its derivative by δ/gap. */
function floorsOf(
  { derivatives, H }: Couplings,
  gaps: readonly number[],
  roundings: readonly number[],
  slopeErrors: readonly number[],
): Couplings {
  const count = gaps.length;
  const speeds = gaps.map((_, i) => Math.sqrt(H.get(i, i)));
  const turns = gaps.map((gap, i) => 4 * (roundings[i] / gap + 4 * Number.EPSILON));
  const drifts = gaps.map(
    (gap, i) => turns[i] * (speeds[i] + Math.abs(derivatives[i]) / gap) + slopeErrors[i] / gap,
  );
  return {
    energies: roundings.map((rounding) => 8 * rounding),
    derivatives: derivatives.map(
      (value, i) => slopeErrors[i] + turns[i] * Math.abs(value) + 8 * roundings[i] * speeds[i],
    ),
    Q: RealMatrix.fromFunction(count, count, (i, j) => (i === j ? 0 : drifts[i] + drifts[j])),
    H: RealMatrix.fromFunction(count, count, (i, j) => drifts[i] * speeds[j] + drifts[j] * speeds[i]),
  };
}

/** The parts of the derivatives that are orthogonal to all known states, by refinement with a factor next to each level. */
function solveRest(
  system: FastSystem,
  known: Eigenpairs,
  kept: readonly number[],
  loads: RealMatrix,
): RealMatrix {
  const { values } = known;
  const { rows, columns } = known.vectors;
  return withWorkspace(() => {
    const pencil = system.pencil?.() as SymmetricPencil;
    const vectors = resident(known.vectors.data);
    const weighted = resident(system.multiplyMass(known.vectors).data);
    const overlaps = scratch(rows);
    const takeOut = (x: Float64Array, tests: Float64Array, parts: Float64Array): void => {
      gemv({ rows, columns, a: tests, x, y: overlaps });
      gemv({ rows, columns, a: parts, x: overlaps, y: x, transpose: true, alpha: -1, beta: 1 });
    };

    const solveOne = (j: number, load: Float64Array): Float64Array => {
      const factor = factorBeside(pencil, known, j);
      const solution = zeros(columns);
      const correction = zeros(columns);
      let last = Infinity;
      for (let step = 0; step < MOST_REFINEMENTS; step++) {
        if (step > 0) {
          pencil.multiplyMass(solution, correction);
          const image = system.multiply(new RealMatrix(1, columns, solution)).data;
          for (let i = 0; i < columns; i++) correction[i] = values[j] * correction[i] - image[i];
        }
        axpy(-1, load, correction);
        takeOut(correction, vectors, weighted);
        factor.solve(correction);
        takeOut(correction, weighted, vectors);
        axpy(1, correction, solution);
        const size = Math.sqrt(dot(correction, correction));
        const next = step > 0 ? size * (size / last) : size;
        if (next <= SETTLED * Math.sqrt(dot(solution, solution)) || size > last / 2) break;
        last = size;
      }
      return solution;
    };
    const rest = new RealMatrix(kept.length, columns);
    kept.forEach((j, i) => withWorkspace(() => rowOf(rest, i).set(solveOne(j, rowOf(loads, i)))));
    return rest;
  });
}

/** A factor whose shift is far nearer to level j than to the unknown levels, which lie beyond the outermost known ones. */
function factorBeside(pencil: SymmetricPencil, { first, values }: Eigenpairs, j: number): ShiftedFactor {
  const above = values[values.length - 1] - values[j];
  const room = Math.min(above || values[j] - values[0], first > 0 ? values[j] - values[0] : Infinity);
  let factor = pencil.factor(values[j] - SHIFT_OFFSET * room);
  for (let move = 1; move <= MOST_MOVES && !(factor.growth <= ACCEPTABLE_GROWTH ** 2); move++) {
    factor = pencil.factor(values[j] - SHIFT_OFFSET * room * 70 ** move);
  }
  return factor;
}
