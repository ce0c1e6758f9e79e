import type { Coefficients } from "../../../fem/line/coefficients.js";
import { blankShapes, shapeFunctions } from "../../../fem/line/shape-functions.js";
import { type LineSpace, REMOVED } from "../../../fem/line/space.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature.js";

/**
 * Takes the complex vectors of a space to their values at fixed points: the real parts, at [point · channels + channel],
 * and then the imaginary parts. Outside the mesh they are 0.
 */
export class Interpolation {
  private readonly starts: Int32Array;
  /** For each point, the first unknown of every function that is not zero there, and its value. */
  private readonly unknowns: Int32Array;
  private readonly shapes: Float64Array;

  constructor(
    private readonly space: LineSpace,
    points: ArrayLike<number>,
  ) {
    const { nodes, degrees, shared } = space.mesh;
    const greatest = degrees.reduce((most, degree) => Math.max(most, degree));
    const table = blankShapes(greatest);
    this.starts = new Int32Array(points.length + 1);
    this.unknowns = new Int32Array(points.length * (greatest + 1));
    this.shapes = new Float64Array(this.unknowns.length);
    for (let point = 0, next = 0; point < points.length; point++) {
      const x = points[point];
      if (x >= nodes[0] && x <= nodes[space.cellCount]) {
        const cell = space.cellAt(x);
        const position = (x - nodes[cell]) / space.lengthOf(cell);
        const blank = degrees[cell] === greatest ? table : blankShapes(degrees[cell]);
        const { values } = space.scaled(cell, shapeFunctions(degrees[cell], shared, position, blank));
        const numbers = space.functionsOf(cell);
        for (let local = 0; local < numbers.length; local++) {
          if (numbers[local] === REMOVED) continue;
          this.unknowns[next] = numbers[local] * space.channels;
          this.shapes[next++] = values[local];
        }
      }
      this.starts[point + 1] = next;
    }
  }

  apply(vector: Float64Array): Float64Array {
    const { starts, unknowns, shapes } = this;
    const { channels, size } = this.space;
    const half = (starts.length - 1) * channels;
    const values = new Float64Array(2 * half);
    for (let point = 0, at = 0; at < half; point++) {
      const end = starts[point + 1];
      for (let channel = 0; channel < channels; channel++, at++) {
        let re = 0;
        let im = 0;
        for (let k = starts[point]; k < end; k++) {
          re += shapes[k] * vector[unknowns[k] + channel];
          im += shapes[k] * vector[size + unknowns[k] + channel];
        }
        values[at] = re;
        values[half + at] = im;
      }
    }
    return values;
  }

  /** Σ weight · u · value over the points, for every basis function u. */
  transposed(values: Float64Array, weights: Float64Array): Float64Array {
    const { starts, unknowns, shapes } = this;
    const { channels, size } = this.space;
    const half = values.length / 2;
    const vector = new Float64Array(2 * size);
    for (let point = 0, at = 0; at < half; point++) {
      const end = starts[point + 1];
      for (let channel = 0; channel < channels; channel++, at++) {
        const re = weights[point] * values[at];
        const im = weights[point] * values[half + at];
        if (re === 0 && im === 0) continue;
        for (let k = starts[point]; k < end; k++) {
          vector[unknowns[k] + channel] += shapes[k] * re;
          vector[size + unknowns[k] + channel] += shapes[k] * im;
        }
      }
    }
    return vector;
  }
}

/** Σ over the channels of |value|², at each point. */
export function densitiesOf(values: Float64Array, channels: number): Float64Array {
  const half = values.length / 2;
  const densities = new Float64Array(half / channels);
  for (let at = 0; at < half; at++) {
    densities[Math.floor(at / channels)] += values[at] ** 2 + values[half + at] ** 2;
  }
  return densities;
}

/** The norm of the difference of two functions, given at points with these weights. */
export function distanceOf(left: Float64Array, right: Float64Array, weights: Float64Array): number {
  const difference = left.map((value, at) => value - right[at]);
  const densities = densitiesOf(difference, left.length / (2 * weights.length));
  return Math.sqrt(densities.reduce((sum, density, point) => sum + weights[point] * density, 0));
}

/** A rule for ∫ w f dx that suits products of the functions of several spaces, and is also split at `edges`. */
export function commonRule(
  coefficients: Coefficients,
  spaces: readonly LineSpace[],
  edges: readonly number[] = [],
  extraPoints = 2,
): QuadratureRule {
  const nodes = [...new Set([...edges, ...spaces.flatMap(({ mesh }) => mesh.nodes)])].sort((a, b) => a - b);
  const degree = spaces.flatMap(({ mesh }) => mesh.degrees).reduce((most, each) => Math.max(most, each));
  const rule = compositeRule(gaussLegendre(degree + extraPoints), nodes);
  return {
    points: rule.points,
    weights: rule.weights.map((weight, i) => weight * weightAt(coefficients, rule.points[i])),
  };
}

/** w(x) alone, where V may be costly; 0 where it is not finite. */
export function weightAt({ sources: { weight = 1 } }: Coefficients, x: number): number {
  const value = typeof weight === "function" ? weight(x) : weight;
  return Number.isFinite(value) ? value : 0;
}
