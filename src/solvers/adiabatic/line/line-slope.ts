/** ∂A/∂r of a problem on a line. A is linear in p, V, pQ and the point terms, so their derivatives assemble into it. */
import { KantorError } from "../../../core/errors.js";
import { checkFinite, checkOptions } from "../../../core/options.js";
import type { Coefficient } from "../../../fem/line/coefficients.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { type LineEquation, SIDE_NAMES, SIDES } from "../../../fem/line/equation.js";
import { readSymmetric, type SquareMatrix } from "../../../fem/line/matrix-reader.js";
import { addPointTerm, robinTerm } from "../../../fem/line/system.js";
import { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { LineModel } from "../../line/model.js";
import { type Derivatives, differentiate } from "../differentiate.js";
import type { Neighbourhood } from "../fast-problem.js";
import { movingParts } from "./moving-parts.js";
import { equationLike, movingWeight, pointTermsOn } from "./other-problem.js";
import { type CoefficientName, sampleOne, type SlopeTerm } from "./sampling.js";

/** Derivatives in the parameter of the options of `schrodinger`. Those left out are found numerically. */
export interface LineDerivatives {
  /** ∂V/∂r, as a function of the fast coordinate. */
  readonly potential?: Coefficient<number | SquareMatrix>;
  /** ∂p/∂r. */
  readonly stiffness?: Coefficient<number>;
  /** ∂Q/∂r. */
  readonly coupling?: Coefficient<SquareMatrix>;
  /** ∂G/∂r of a Robin condition at the left end. */
  readonly left?: { readonly robin: number | SquareMatrix };
  /** The same at the right end. */
  readonly right?: { readonly robin: number | SquareMatrix };
}

/** The matrix A', and a bound on the error of xᵀA'x. `states` are those that it will be used for. */
export function lineSlope(
  model: LineModel,
  discretisation: Discretisation,
  around: Neighbourhood,
  states: RealMatrix,
): { matrix: SymmetricBand; error: (vector: Float64Array) => number } {
  const { assembler, samples, space } = discretisation.system;
  const { points, weights } = assembler.rules;
  const { channels } = space;
  const supplied = (around.supplied ?? {}) as LineDerivatives & { weight?: undefined };
  checkOptions("derivatives", supplied, ["potential", "stiffness", "coupling", "left", "right"]);
  const equations = new Map([[around.parameter, model.equation]]);
  const equationAt = (parameter: number): LineEquation => {
    const equation = equations.get(parameter) ?? equationLike(model, around.problemAt(parameter));
    equations.set(parameter, equation);
    return equation;
  };

  const slopeOf = (name: CoefficientName): Derivatives => {
    if (supplied[name] !== undefined) {
      const values = sampleOne(name, supplied[name], channels, points);
      if (!values.every(Number.isFinite)) {
        values.forEach((value) => checkFinite(`the derivative of ${name}`, value));
      }
      return { values, errors: new Float64Array(points.length) };
    }
    const sourceAt = (parameter: number): unknown => equationAt(parameter).coefficients.sources[name];
    const sample = (parameter: number, groups: readonly number[]): Float64Array =>
      sampleOne(
        name,
        sourceAt(parameter),
        channels,
        groups.map((point) => points[point]),
      );
    if (typeof sourceAt(around.parameter) === "function" || name === "potential" || name === "coupling") {
      return differentiate(name, sample, around.parameter, points.length);
    }
    const { values, errors } = differentiate(name, sample, around.parameter, 1);
    return {
      values: points.map(() => values[0]),
      errors: points.map(() => (values[0] === 0 ? 0 : errors[0])),
    };
  };
  const moving = movingParts(model, discretisation, around, equationAt, states);
  const weight = slopeOf("weight");
  if (weight.values.some((value, point) => Math.abs(value) > 4 * weight.errors[point])) throw movingWeight();
  const stiffness = slopeOf("stiffness");
  const potential = slopeOf("potential");
  const coupling = samples.coupling && slopeOf("coupling");
  const terms = [...pointSlopes(model, discretisation, around.parameter, equationAt, supplied), ...moving];

  const matrix = new SymmetricBand(space.profile);
  const isStiffnessMoving = stiffness.values.some((value) => value !== 0);
  if (isStiffnessMoving) assembler.addScalar(matrix, "stiffness", stiffness.values);
  assembler.addMatrix(matrix, "mass", samples.weight, { re: potential.values });
  if (samples.coupling && coupling) {
    assembler.addMatrix(matrix, "coupling", samples.stiffness, { re: coupling.values });
    assembler.addMatrix(matrix, "coupling", stiffness.values, samples.coupling);
  }
  for (const term of terms) addPointTerm(matrix, space, term);

  const isExact = !coupling && !isStiffnessMoving && potential.errors.every((error) => error === 0);
  const sampledError = (vector: Float64Array): number => {
    const { values, slopes } = assembler.atPoints(vector);
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      const point = Math.floor(i / channels);
      const kinetic = stiffness.values[point] === 0 ? 0 : stiffness.errors[point] * slopes[i] ** 2;
      const mixed =
        2 * samples.stiffness[point] * (coupling?.errors[point] ?? 0) * Math.abs(values[i] * slopes[i]);
      sum +=
        weights[point] * (kinetic + mixed + samples.weight[point] * potential.errors[point] * values[i] ** 2);
    }
    return sum;
  };
  const error = (vector: Float64Array): number => {
    let sum = isExact ? 0 : sampledError(vector);
    for (const term of terms) {
      for (const value of space.valuesAt(vector, term.node)) sum += term.error * value ** 2;
    }
    return sum;
  };
  return { matrix, error };
}

/** The derivatives of the terms of deltas, Robin ends and caps, node by node. */
function pointSlopes(
  model: LineModel,
  discretisation: Discretisation,
  parameter: number,
  equationAt: (parameter: number) => LineEquation,
  supplied: LineDerivatives,
): SlopeTerm[] {
  const { space, pointTerms } = discretisation.system;
  const { channels } = space;
  const size = channels ** 2;
  const givenSides = SIDES.filter((side) => supplied[SIDE_NAMES[side]] !== undefined);
  const given = givenSides.map((side) => {
    const name = `derivatives.${SIDE_NAMES[side]}`;
    const end = supplied[SIDE_NAMES[side]];
    checkOptions(name, end, ["robin"]);
    if (model.equation.ends[side].kind !== "robin") {
      throw new KantorError(
        `${name} is given, but that end of the fast problem is not a Robin end; leave it out`,
      );
    }
    return {
      ...robinTerm(space, side, readSymmetric(end?.robin, channels, { name: `${name}.robin` })),
      error: 0,
    };
  });
  const robinNodes = SIDES.filter((side) => model.equation.ends[side].kind === "robin").map(
    (side) => side * space.cellCount,
  );
  const nodes = [...new Set([...pointTerms.map(({ node }) => node), ...robinNodes])];
  if (nodes.length === 0) return given;

  const termsOf = pointTermsOn(model, discretisation);
  const sample = (at: number, groups: readonly number[]): Float64Array => {
    const equation = equationAt(at);
    const [left, right] = SIDES.map(
      (side) => (givenSides.includes(side) ? model.equation : equation).ends[side],
    );
    const terms = termsOf({ ...equation, ends: [left, right] });
    const entries = new Float64Array(groups.length * size);
    groups.forEach((group, i) => {
      for (const { matrix } of terms.filter(({ node }) => node === nodes[group])) {
        matrix.re.forEach((entry, k) => (entries[i * size + k] += entry));
      }
    });
    return entries;
  };
  const { values, errors } = differentiate("a Robin end or a delta", sample, parameter, nodes.length);
  const found = nodes.map((node, i) => {
    const entries = values.slice(i * size, (i + 1) * size);
    // A term that does not change has no error, however large it is.
    const error = entries.every((entry) => entry === 0) ? 0 : errors[i];
    return { node, matrix: new ComplexMatrix(channels, channels, entries), error };
  });
  return [...given, ...found];
}
