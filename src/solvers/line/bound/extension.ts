import { Coefficients } from "../../../fem/line/coefficients.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { finiteExteriors } from "../exterior/finite-end.js";
import { ReferenceExterior } from "../exterior/reference-exterior.js";
import type { LineModel } from "../model.js";

/**
 * The problem with each constant, Coulomb or centrifugal tail written out to infinity. Its bound states are then those
 * of an ordinary eigenproblem, however far into the tail they reach.
 */
export function withTailsWrittenOut(model: LineModel): LineModel {
  const exteriors = finiteExteriors(model).filter((exterior) => exterior instanceof ReferenceExterior);
  return exteriors.reduce(writeOut, model);
}

function writeOut(model: LineModel, exterior: ReferenceExterior): LineModel {
  const { side, position, asymptotics } = exterior;
  const { coefficients, domain, ends, breakpoints } = model.equation;
  const { sources, allChannels, channels } = coefficients;
  const joined =
    <Value>(inner: unknown, outer: (x: number) => Value) =>
    (x: number): Value => {
      if (outward(side) * (x - position) > 0) return outer(x);
      return typeof inner === "function" ? inner(x) : (inner as Value);
    };
  const padded = (matrix: ComplexMatrix): ComplexMatrix =>
    ComplexMatrix.fromFunction(allChannels, allChannels, (i, j) =>
      i < channels && j < channels ? matrix.get(i, j) : 0,
    );
  const zero = new ComplexMatrix(allChannels, allChannels);
  const isConstant =
    asymptotics.stiffnessPower === 0 &&
    asymptotics.longRange.every(({ coulomb, l }) => coulomb === 0 && l === 0);
  const constant = isConstant ? padded(exterior.potentialAt(position)) : undefined;
  const extended = {
    potential: joined(sources.potential ?? zero, (x) => constant ?? padded(exterior.potentialAt(x))),
    stiffness: joined(sources.stiffness ?? 1, (x) => exterior.stiffnessAt(x)),
    weight: joined(sources.weight ?? 1, (x) => exterior.stiffnessAt(x) * asymptotics.ratio),
    coupling: sources.coupling && joined(sources.coupling, () => zero),
  };
  return {
    ...model,
    beyond: model.beyond.with(side, undefined),
    equation: {
      ...model.equation,
      coefficients: Coefficients.from(
        extended,
        position + outward(side) * (1 + Math.abs(position)),
      ).withChannels(channels),
      domain: side === 0 ? [-Infinity, domain[1]] : [domain[0], Infinity],
      ends: side === 0 ? [{ kind: "principal" }, ends[1]] : [ends[0], { kind: "principal" }],
      breakpoints: [...breakpoints, position].sort((a, b) => a - b),
    },
  };
}
