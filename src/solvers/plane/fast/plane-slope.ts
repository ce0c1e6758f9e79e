/** ∂A/∂r of a problem in the plane. A is linear in G, V and the Robin coefficients, so their derivatives assemble into it. */
import { KantorError } from "../../../core/errors.js";
import { checkOptions } from "../../../core/options.js";
import { type PlaneSystem, sampleEdge, transformBlock } from "../../../fem/plane/assembler.js";
import { addGradientProducts, addProducts, localTensor } from "../../../fem/plane/cell-forms.js";
import type { PlaneEquation } from "../../../fem/plane/equation.js";
import { complexField, type Field, symmetricField } from "../../../fem/plane/fields.js";
import { axpy, dot } from "../../../linalg/simd/blas.js";
import { CellMatrix } from "../../../linalg/sparse/cell-matrix.js";
import { differentiate } from "../../adiabatic/differentiate.js";
import type { Neighbourhood } from "../../adiabatic/fast-problem.js";
import type { PlaneModel } from "../model.js";
import type { EllipticOptions } from "../options.js";
import { checkFixedJumps, checkSameWeight, equationLike } from "./other-problem.js";

/** Derivatives in the parameter of the options of `elliptic`. Those left out are found numerically. */
export type PlaneDerivatives = Pick<EllipticOptions, "potential" | "stiffness">;

/** Whatever moves has moved measurably when the parameter changes by this part. */
const NUDGE = 2 ** -14;

const ZERO = complexField("robin", 0);

/** The derivative of each part of a coefficient at the points of one cell or edge, and a bound on its errors. */
interface SampledSlope {
  readonly parts: Float64Array[];
  readonly error: number;
}

/** Differentiates the samples of each of `count` cells or edges. They are padded to one length. */
function slopesOf(
  name: string,
  count: number,
  parameter: number,
  sampleAt: (parameter: number, index: number) => Float64Array[],
): SampledSlope[] {
  if (count === 0) return [];
  const centres = Array.from({ length: count }, (_, index) => sampleAt(parameter, index));
  const width = centres.reduce((most, parts) => Math.max(most, parts.length * parts[0].length), 0);
  const sample = (at: number, groups: readonly number[]): Float64Array => {
    const all = new Float64Array(groups.length * width);
    groups.forEach((index, i) => {
      const parts = at === parameter ? centres[index] : sampleAt(at, index);
      parts.forEach((part, k) => all.set(part, i * width + k * part.length));
    });
    return all;
  };
  const { values, errors } = differentiate(name, sample, parameter, count);
  return centres.map((parts, index) => ({
    parts: parts.map(({ length }, k) => values.subarray(index * width + k * length).subarray(0, length)),
    error: errors[index],
  }));
}

/** The equations on either side of the parameter, as far as the family exists there. */
function neighbours(model: PlaneModel, around: Neighbourhood): PlaneEquation[] {
  const step = NUDGE * Math.max(Math.abs(around.parameter), 1 / 16);
  const problems = [-step, step].flatMap((offset) => {
    try {
      return [around.problemAt(around.parameter + offset)];
    } catch {
      // The family ends here, so only supplied derivatives can serve.
      return [];
    }
  });
  return problems.map((problem) => equationLike(model, problem));
}

function isZero({ parts }: SampledSlope): boolean {
  return parts.every((part) => part.every((value) => value === 0));
}

/** The matrix A', and a bound on the error of xᵀA'x. */
export function planeSlope(
  model: PlaneModel,
  system: PlaneSystem,
  around: Neighbourhood,
): { matrix: CellMatrix; error: (vector: Float64Array) => number } {
  const { equation, space, quadrature } = system;
  const { maps, boundary } = space.mesh;
  const supplied = (around.supplied ?? {}) as PlaneDerivatives;
  checkOptions("derivatives", supplied, ["potential", "stiffness"]);
  const nudged = neighbours(model, around);
  if (nudged.length > 0) checkSameWeight(system, nudged[0]);
  const equations = new Map([[around.parameter, equation]]);
  const equationAt = (parameter: number): PlaneEquation => {
    const found = equations.get(parameter) ?? equationLike(model, around.problemAt(parameter));
    equations.set(parameter, found);
    return found;
  };

  const cellSlopes = (name: keyof PlaneDerivatives, read: typeof complexField): SampledSlope[] => {
    const sample = (field: Field, cell: number): Float64Array[] =>
      field.sample(maps[cell], quadrature.rule(cell));
    if (supplied[name] !== undefined) {
      const field = read(`derivatives.${name}`, supplied[name]);
      return maps.map((_, cell) => ({ parts: sample(field, cell), error: 0 }));
    }
    // A coefficient that vanishes at this value shows its jumps only beside it.
    const [first, ...rest] = nudged.map((each) => each[name]);
    if (first) checkFixedJumps(space.mesh, first, rest.length > 0 ? rest : [equation[name]]);
    return slopesOf(name, maps.length, around.parameter, (at, cell) => sample(equationAt(at)[name], cell));
  };
  const potential = cellSlopes("potential", complexField);
  const stiffness = cellSlopes("stiffness", symmetricField);
  if (potential.some(({ parts }) => parts[1].some((value) => value !== 0))) {
    throw new KantorError(
      "the fast problem must have real coefficients, but the derivative of potential is complex",
    );
  }
  const edges = boundary.filter((edge) => [equation, ...nudged].some((each) => each.condition(edge).robin));
  const robin = slopesOf("robin", edges.length, around.parameter, (at, index) => {
    const field = equationAt(at).condition(edges[index]).robin ?? ZERO;
    return sampleEdge(space, quadrature, edges[index], field).parts;
  });

  // The errors of the samples, assembled in the same way, make a matrix that bounds the error of A'.
  const matrix = new CellMatrix(space.pattern());
  const doubt = new CellMatrix(space.pattern());
  space.cells.forEach(({ shape }, cell) => {
    const [map, rule] = [maps[cell], quadrature.rule(cell)];
    const [weights] = equation.weight.sample(map, rule);
    const density = potential[cell].parts[0].map((value, q) => map.jacobian * weights[q] * value);
    addProducts(matrix.block(cell), shape, rule, density);
    if (isZero(stiffness[cell])) return;
    addGradientProducts(matrix.block(cell), shape, rule, localTensor(map, stiffness[cell].parts));
    const bound = [2, 0, 2].map((factor) => weights.map(() => factor * stiffness[cell].error));
    addGradientProducts(doubt.block(cell), shape, rule, localTensor(map, bound));
  });
  edges.forEach((edge, index) => {
    const { rule } = sampleEdge(space, quadrature, edge, ZERO);
    const { shape } = space.cells[edge.cell];
    const { parts, error } = robin[index];
    addProducts(
      matrix.block(edge.cell),
      shape,
      rule,
      parts[0].map((value) => -value),
    );
    addProducts(
      doubt.block(edge.cell),
      shape,
      rule,
      parts[0].map(() => error),
    );
  });
  space.cells.forEach((basis, cell) => {
    for (const each of [matrix, doubt]) transformBlock(basis, each.block(cell));
    axpy(potential[cell].error, system.mass.block(cell), doubt.block(cell));
  });
  const isExact = doubt.entries.every((entry) => entry === 0);
  return { matrix, error: (vector) => (isExact ? 0 : Math.abs(dot(vector, doubt.multiply(vector)))) };
}
