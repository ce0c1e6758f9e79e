import type { LineSystem, PointTerm } from "./system.js";
import type { LineSpace } from "./space.js";

/** Integrals of one real vector y, with the real parts of the coefficients. They are not divided by `mass`. */
export interface Measures {
  /** A(y, y). */
  readonly energy: number;
  /** B(y, y). */
  readonly mass: number;
  /** The sum of the sizes of the terms of A(y, y), to which its rounding is proportional. */
  readonly magnitude: number;
  /** ∫ p y² over the variance of x: the energy of confinement to the state's own width, never zero. */
  readonly confinement: number;
  /** ∫ w y² and ∫ p y'² over each cell. */
  readonly cellMass: Float64Array;
  readonly cellKinetic: Float64Array;
}

/** yᵀ M y for the real part of a point term. */
export function pointEnergy(space: LineSpace, { node, matrix }: PointTerm, vector: Float64Array): number {
  return bilinear(
    matrix.re,
    0,
    space.valuesAt(vector, node),
    space.valuesAt(vector, node),
    0,
    space.channels,
  );
}

/** uᵀ M y for the matrix that starts at `entry`, and vectors that start at `start`. */
function bilinear(
  matrices: Float64Array,
  entry: number,
  u: Float64Array,
  y: Float64Array,
  start: number,
  size: number,
): number {
  let sum = 0;
  for (let i = 0; i < size; i++) {
    let product = 0;
    for (let j = 0; j < size; j++) product += matrices[entry + i * size + j] * y[start + j];
    sum += u[start + i] * product;
  }
  return sum;
}

/**
 * Integrates from the values at the quadrature points. The same sums through the matrix would lose a factor 1/h² to
 * rounding, since its entries cancel; here the cancellation happens in y' before it is squared.
 */
export function measure(
  { assembler, samples, pointTerms, space }: LineSystem,
  vector: Float64Array,
): Measures {
  const { values, slopes } = assembler.atPoints(vector);
  const { points, weights, starts } = assembler.rules;
  const { channels, stiffness, weight, potential, coupling } = samples;
  const cellMass = new Float64Array(space.cellCount);
  const cellKinetic = new Float64Array(space.cellCount);
  const densities = new Float64Array(points.length);
  let energy = 0;
  let magnitude = 0;
  let stiffnessMoment = 0;
  for (let cell = 0; cell < space.cellCount; cell++) {
    let cellEnergy = 0;
    for (let point = starts[cell]; point < starts[cell + 1]; point++) {
      const start = point * channels;
      let square = 0;
      let slopeSquare = 0;
      for (let i = start; i < start + channels; i++) {
        square += values[i] * values[i];
        slopeSquare += slopes[i] * slopes[i];
      }
      const massWeight = weights[point] * weight[point];
      const stiffnessWeight = weights[point] * stiffness[point];
      const potentialTerm =
        massWeight * bilinear(potential.re, start * channels, values, values, start, channels);
      const couplingTerm = coupling
        ? 2 * stiffnessWeight * bilinear(coupling.re, start * channels, values, slopes, start, channels)
        : 0;
      densities[point] = massWeight * square;
      cellMass[cell] += densities[point];
      cellKinetic[cell] += stiffnessWeight * slopeSquare;
      cellEnergy += potentialTerm + couplingTerm;
      magnitude += Math.abs(potentialTerm) + Math.abs(couplingTerm);
      stiffnessMoment += stiffnessWeight * square;
    }
    energy += cellEnergy + cellKinetic[cell];
    magnitude += cellKinetic[cell];
  }

  let mass = cellMass.reduce((sum, part) => sum + part, 0);
  for (const term of pointTerms) {
    const contribution = pointEnergy(space, term, vector);
    energy += contribution;
    magnitude += Math.abs(contribution);
    for (const value of space.valuesAt(vector, term.node)) mass += (term.mass ?? 0) * value * value;
  }
  return {
    energy,
    mass,
    magnitude,
    confinement: stiffnessMoment / variance(points, densities),
    cellMass,
    cellKinetic,
  };
}

function variance(points: Float64Array, densities: Float64Array): number {
  let total = 0;
  let moment = 0;
  for (let i = 0; i < points.length; i++) {
    total += densities[i];
    moment += densities[i] * points[i];
  }
  let spread = 0;
  for (let i = 0; i < points.length; i++) spread += densities[i] * (points[i] - moment / total) ** 2;
  return spread > 0 ? spread / total : Infinity;
}
