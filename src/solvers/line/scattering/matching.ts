/** Joins the solutions inside a mesh to the waves outside it. */
import { Complex } from "../../../core/complex.js";
import { lazy } from "../../../core/lazy.js";
import type { CondensedSystem } from "../../../fem/line/condensed.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { Columns, Exterior, Waves } from "../exterior/exterior.js";
import { combine, type Interior, solveInterior } from "./interior.js";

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
  /** The complex solutions themselves. */
  readonly vectors: () => Float64Array[];
}

const I = new Complex(0, 1);

/** irregular + factor · regular, in the first `count` columns. */
function travelling({ regular, irregular }: Waves, factor: Complex, count: number): Columns {
  const part = (name: keyof Columns): ComplexMatrix =>
    ComplexMatrix.fromFunction(irregular[name].rows, count, (i, j) =>
      j < regular[name].columns
        ? irregular[name].get(i, j).add(regular[name].get(i, j).mul(factor))
        : irregular[name].get(i, j),
    );
  return { values: part("values"), fluxes: part("fluxes") };
}

/**
 * Solves for the weights c of the interior solutions and the amplitudes a, with one block of X for each end:
 *
 *     values:  Y c - X a = given,    fluxes:  F c - X_F a = given_F
 */
export function join(
  interior: Interior,
  unknown: readonly Columns[],
  given: readonly Columns[],
): { weights: ComplexMatrix; amplitudes: ComplexMatrix } {
  const size = interior.values.rows;
  const channels = size / unknown.length;
  const columns = given.reduce((sum, { values }) => sum + values.columns, 0);
  const matrix = new ComplexMatrix(2 * size, 2 * size);
  const rightSide = new ComplexMatrix(2 * size, columns);
  (["values", "fluxes"] as const).forEach((part, half) => {
    let firstColumn = 0;
    unknown.forEach((waves, end) => {
      const scale = half === 0 ? 1 : 1 / interior.impedances[end];
      for (let i = 0; i < channels; i++) {
        const row = half * size + end * channels + i;
        for (let j = 0; j < size; j++) {
          matrix.set(row, j, interior[part].get(end * channels + i, j).mul(scale));
        }
        for (let j = 0; j < channels; j++) {
          matrix.set(row, size + end * channels + j, waves[part].get(i, j).mul(-scale));
        }
        for (let j = 0; j < given[end][part].columns; j++) {
          rightSide.set(row, firstColumn + j, given[end][part].get(i, j).mul(scale));
        }
      }
      firstColumn += given[end].values.columns;
    });
  });
  const solution = matrix.solve(rightSide);
  return { weights: solution.block(0, 0, size, columns), amplitudes: solution.block(size, 0, size, columns) };
}

export function matchAt(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  energy: number,
  condensed?: CondensedSystem,
): Match {
  const { channels, size } = discretisation.system.space;
  const waves = exteriors.map((exterior) => exterior.waves(energy));
  const openCounts = waves.map(({ regular }) => regular.values.columns);
  const interior = solveInterior(
    discretisation,
    exteriors.map(({ side }) => side),
    energy,
    condensed,
  );
  const openRows = openCounts.flatMap((count, end) =>
    Array.from({ length: count }, (_, j) => end * channels + j),
  );
  const common = { energy, exteriors, waves, interior, openCounts };
  if (openRows.length === 0) {
    return {
      ...common,
      amplitudes: new ComplexMatrix(interior.values.rows, 0),
      outgoing: new ComplexMatrix(0, 0),
      vectors: () => [],
    };
  }

  const { weights, amplitudes } = join(
    interior,
    waves.map((end) => travelling(end, I, channels)),
    waves.map((end, i) => travelling(end, I.neg(), openCounts[i])),
  );
  const outgoing = ComplexMatrix.fromFunction(openRows.length, openRows.length, (i, j) =>
    amplitudes.get(openRows[i], j),
  );
  return { ...common, amplitudes, outgoing, vectors: lazy(() => combine(interior, size, weights)) };
}

/** S. With one open end, (1 + iK)(1 - iK)⁻¹ is minus the reflection matrix, since sin kr = (e^(ikr) - e^(-ikr))/2i. */
export function scatteringMatrix({ exteriors, outgoing }: Match): ComplexMatrix {
  return exteriors.length === 1 ? outgoing.scale(-1) : outgoing;
}

/** With one open end: the solutions regular + irregular · K, as weights of the interior solutions, and K. */
export function standingWaves({ interior, waves: [waves], openCounts: [open] }: Match): {
  weights: ComplexMatrix;
  reaction: ComplexMatrix;
} {
  if (open === 0) {
    return { weights: new ComplexMatrix(interior.values.rows, 0), reaction: new ComplexMatrix(0, 0) };
  }
  const { weights, amplitudes } = join(interior, [waves.irregular], [waves.regular]);
  return { weights, reaction: amplitudes.block(0, 0, open, open) };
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
