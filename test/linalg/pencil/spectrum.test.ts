import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bandPencil } from "../../../src/linalg/banded/band-pencil.js";
import { bandProfile, SymmetricBand } from "../../../src/linalg/banded/symmetric-band.js";
import { Spectrum } from "../../../src/linalg/pencil/spectrum.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { dot } from "../../../src/linalg/simd/blas.js";
import { withWorkspace } from "../../../src/linalg/workspace.js";
import { expectClose } from "../../support/close.js";

/** The tridiagonal pencil (Lᵀ Λ L, Lᵀ L) with a random bidiagonal L, whose eigenvalues are those of the diagonal Λ. */
function pencilWith(values, seed) {
  const random = seededRandom(seed);
  const shuffled = values.map((value) => [random(), value]).sort(([a], [b]) => a - b);
  const profile = bandProfile(Int32Array.from(values, (_, i) => Math.max(0, i - 1)));
  const [matrix, mass] = [new SymmetricBand(profile), new SymmetricBand(profile)];
  shuffled.forEach(([, value], i) => {
    const below = i > 0 ? random() - 0.5 : 0;
    for (const [band, factor] of [
      [matrix, value],
      [mass, 1],
    ]) {
      band.add(i, i, factor);
      if (i === 0) continue;
      band.add(i, i - 1, factor * below);
      band.add(i - 1, i - 1, factor * below * below);
    }
  });
  return { matrix, mass };
}

function solve({ matrix, mass }, hints, use) {
  return withWorkspace(() => use(new Spectrum(bandPencil(matrix, mass), hints)));
}

function expectOrthonormal({ mass }, pairs) {
  const images = pairs.map(({ vector }) => mass.multiply(vector));
  const overlaps = pairs.map(({ vector }) => images.map((image) => dot(vector, image)));
  expectClose(
    overlaps,
    pairs.map((_, i) => pairs.map((_pair, j) => (i === j ? 1 : 0))),
    1e-7,
  );
}

const cluster = fc.record({
  gap: fc.constantFrom(1e-3, 0.3, 1, 20),
  members: fc.constantFrom(1, 1, 1, 2, 3, 7, 35),
  spread: fc.constantFrom(0, 1e-14, 1e-11, 1e-8, 1e-5),
});

function valuesOf(clusters) {
  let centre = -3;
  return clusters.flatMap(({ gap, members, spread }) => {
    centre += gap;
    return Array.from({ length: members }, (_, i) => centre + spread * i);
  });
}

describe("the spectrum of a pencil", () => {
  it("loses no member of any multiplet or cluster, from any first guess", () => {
    const part = fc.integer({ min: 0, max: 100 }).map((n) => n / 100);
    const hints = fc.record({
      guess: fc.constantFrom(0, -3, -1e5, 17, 1e4),
      spacing: fc.constantFrom(1e-6, 1, 1e3),
    });
    fc.assert(
      fc.property(
        fc.array(cluster, { minLength: 1, maxLength: 25, size: "max" }),
        part,
        part,
        hints,
        (clusters, start, length, hint) => {
          const values = valuesOf(clusters);
          const first = Math.floor(start ** 3 * (values.length - 1));
          const count = 1 + Math.floor(length * (values.length - first - 1));
          const pencil = pencilWith(values, values.length);
          const pairs = solve(pencil, hint, (spectrum) => spectrum.pairs(first, count));
          expectClose(
            pairs.map(({ value }) => value),
            values.slice(first, first + count),
            1e-9,
          );
          expectOrthonormal(pencil, pairs);
        },
      ),
      { numRuns: 150 },
    );
  });

  it("converges vectors, not only values", () => {
    const values = Array.from({ length: 400 }, (_, n) => n * n);
    const pencil = pencilWith(values, 3);
    for (const { value, vector } of solve(pencil, { guess: 0, spacing: 1 }, (spectrum) =>
      spectrum.pairs(0, 120),
    )) {
      expectClose(
        pencil.matrix.multiply(vector),
        pencil.mass.multiply(vector).map((entry) => value * entry),
        2e-8,
      );
    }
  });

  it("survives a shift on an eigenvalue", () => {
    const pencil = pencilWith([0, 1, 4, 4, 9, 16, 25, 36], 4);
    const { first, pairs } = solve(pencil, { guess: 4, spacing: 0 }, (spectrum) => spectrum.nearest(4, 3));
    expect(first).toBe(1);
    expectClose(
      pairs.map(({ value }) => value),
      [1, 4, 4],
      1e-12,
    );
  });

  it("gives all there are when asked for more", () => {
    const pairs = solve(pencilWith([2, 3], 1), { guess: 0, spacing: 1 }, (spectrum) => spectrum.pairs(0, 5));
    expectClose(
      pairs.map(({ value }) => value),
      [2, 3],
      1e-14,
    );
  });
});

describe("the slices of a long spectrum", () => {
  it("take about one factorisation for twenty levels, even if these come in close pairs", () => {
    const values = Array.from({ length: 400 }, (_, k) => 1 + (k >> 1) + 1e-4 * (k % 2));
    const { matrix, mass } = pencilWith(values, 3);
    let factorisations = 0;
    const pairs = withWorkspace(() => {
      const pencil = bandPencil(matrix, mass);
      const factor = (shift) => {
        factorisations++;
        return pencil.factor(shift);
      };
      return new Spectrum({ ...pencil, factor }, { guess: 5.5, spacing: 0.5 }).pairs(0, 120);
    });
    expectClose(
      pairs.map(({ value }) => value),
      values.slice(0, 120),
      1e-10,
    );
    expect(factorisations).toBeLessThanOrEqual(12);
  });
});
