import type { SymmetricBand } from "../../linalg/banded/symmetric-band.js";
import { gemm } from "../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../linalg/workspace.js";
import type { CellRules } from "./cell-rules.js";
import type { MatrixSamples } from "./samples.js";
import { type ShapeTable, shapeTable } from "./shape-functions.js";
import { type LineSpace, REMOVED } from "./space.js";

/** The integrand of a form, for test function u and trial function y: u y, u' y', or u y' - u' y. */
export type Form = "mass" | "stiffness" | "coupling";

/** A function and its derivative at every quadrature point, at [point · channels + channel]. */
export interface PointValues {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Integrates forms over a space. Every line problem, stationary or not, is assembled here. */
export class Assembler {
  private readonly tables: ShapeTable[];
  /** The most that any cell has, by which buffers are made once for all. */
  private readonly mostFunctions: number;
  private readonly mostPoints: number;

  constructor(
    readonly space: LineSpace,
    readonly rules: CellRules,
  ) {
    const { degrees, shared } = space.mesh;
    let table: ShapeTable;
    this.tables = degrees.map((degree, cell) => {
      const isLikeLast = degree === degrees[cell - 1] && rules.rules[cell] === rules.rules[cell - 1];
      if (!isLikeLast) table = shapeTable(degree, shared, rules.rules[cell]);
      return space.scaled(cell, table);
    });
    this.mostFunctions = degrees.reduce((most, degree) => Math.max(most, degree + 1), 0);
    this.mostPoints = rules.rules.reduce((most, { points }) => Math.max(most, points.length), 0);
  }

  /**
   * Adds ∫ factor · form to a real matrix, with `factor` sampled at the points. If the matrix is one of all unknowns,
   * every channel gets the same term.
   */
  addScalar(target: SymmetricBand, form: "mass" | "stiffness", factor: Float64Array): void {
    const copies = target.size / this.space.functionCount;
    const { values } = target;
    const { origins } = target.profile;
    withWorkspace(() => {
      const weighted = scratch(this.mostFunctions * this.mostPoints);
      const integrals = scratch(this.mostFunctions ** 2);
      const weights = scratch(this.mostPoints);
      for (let cell = 0; cell < this.space.cellCount; cell++) {
        const inner = this.weigh(cell, form, factor, weights);
        const numbers = this.space.functionsOf(cell);
        const count = numbers.length;
        const table = form === "mass" ? this.tables[cell].values : this.tables[cell].slopes;
        for (let local = 0, index = 0; local < count; local++) {
          for (let point = 0; point < inner; point++, index++) {
            weighted[index] = table[index] * weights[point];
          }
        }
        gemm({ rows: count, columns: count, inner, a: weighted, b: table, c: integrals, transposeB: true });
        for (let a = 0; a < count; a++) {
          for (let b = 0; b < count; b++) {
            if (!isStored(numbers[a], numbers[b])) continue;
            for (let copy = 0; copy < copies; copy++) {
              values[origins[numbers[a] * copies + copy] + numbers[b] * copies + copy] +=
                integrals[a * count + b];
            }
          }
        }
      }
    });
  }

  /** Adds ∫ factor · uᵀ M y or ∫ factor · (uᵀ M y' - u'ᵀ M y), for sampled matrices M that keep the sum symmetric. */
  addMatrix(
    target: SymmetricBand,
    form: "mass" | "coupling",
    factor: Float64Array,
    { re, im }: MatrixSamples,
  ): void {
    this.addMatrixPlane(target.real(), form, factor, re);
    if (im) this.addMatrixPlane(target.imaginary(), form, factor, im);
  }

  private addMatrixPlane(
    target: SymmetricBand,
    form: "mass" | "coupling",
    factor: Float64Array,
    matrices: Float64Array,
  ): void {
    const { channels } = this.space;
    if (channels === 1) {
      if (form === "coupling") return;
      const product = new Float64Array(factor.length);
      for (let point = 0; point < factor.length; point++) product[point] = factor[point] * matrices[point];
      this.addScalar(target, form, product);
      return;
    }
    const columns = channels * channels;
    withWorkspace(() => {
      // A periodic cell can hold one function twice, and then has that pair in both orders.
      const mostPairs = (this.mostFunctions * (this.mostFunctions + 1)) / 2 + this.space.mesh.shared;
      const products = scratch(mostPairs * this.mostPoints);
      const blocks = scratch(mostPairs * columns);
      const weights = scratch(this.mostPoints);
      for (let cell = 0; cell < this.space.cellCount; cell++) {
        const inner = this.weigh(cell, form, factor, weights);
        const numbers = this.space.functionsOf(cell);
        const rows = pairProducts(this.tables[cell], numbers, form, weights, products);
        const sampled = matrices.subarray(
          this.rules.starts[cell] * columns,
          this.rules.starts[cell + 1] * columns,
        );
        gemm({ rows, columns, inner, a: products, b: sampled, c: blocks });
        addBlocks(target, numbers, channels, blocks);
      }
    });
  }

  /** Writes a cell's quadrature weights, with the factor and the form's powers of h, and returns their number. */
  private weigh(cell: number, form: Form, factor: Float64Array, weights: Float64Array): number {
    const start = this.rules.starts[cell];
    const count = this.rules.starts[cell + 1] - start;
    const length = this.space.lengthOf(cell);
    const scale = form === "mass" ? 1 : form === "coupling" ? 1 / length : 1 / (length * length);
    for (let i = 0; i < count; i++) weights[i] = this.rules.weights[start + i] * scale * factor[start + i];
    return count;
  }

  /** A real vector and its derivative at the quadrature points. */
  atPoints(vector: Float64Array): PointValues {
    const { channels, cellCount } = this.space;
    const values = new Float64Array(this.rules.points.length * channels);
    const slopes = new Float64Array(values.length);
    const coefficients = new Float64Array(this.mostFunctions);
    for (let cell = 0; cell < cellCount; cell++) {
      const { values: shapes, slopes: shapeSlopes } = this.tables[cell];
      const numbers = this.space.functionsOf(cell);
      const start = this.rules.starts[cell];
      const count = this.rules.starts[cell + 1] - start;
      const inverseLength = 1 / this.space.lengthOf(cell);
      for (let channel = 0; channel < channels; channel++) {
        for (let local = 0; local < numbers.length; local++) {
          coefficients[local] = numbers[local] === REMOVED ? 0 : vector[numbers[local] * channels + channel];
        }
        for (let point = 0; point < count; point++) {
          let value = 0;
          let slope = 0;
          for (let local = 0, index = point; index < shapes.length; local++, index += count) {
            value += coefficients[local] * shapes[index];
            slope += coefficients[local] * shapeSlopes[index];
          }
          values[(start + point) * channels + channel] = value;
          slopes[(start + point) * channels + channel] = slope * inverseLength;
        }
      }
    }
    return { values, slopes };
  }

  /**
   * `atPoints` for many vectors, a cell at a time. The arrays hold the cell's own points, at
   * [(point · vectors + vector) · channels + channel], and last only for the visit.
   */
  eachCellOf(vectors: readonly Float64Array[], visit: (cell: number, atPoints: PointValues) => void): void {
    const { channels, cellCount } = this.space;
    const columns = vectors.length * channels;
    withWorkspace(() => {
      const coefficients = scratch(this.mostFunctions * columns);
      const values = scratch(this.mostPoints * columns);
      const slopes = scratch(values.length);
      for (let cell = 0; cell < cellCount; cell++) {
        const numbers = this.space.functionsOf(cell);
        let next = 0;
        for (const number of numbers) {
          for (const vector of vectors) {
            for (let i = 0; i < channels; i++) {
              coefficients[next++] = number === REMOVED ? 0 : vector[number * channels + i];
            }
          }
        }
        const table = this.tables[cell];
        const inner = numbers.length;
        const rows = table.values.length / inner;
        const alpha = 1 / this.space.lengthOf(cell);
        gemm({ rows, columns, inner, a: table.values, b: coefficients, c: values, transposeA: true });
        gemm({ rows, columns, inner, a: table.slopes, b: coefficients, c: slopes, transposeA: true, alpha });
        visit(cell, { values, slopes });
      }
    });
  }

  /** The vector whose scalar product with any y is ∫ fᵀy, for f given at the points as `atPoints` would give it. */
  load(values: Float64Array): Float64Array {
    const { channels, size, cellCount } = this.space;
    const { starts, weights } = this.rules;
    const load = new Float64Array(size);
    for (let cell = 0; cell < cellCount; cell++) {
      const count = starts[cell + 1] - starts[cell];
      this.space.functionsOf(cell).forEach((number, local) => {
        for (let i = 0; i < count && number !== REMOVED; i++) {
          const point = starts[cell] + i;
          const weight = weights[point] * this.tables[cell].values[local * count + i];
          for (let j = 0; j < channels; j++) {
            load[number * channels + j] += weight * values[point * channels + j];
          }
        }
      });
    }
    return load;
  }
}

/** Whether the entry of two functions lies in the lower triangle. */
function isStored(test: number, trial: number): boolean {
  return trial !== REMOVED && trial <= test;
}

/** Writes the weighted integrand of each stored pair of a cell's functions at each point, and returns the number of pairs. */
function pairProducts(
  { values, slopes }: ShapeTable,
  numbers: Int32Array,
  form: Form,
  weights: Float64Array,
  products: Float64Array,
): number {
  const count = values.length / numbers.length;
  const isMass = form === "mass";
  let next = 0;
  for (let a = 0; a < numbers.length; a++) {
    for (let b = 0; b < numbers.length; b++) {
      if (!isStored(numbers[a], numbers[b])) continue;
      for (let point = 0, test = a * count, trial = b * count; point < count; point++, test++, trial++) {
        const integrand = isMass
          ? values[test] * values[trial]
          : values[test] * slopes[trial] - slopes[test] * values[trial];
        products[next++] = weights[point] * integrand;
      }
    }
  }
  return next / count;
}

/** Adds a block of channels for each stored pair of a cell's functions. */
function addBlocks(
  { values, profile }: SymmetricBand,
  numbers: Int32Array,
  channels: number,
  blocks: Float64Array,
): void {
  let start = 0;
  for (let a = 0; a < numbers.length; a++) {
    for (let b = 0; b < numbers.length; b++) {
      if (!isStored(numbers[a], numbers[b])) continue;
      for (let i = 0; i < channels; i++, start += channels) {
        const row = profile.origins[numbers[a] * channels + i] + numbers[b] * channels;
        const columns = numbers[a] === numbers[b] ? i + 1 : channels;
        for (let j = 0; j < columns; j++) values[row + j] += blocks[start + j];
      }
    }
  }
}
