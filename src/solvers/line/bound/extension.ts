import { Coefficients } from "../../../fem/line/coefficients.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { Exterior } from "../exterior/exterior.js";
import { finiteExteriors } from "../exterior/finite-end.js";
import { ReferenceExterior } from "../exterior/reference-exterior.js";
import type { LineModel } from "../model.js";
import { sumAt } from "../series/expansion.js";
import { SeriesExterior } from "../series/series-exterior.js";

/** The coefficients beyond an end. */
interface Outside {
  readonly potential: (x: number) => ComplexMatrix | RealMatrix;
  readonly coupling?: (x: number) => RealMatrix;
  readonly stiffness: (x: number) => number;
  /** w/p. */
  readonly ratio: number;
}

/**
 * The problem with each constant, Coulomb, centrifugal or series tail written out to infinity. Its bound states are then
 * those of an ordinary eigenproblem, however far into the tail they reach.
 */
export function withTailsWrittenOut(model: LineModel): LineModel {
  return finiteExteriors(model).reduce((current, exterior) => {
    const outside = outsideOf(exterior);
    if (!outside) return current;
    return { ...writeOut(current, exterior, outside), beyond: current.beyond.with(exterior.side, undefined) };
  }, model);
}

/**
 * For waves on an automatic mesh, the problem with each series tail written out to infinity. The mesh can then go on
 * to where the series of the solutions has converged.
 */
export function withSeriesWrittenOut(model: LineModel): LineModel {
  if (model.mesh || !model.beyond.some((beyond) => beyond?.kind === "series")) return model;
  return finiteExteriors(model)
    .filter((exterior) => exterior instanceof SeriesExterior)
    .reduce((current, exterior) => writeOut(current, exterior, outsideOfSeries(exterior)), model);
}

function outsideOf(exterior: Exterior): Outside | undefined {
  if (exterior instanceof SeriesExterior) return outsideOfSeries(exterior);
  if (!(exterior instanceof ReferenceExterior)) return undefined;
  const { stiffnessPower, longRange, ratio } = exterior.asymptotics;
  const isConstant = stiffnessPower === 0 && longRange.every(({ coulomb, l }) => coulomb === 0 && l === 0);
  const constant = isConstant ? exterior.potentialAt(exterior.position) : undefined;
  return {
    potential: (x) => constant ?? exterior.potentialAt(x),
    stiffness: (x) => exterior.stiffnessAt(x),
    ratio,
  };
}

function outsideOfSeries(exterior: SeriesExterior): Outside {
  const { potential, coupling, division } = exterior.far.expansion;
  return {
    potential: (x) => sumAt(potential, division, Math.abs(x)),
    coupling: coupling.some((term) => term.maxAbs() > 0)
      ? (x) => sumAt(coupling, division, Math.abs(x))
      : undefined,
    stiffness: (x) => exterior.stiffnessAt(x),
    ratio: exterior.far.metric.ratio,
  };
}

function writeOut(model: LineModel, { side, position }: Exterior, outside: Outside): LineModel {
  const { coefficients, domain, ends, breakpoints } = model.equation;
  const { sources, allChannels, channels } = coefficients;
  const joined =
    <Value>(inner: unknown, outer: (x: number) => Value) =>
    (x: number): Value => {
      if (outward(side) * (x - position) > 0) return outer(x);
      return typeof inner === "function" ? inner(x) : (inner as Value);
    };
  const padded = (matrix: ComplexMatrix | RealMatrix): ComplexMatrix | RealMatrix =>
    channels === allChannels
      ? matrix
      : ComplexMatrix.fromFunction(allChannels, allChannels, (i, j) =>
          i < channels && j < channels ? matrix.get(i, j) : 0,
        );
  const zero = new ComplexMatrix(allChannels, allChannels);
  const { coupling } = outside;
  const extended = {
    potential: joined(sources.potential ?? zero, (x) => padded(outside.potential(x))),
    stiffness: joined(sources.stiffness ?? 1, outside.stiffness),
    weight: joined(sources.weight ?? 1, (x) => outside.stiffness(x) * outside.ratio),
    coupling:
      (sources.coupling ?? coupling) &&
      joined(sources.coupling ?? zero, (x) => (coupling ? padded(coupling(x)) : zero)),
  };
  return {
    ...model,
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
