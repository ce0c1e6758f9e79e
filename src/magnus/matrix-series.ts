import { checkMemory } from "../core/memory.js";
import { ComplexMatrix } from "../linalg/dense/complex-matrix.js";
import { pairedKernels } from "../linalg/simd/paired.js";
import { scratch, withWorkspace } from "../linalg/workspace.js";
import { derivativeOf } from "./generator.js";
import type { Scheme } from "./series.js";

/** The sums, and the matrices and factors of a Padé stage. */
const SPARE_MATRICES = 8;

/** Sums series of nested commutators for dense matrices. Brackets share their inner parts, which are worked out once. */
export class MatrixSeries {
  /** Matrices are numbered: first the letters, then one commutator [outer, inner] for each of these. */
  private readonly commutators: { outer: number; inner: number }[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly sums: { number: number; re: number; im: number }[][];

  constructor(
    private readonly size: number,
    private readonly letterCount: number,
    series: readonly Scheme["exponent"][],
  ) {
    this.sums = series.map((terms) =>
      terms.map(({ bracket, coefficient }) => {
        const isImaginary = bracket.length % 2 === 0;
        return {
          number: this.numberOf(bracket),
          re: isImaginary ? 0 : coefficient,
          im: isImaginary ? coefficient : 0,
        };
      }),
    );
    // The samples of H in a step and the letters made of them are alive too.
    const matrices = this.commutators.length + 4 * letterCount + SPARE_MATRICES;
    checkMemory(
      `a step of this order for ${size} levels`,
      2 * matrices * size ** 2,
      "lower the order, or keep fewer levels",
    );
  }

  private numberOf(bracket: string): number {
    const outer = derivativeOf(bracket[0]);
    let number = bracket.length === 1 ? outer : this.numbers.get(bracket);
    if (number !== undefined) return number;
    const inner = this.numberOf(bracket.slice(1));
    number = this.letterCount + this.commutators.push({ outer, inner }) - 1;
    this.numbers.set(bracket, number);
    return number;
  }

  /** The value of each series, for letters that are given as their real parts followed by their imaginary parts. */
  evaluate(letters: readonly Float64Array[]): ComplexMatrix[] {
    const { size, letterCount, commutators } = this;
    const entries = size * size;
    return withWorkspace(() => {
      const matrices = scratch(2 * entries * (letterCount + commutators.length));
      const total = scratch(2 * entries);
      const addressOf = (number: number): number => matrices.byteOffset + 16 * entries * number;
      letters.forEach((planes, k) => {
        for (let at = 0; at < entries; at++) {
          matrices[2 * (k * entries + at)] = planes[at];
          matrices[2 * (k * entries + at) + 1] = planes[entries + at];
        }
      });
      commutators.forEach(({ outer, inner }, k) => {
        const target = addressOf(letterCount + k);
        pairedKernels.multiplyMatrices(
          size,
          size,
          size,
          1,
          addressOf(outer),
          addressOf(inner),
          false,
          target,
        );
        pairedKernels.multiplyMatrices(
          size,
          size,
          size,
          -1,
          addressOf(inner),
          addressOf(outer),
          true,
          target,
        );
      });
      return this.sums.map((terms) => {
        total.fill(0);
        for (const { number, re, im } of terms) {
          pairedKernels.blend(entries, re, im, addressOf(number), 1, total.byteOffset);
        }
        const sum = new ComplexMatrix(size, size);
        for (let at = 0; at < entries; at++) {
          sum.re[at] = total[2 * at];
          sum.im[at] = total[2 * at + 1];
        }
        return sum;
      });
    });
  }
}
