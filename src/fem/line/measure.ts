import { gemm } from "../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../linalg/workspace.js";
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
  readonly cellMass: readonly number[];
  readonly cellKinetic: readonly number[];
}

/** yᵀ M y for the real part of a point term. */
export function pointEnergy(space: LineSpace, { node, matrix }: PointTerm, vector: Float64Array): number {
  const values = space.valuesAt(vector, node);
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    let product = 0;
    for (let j = 0; j < values.length; j++) product += matrix.re[i * values.length + j] * values[j];
    sum += values[i] * product;
  }
  return sum;
}

/** This many vectors fill the tiles of a product, and their densities take little room. */
const BATCH = 32;

/**
 * Integrates from the values at the quadrature points. The same sums through the matrix would lose a factor 1/h² to
 * rounding, since its entries cancel; here the cancellation happens in y' before it is squared.
 */
export function measureAll(system: LineSystem, vectors: readonly Float64Array[]): Measures[] {
  const measures: Measures[] = [];
  for (let start = 0; start < vectors.length; start += BATCH) {
    measures.push(...withWorkspace(() => measureBatch(system, vectors.slice(start, start + BATCH))));
  }
  return measures;
}

/** `measureAll` for one vector. */
export function measure(system: LineSystem, vector: Float64Array): Measures {
  return measureAll(system, [vector])[0];
}

/** Writes M y for each row y of `rows`, where M is the matrix sampled at a point. */
function applyAt(
  matrices: Float64Array,
  point: number,
  channels: number,
  rows: Float64Array,
  start: number,
  images: Float64Array,
): void {
  if (channels === 1) {
    for (let i = 0; i < images.length; i++) images[i] = matrices[point] * rows[start + i];
    return;
  }
  gemm({
    rows: images.length / channels,
    columns: channels,
    inner: channels,
    a: rows.subarray(start),
    b: matrices.subarray(point * channels * channels),
    c: images,
    transposeB: true,
  });
}

function measureBatch(system: LineSystem, vectors: readonly Float64Array[]): Measures[] {
  const { assembler, samples, space } = system;
  const { points, weights, starts } = assembler.rules;
  const { channels, stiffness, weight, potential, coupling } = samples;
  const densities = scratch(vectors.length * points.length);
  const byPotential = scratch(vectors.length * channels);
  const byCoupling = scratch(byPotential.length).fill(0);
  const sums = vectors.map(() => ({
    /** The terms of V and Q in each cell. */
    cellPotential: new Array<number>(space.cellCount).fill(0),
    cellMass: new Array<number>(space.cellCount).fill(0),
    cellKinetic: new Array<number>(space.cellCount).fill(0),
    magnitude: 0,
    stiffnessMoment: 0,
  }));
  assembler.eachCellOf(vectors, (cell, { values, slopes }) => {
    for (
      let point = starts[cell], start = 0;
      point < starts[cell + 1];
      point++, start += byPotential.length
    ) {
      applyAt(potential.re, point, channels, values, start, byPotential);
      if (coupling) applyAt(coupling.re, point, channels, slopes, start, byCoupling);
      const massWeight = weights[point] * weight[point];
      const stiffnessWeight = weights[point] * stiffness[point];
      for (let k = 0; k < sums.length; k++) {
        let square = 0;
        let slopeSquare = 0;
        let potentialTerm = 0;
        let couplingTerm = 0;
        for (let i = k * channels; i < (k + 1) * channels; i++) {
          const value = values[start + i];
          square += value * value;
          slopeSquare += slopes[start + i] * slopes[start + i];
          potentialTerm += value * byPotential[i];
          couplingTerm += value * byCoupling[i];
        }
        potentialTerm *= massWeight;
        couplingTerm *= 2 * stiffnessWeight;
        const sum = sums[k];
        densities[k * points.length + point] = massWeight * square;
        sum.cellMass[cell] += massWeight * square;
        sum.cellKinetic[cell] += stiffnessWeight * slopeSquare;
        sum.cellPotential[cell] += potentialTerm + couplingTerm;
        sum.magnitude += Math.abs(potentialTerm) + Math.abs(couplingTerm);
        sum.stiffnessMoment += stiffnessWeight * square;
      }
    }
  });

  return sums.map(({ cellPotential, cellMass, cellKinetic, magnitude, stiffnessMoment }, k) => {
    const spread = variance(points, densities.subarray(k * points.length));
    const inner = {
      energy: cellPotential.reduce((sum, part, cell) => sum + (part + cellKinetic[cell]), 0),
      mass: cellMass.reduce((sum, part) => sum + part, 0),
      magnitude: cellKinetic.reduce((sum, part) => sum + part, magnitude),
      confinement: stiffnessMoment / spread,
      cellMass,
      cellKinetic,
    };
    for (const term of system.pointTerms) {
      const contribution = pointEnergy(space, term, vectors[k]);
      inner.energy += contribution;
      inner.magnitude += Math.abs(contribution);
      for (const value of space.valuesAt(vectors[k], term.node)) {
        inner.mass += (term.mass ?? 0) * value * value;
      }
    }
    return inner;
  });
}

function variance(points: Float64Array, densities: Float64Array): number {
  let total = 0;
  let moment = 0;
  for (let i = 0; i < points.length; i++) {
    total += densities[i];
    moment += densities[i] * points[i];
  }
  const mean = moment / total;
  let spread = 0;
  for (let i = 0; i < points.length; i++) spread += densities[i] * (points[i] - mean) * (points[i] - mean);
  return spread > 0 ? spread / total : Infinity;
}
