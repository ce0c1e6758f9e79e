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

  constructor(
    readonly space: LineSpace,
    readonly rules: CellRules,
  ) {
    const { degrees, shared } = space.mesh;
    this.tables = degrees.map((degree, cell) =>
      space.scaled(cell, shapeTable(degree, shared, rules.rules[cell])),
    );
  }

  /**
   * Adds ∫ factor · form to a real matrix, with `factor` sampled at the points. If the matrix is one of all unknowns,
   * every channel gets the same term.
   */
  addScalar(target: SymmetricBand, form: "mass" | "stiffness", factor: Float64Array): void {
    const copies = target.size / this.space.functionCount;
    const { origins } = target.profile;
    this.eachCell(form, factor, (cell, numbers, weights) => {
      const count = numbers.length;
      const table = form === "mass" ? this.tables[cell].values : this.tables[cell].slopes;
      const weighted = scratch(table.length);
      for (let local = 0, index = 0; local < count; local++) {
        for (let point = 0; point < weights.length; point++, index++) {
          weighted[index] = table[index] * weights[point];
        }
      }
      const integrals = scratch(count * count);
      gemm({
        rows: count,
        columns: count,
        inner: weights.length,
        a: weighted,
        b: table,
        c: integrals,
        transposeB: true,
      });
      for (let a = 0; a < count; a++) {
        for (let copy = 0; copy < copies && numbers[a] !== REMOVED; copy++) {
          const row = origins[numbers[a] * copies + copy] + copy;
          for (let b = 0; b < count; b++) {
            const isStored = numbers[b] !== REMOVED && numbers[b] <= numbers[a];
            if (isStored) target.values[row + numbers[b] * copies] += integrals[a * count + b];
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
      if (form === "mass") {
        this.addScalar(
          target,
          form,
          factor.map((value, point) => value * matrices[point]),
        );
      }
      return;
    }
    const blockSize = channels * channels;
    this.eachCell(form, factor, (cell, numbers, weights) => {
      const pairs = storedPairs(numbers);
      const products = this.pairProducts(cell, form, pairs, weights);
      const blocks = scratch(pairs.length * blockSize);
      const sampled = matrices.subarray(
        this.rules.starts[cell] * blockSize,
        this.rules.starts[cell + 1] * blockSize,
      );
      gemm({
        rows: pairs.length,
        columns: blockSize,
        inner: weights.length,
        a: products,
        b: sampled,
        c: blocks,
      });
      pairs.forEach(([a, b], pair) => {
        for (let i = 0; i < channels; i++) {
          const row = target.profile.origins[numbers[a] * channels + i] + numbers[b] * channels;
          const columns = numbers[a] === numbers[b] ? i + 1 : channels;
          const block = pair * blockSize + i * channels;
          for (let j = 0; j < columns; j++) target.values[row + j] += blocks[block + j];
        }
      });
    });
  }

  /** The weighted integrand of each pair of shape functions at each point. */
  private pairProducts(
    cell: number,
    form: Form,
    pairs: [number, number][],
    weights: Float64Array,
  ): Float64Array {
    const { values, slopes } = this.tables[cell];
    const count = weights.length;
    const products = scratch(pairs.length * count);
    pairs.forEach(([a, b], pair) => {
      for (let point = 0; point < count; point++) {
        const test = a * count + point;
        const trial = b * count + point;
        const integrand =
          form === "mass"
            ? values[test] * values[trial]
            : values[test] * slopes[trial] - slopes[test] * values[trial];
        products[pair * count + point] = weights[point] * integrand;
      }
    });
    return products;
  }

  /** Visits each cell with its functions, and with quadrature weights that hold the factor and the form's powers of h. */
  private eachCell(
    form: Form,
    factor: Float64Array,
    visit: (cell: number, numbers: Int32Array, weights: Float64Array) => void,
  ): void {
    const derivatives = { mass: 0, coupling: 1, stiffness: 2 }[form];
    for (let cell = 0; cell < this.space.cellCount; cell++) {
      withWorkspace(() => {
        const start = this.rules.starts[cell];
        const weights = scratch(this.rules.starts[cell + 1] - start);
        const scale = this.space.lengthOf(cell) ** -derivatives;
        for (let i = 0; i < weights.length; i++) {
          weights[i] = this.rules.weights[start + i] * scale * factor[start + i];
        }
        visit(cell, this.space.functionsOf(cell), weights);
      });
    }
  }

  /** A real vector and its derivative at the quadrature points. */
  atPoints(vector: Float64Array): PointValues {
    const { channels } = this.space;
    const values = new Float64Array(this.rules.points.length * channels);
    const slopes = new Float64Array(values.length);
    for (let cell = 0; cell < this.space.cellCount; cell++) {
      const table = this.tables[cell];
      const numbers = this.space.functionsOf(cell);
      const start = this.rules.starts[cell];
      const count = this.rules.starts[cell + 1] - start;
      const inverseLength = 1 / this.space.lengthOf(cell);
      for (let point = 0; point < count; point++) {
        for (let channel = 0; channel < channels; channel++) {
          let value = 0;
          let slope = 0;
          for (let local = 0; local < numbers.length; local++) {
            if (numbers[local] === REMOVED) continue;
            const coefficient = vector[numbers[local] * channels + channel];
            value += coefficient * table.values[local * count + point];
            slope += coefficient * table.slopes[local * count + point];
          }
          values[(start + point) * channels + channel] = value;
          slopes[(start + point) * channels + channel] = slope * inverseLength;
        }
      }
    }
    return { values, slopes };
  }
}

/** The pairs of a cell's shape functions whose blocks lie in the lower triangle. */
function storedPairs(numbers: Int32Array): [number, number][] {
  const pairs: [number, number][] = [];
  for (let a = 0; a < numbers.length; a++) {
    for (let b = 0; b < numbers.length; b++) {
      if (numbers[b] !== REMOVED && numbers[b] <= numbers[a]) pairs.push([a, b]);
    }
  }
  return pairs;
}
