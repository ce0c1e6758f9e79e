import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Complex } from "../../../src/core/complex.js";
import { bandLdl } from "../../../src/linalg/banded/band-ldl.js";
import { bandLu, stableBandFactor } from "../../../src/linalg/banded/band-lu.js";
import { bandProfile, blockProfile, SymmetricBand } from "../../../src/linalg/banded/symmetric-band.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { eliminationTwin, multiplyTwin } from "../../../src/linalg/simd/banded-twins.js";
import { withWorkspace } from "../../../src/linalg/workspace.js";
import { range } from "../../../src/numerics/range.js";
import { expectClose } from "../../support/close.js";

const shapes = fc.record({
  size: fc.integer({ min: 1, max: 12 }),
  width: fc.integer({ min: 0, max: 6 }),
  copies: fc.integer({ min: 1, max: 5 }),
  isComplex: fc.boolean(),
  seed: fc.integer({ min: 1, max: 1e6 }),
});

/** An indefinite matrix with a ragged band, safely far from singular, with a vector and full copies of both. */
function sample({ size, width, copies, isComplex, seed }) {
  const random = seededRandom(seed);
  const firsts = Int32Array.from({ length: size }, (_, i) =>
    Math.max(0, i - Math.floor(random() * (width + 1))),
  );
  const band = new SymmetricBand(blockProfile(bandProfile(firsts), copies), isComplex);
  band.values.set(band.values.map(() => random() - 0.5));
  for (let i = 0; i < band.size; i++) band.add(i, i, random() < 0.5 ? 6 : -6);
  const vector = Float64Array.from({ length: band.size * (isComplex ? 2 : 1) }, () => random() - 0.5);
  const indices = [...Array(band.size).keys()];
  const unpack = (planes) => indices.map((i) => new Complex(planes[i], planes[band.size + i] ?? 0));
  return { band, vector, unpack, full: indices.map((i) => indices.map((j) => band.get(i, j))) };
}

const realParts = (rows) => new Matrix(rows.map((row) => row.map(({ re }) => re)));

describe("banded matrices", () => {
  it("multiply as their twin does", () => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const { band, vector, unpack, full } = sample(shape);
        const product = shape.isComplex ? band.multiplyComplex(vector) : band.multiply(vector);
        expectClose(unpack(product), multiplyTwin(full, unpack(vector)), 1e-13);
      }),
    );
  });

  it("act on several channels at once, as A ⊗ I", () => {
    const { band, vector } = sample({ size: 9, width: 3, copies: 1, isComplex: false, seed: 5 });
    const whole = new SymmetricBand(blockProfile(band.profile, 3));
    whole.addScaled(band, new Complex(1));
    const stacked = Float64Array.from({ length: 27 }, (_, i) => vector[i % 9] + i);
    expectClose(band.multiply(stacked), whole.multiply(stacked), 1e-12);
  });

  it.each([
    ["L D Lᵀ", bandLdl, false],
    ["pivoted LU", bandLu, true],
  ])("solve by %s as their twin and ml-matrix do", (_, factorise, exchangesRows) => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const { band, vector, unpack, full } = sample(shape);
        const solution = vector.slice();
        withWorkspace(() => factorise(band.inWorkspace()).solve(solution));
        expectClose(unpack(solution), eliminationTwin(full, unpack(vector), exchangesRows).x, 1e-13);
        if (!shape.isComplex) {
          expectClose(solution, solve(realParts(full), Matrix.columnVector([...vector])), 1e-13);
        }
      }),
      { numRuns: 120 },
    );
  });

  it("give entries of their inverse as their twin does", () => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const { band, full } = sample({ ...shape, isComplex: false });
        const starts = [0, band.size - shape.copies];
        const unknowns = starts.flatMap((start) => range(start, start + shape.copies));
        const unit = (j) => full.map((_, i) => new Complex(i === j ? 1 : 0));
        const columns = unknowns.map((j) => eliminationTwin(full, unit(j), true).x);
        const entries = withWorkspace(() => bandLdl(band.inWorkspace()).inverseAmong(starts, shape.copies));
        expectClose(
          entries,
          columns.flatMap((column) => unknowns.map((i) => column[i].re)),
          1e-13,
        );
      }),
    );
  });

  it("count their negative eigenvalues", () => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const { band, full } = sample({ ...shape, isComplex: false });
        const negatives = new EigenvalueDecomposition(realParts(full)).realEigenvalues.filter(
          (value) => value < 0,
        );
        expect(withWorkspace(() => bandLdl(band.inWorkspace()).negativeCount)).toBe(negatives.length);
      }),
    );
  });

  it.each([
    [1e-7, false],
    [1e-7, true],
    [1e-18, false],
    [1e-18, true],
  ])("keep their digits through a pivot of %d (complex: %s)", (pivot, isComplex) => {
    const band = new SymmetricBand(bandProfile(Int32Array.from([0, 0, 1, 2])), isComplex);
    band.add(0, 0, pivot);
    band.add(1, 1, 0.3);
    for (let i = 1; i < 4; i++) band.add(i, i - 1, i, isComplex ? 1 : 0);
    const exact = Float64Array.from({ length: isComplex ? 8 : 4 }, (_, i) => i + 1);
    const solution = isComplex ? band.multiplyComplex(exact) : band.multiply(exact);
    withWorkspace(() =>
      stableBandFactor(() => band.inWorkspace(), new Float64Array(4).fill(1)).solve(solution),
    );
    expectClose(solution, exact, 1e-13);
  });
});
