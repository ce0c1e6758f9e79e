/** Joins the solutions inside a mesh to the waves outside it. */
import type { CondensedSystem } from "../../../fem/line/condensed.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import type { Columns, Exterior, Waves } from "../exterior/exterior.js";
import { type Interior, solveInterior } from "./interior.js";

/** The scattering solutions of one discretisation at one energy. Open channels are counted from the left end. */
export interface Match {
  readonly energy: number;
  readonly exteriors: readonly Exterior[];
  readonly waves: readonly Waves[];
  readonly interior: Interior;
  /** The number of open channels at each exterior. */
  readonly openCounts: number[];
  /** For a unit wave coming in by each open channel (column): the amplitudes of the outgoing and decaying waves, end by end. */
  readonly amplitudes: ComplexMatrix;
  /** The rows of those that are open. */
  readonly outgoing: ComplexMatrix;
}

/** The same with the complex solutions themselves, one for each open channel; none unless they were asked for. */
export interface SolvedMatch {
  readonly match: Match;
  readonly vectors: Float64Array[];
}

/** How to solve at one energy. */
export interface MatchOptions {
  readonly withVectors: boolean;
  readonly condensed?: CondensedSystem;
}

/** irregular + i · sign · regular, in the first `count` columns. */
function travelling({ regular, irregular }: Waves, sign: number, count: number): Columns {
  const part = (name: keyof Columns): ComplexMatrix => {
    const { rows, columns, re, im } = regular[name];
    const sum = irregular[name].block(0, 0, rows, count);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        sum.re[i * count + j] -= sign * im[i * columns + j];
        sum.im[i * count + j] += sign * re[i * columns + j];
      }
    }
    return sum;
  };
  return { values: part("values"), fluxes: part("fluxes") };
}

/** The matrix with these blocks along its diagonal. */
function blockDiagonal(blocks: readonly ComplexMatrix[]): ComplexMatrix {
  if (blocks.length === 1) return blocks[0];
  const [first, second] = blocks;
  const whole = new ComplexMatrix(first.rows + second.rows, first.columns + second.columns);
  blocks.forEach(({ rows, columns, re, im }, index) => {
    const corner = index * (first.rows * whole.columns + first.columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        whole.re[corner + i * whole.columns + j] = re[i * columns + j];
        whole.im[corner + i * whole.columns + j] = im[i * columns + j];
      }
    }
  });
  return whole;
}

/**
 * Solves for the weights c of the interior solutions and the amplitudes a of the waves X, which join the given waves G.
 * The weight of a solution is its load, γ · value + outward flux. With the loads M and N of those waves,
 *
 *     c = M a + N,    U c = X a + G
 */
function join(
  { values, impedances }: Interior,
  exteriors: readonly Exterior[],
  unknown: readonly Columns[],
  given: readonly Columns[],
): { weights: ComplexMatrix; amplitudes: ComplexMatrix } {
  const [sought, known] = [unknown, given].map((ends) => {
    const loads = blockDiagonal(
      ends.map((waves, end) => {
        const weighted = waves.values.scale(impedances[end]);
        return outward(exteriors[end].side) > 0 ? weighted.add(waves.fluxes) : weighted.sub(waves.fluxes);
      }),
    );
    return { loads, mismatch: values.mul(loads).sub(blockDiagonal(ends.map((waves) => waves.values))) };
  });
  const amplitudes = sought.mismatch.solve(known.mismatch.scale(-1));
  return { weights: sought.loads.mul(amplitudes).add(known.loads), amplitudes };
}

export function matchAt(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  energy: number,
  { withVectors, condensed }: MatchOptions,
): SolvedMatch {
  const waves = exteriors.map((exterior) => exterior.waves(energy));
  const sides = exteriors.map(({ side }) => side);
  return withWorkspace(() => {
    const solved = solveInterior(discretisation, sides, energy, condensed);
    const { weights, ...match } = matchWaves(solved.interior, exteriors, waves);
    return {
      match: { ...match, energy },
      vectors: withVectors && weights.columns > 0 ? solved.combine(weights) : [],
    };
  });
}

function matchWaves(
  interior: Interior,
  exteriors: readonly Exterior[],
  waves: readonly Waves[],
): Omit<Match, "energy"> & { weights: ComplexMatrix } {
  const channels = interior.values.rows / exteriors.length;
  const openCounts = waves.map(({ regular }) => regular.values.columns);
  const openRows = openCounts.flatMap((count, end) =>
    Array.from({ length: count }, (_, j) => end * channels + j),
  );
  const common = { exteriors, waves, interior, openCounts };
  if (openRows.length === 0) {
    const none = new ComplexMatrix(interior.values.rows, 0);
    return { ...common, amplitudes: none, outgoing: new ComplexMatrix(0, 0), weights: none };
  }

  const { weights, amplitudes } = join(
    interior,
    exteriors,
    waves.map((end) => travelling(end, 1, channels)),
    waves.map((end, i) => travelling(end, -1, openCounts[i])),
  );
  const outgoing = ComplexMatrix.fromFunction(openRows.length, openRows.length, (i, j) =>
    amplitudes.get(openRows[i], j),
  );
  return { ...common, amplitudes, outgoing, weights };
}

/** S. With one open end, (1 + iK)(1 - iK)⁻¹ is minus the reflection matrix, since sin kr = (e^(ikr) - e^(-ikr))/2i. */
export function scatteringMatrix({ exteriors, outgoing }: Match): ComplexMatrix {
  return exteriors.length === 1 ? outgoing.scale(-1) : outgoing;
}

/** With one open end: the solutions regular + irregular · K, as weights of the interior solutions, and K. */
export function standingWaves({ interior, exteriors, waves: [waves], openCounts: [open] }: Match): {
  weights: ComplexMatrix;
  reaction: ComplexMatrix;
} {
  if (open === 0) {
    return { weights: new ComplexMatrix(interior.values.rows, 0), reaction: new ComplexMatrix(0, 0) };
  }
  const { weights, amplitudes } = join(interior, exteriors, [waves.irregular], [waves.regular]);
  return { weights, reaction: amplitudes.block(0, 0, open, open) };
}

/** Those solutions themselves, for real coefficients. */
export function standingVectors(discretisation: Discretisation, match: Match): Float64Array[] {
  return withWorkspace(() => {
    const solved = solveInterior(discretisation, [match.exteriors[0].side], match.energy);
    const { weights } = standingWaves({ ...match, interior: solved.interior });
    return solved.combine(weights).map((vector) => vector.subarray(0, vector.length / 2));
  });
}

/** Wr(irregular, regular) = irregularᵀ · flux(regular) - flux(irregular)ᵀ · regular over the open channels: 1 for exact waves. */
export function wronskian({ regular, irregular }: Waves, { side }: Exterior): ComplexMatrix {
  const open = regular.values.columns;
  const product = irregular.values
    .transpose()
    .mul(regular.fluxes)
    .sub(irregular.fluxes.transpose().mul(regular.values));
  return product.block(0, 0, open, open).scale(outward(side));
}

/**
 * The phase shift of one real channel, with the right multiple of π: the solution is M sin(θ + δ), and θ + δ has passed
 * π once for each node, which inertia counts. It is continuous in the energy, and obeys Levinson's theorem.
 */
export function absolutePhaseShift(
  { interior, waves: [waves], exteriors: [{ side }] }: Match,
  principalValue: number,
): number {
  if (waves.phase === undefined) return principalValue;
  const [sine, cosine, sineFlux, cosineFlux, value, flux] = [
    waves.regular.values,
    waves.irregular.values,
    waves.regular.fluxes,
    waves.irregular.fluxes,
    interior.values,
    interior.fluxes,
  ].map((matrix) => matrix.get(0, 0).re);
  const nodes = interior.negativeCount - (value < 0 ? 1 : 0);
  const cotangent =
    outward(side) * ((flux / value) * (sine ** 2 + cosine ** 2) - sine * sineFlux - cosine * cosineFlux);
  const total = nodes * Math.PI + Math.atan2(1, cotangent);
  return principalValue + Math.PI * Math.round((total - waves.phase - principalValue) / Math.PI);
}
