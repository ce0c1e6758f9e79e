/** One discretisation on a line, in the form that the adiabatic method uses. */
import { KantorError } from "../../../core/errors.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { measureAll } from "../../../fem/line/measure.js";
import { type LineSpace, REMOVED } from "../../../fem/line/space.js";
import type { LineSystem } from "../../../fem/line/system.js";
import { bandPencil } from "../../../linalg/banded/band-pencil.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { rowOf } from "../../../linalg/dense/rows.js";
import type { SymmetricPencil } from "../../../linalg/pencil/pencil.js";
import type { SpectrumHints } from "../../../linalg/pencil/spectrum.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { range } from "../../../numerics/range.js";
import { hintsFor, landscapeOf } from "../../line/bound/spectrum-hints.js";
import type { LineModel } from "../../line/model.js";
import type { RealValue } from "../../line/options.js";
import { conventionalSign, realWaveFunction, type WaveFunction } from "../../line/wave-function.js";
import { type FastSystem, type Operator, rowByRow, sparsePairs } from "../fast-problem.js";
import { lineSlope } from "./line-slope.js";
import { systemOn } from "./other-problem.js";

function operator(matrix: SymmetricBand): Operator {
  return (vectors) =>
    withWorkspace(() => {
      const resident = matrix.inWorkspace();
      return rowByRow((x, y) => resident.multiply(x, y))(vectors);
    });
}

/** Where the samples suggest that the lowest states lie. */
export function hintsOf(system: LineSystem, count: number): SpectrumHints {
  return hintsFor(landscapeOf(system), { count }, Infinity);
}

/** The system of a model on a discretisation. */
export function lineSystem(
  model: LineModel,
  discretisation: Discretisation,
  hints: SpectrumHints,
  warnings: readonly string[],
): FastSystem<WaveFunction<RealValue>> {
  const { system } = discretisation;
  if (system.matrix.isComplex) {
    throw new KantorError("the fast problem must have real coefficients, but these are complex");
  }
  const pencil = (): SymmetricPencil => bandPencil(system.matrix, system.mass);
  return {
    warnings,
    space: system.space,
    multiply: operator(system.matrix),
    multiplyMass: operator(system.mass),
    pencil,
    pairs(first, count) {
      const pairs = sparsePairs(pencil, hints, first, count);
      // The Rayleigh quotients have less rounding than the eigensolver's values.
      const measures = measureAll(
        system,
        pairs.values.map((_, i) => rowOf(pairs.vectors, i)),
      );
      return { ...pairs, values: measures.map(({ energy, mass }) => energy / mass) };
    },
    slope(around, states) {
      const { matrix, error } = lineSlope(model, discretisation, around, states);
      return { multiply: operator(matrix), error };
    },
    systemOf(problem, count) {
      const other = systemOn(model, discretisation, problem);
      return lineSystem(model, { ...discretisation, system: other }, hintsOf(other, count), []);
    },
    overlaps: (mine, space, theirs) => overlapsOf(system, mine, space as LineSpace, theirs),
    signOf: (vector) => conventionalSign(discretisation, vector),
    functionOf: (vector) => realWaveFunction({ discretisation, domain: model.equation.domain, vector }),
  };
}

/** Integrates by the system's own rule. The other functions are zero beyond their mesh. */
function overlapsOf(
  { assembler, samples }: LineSystem,
  mine: RealMatrix,
  space: LineSpace,
  theirs: RealMatrix,
): number[] {
  const { channels, mesh } = space;
  const { points, weights, starts } = assembler.rules;
  const vectors = range(mine.rows).map((state) => rowOf(mine, state));
  const overlaps = vectors.map(() => 0);
  assembler.eachCellOf(vectors, (own, { values }) => {
    for (let point = starts[own]; point < starts[own + 1]; point++) {
      const x = points[point];
      if (x < mesh.nodes[0] || x > mesh.nodes[space.cellCount]) continue;
      const cell = space.cellAt(x);
      const shapes = space.shapesAt(cell, x).values;
      const numbers = space.functionsOf(cell);
      for (let local = 0; local < numbers.length; local++) {
        if (numbers[local] === REMOVED) continue;
        const factor = weights[point] * samples.weight[point] * shapes[local];
        let next = (point - starts[own]) * overlaps.length * channels;
        for (let state = 0; state < overlaps.length; state++) {
          const start = state * theirs.columns + numbers[local] * channels;
          for (let i = 0; i < channels; i++) {
            overlaps[state] += factor * values[next++] * theirs.data[start + i];
          }
        }
      }
    }
  });
  return overlaps;
}
