import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bandPencil } from "../../../src/linalg/banded/band-pencil.js";
import { reorderedPencil } from "../../../src/linalg/banded/reordered-pencil.js";
import { bandProfile, blockProfile, SymmetricBand } from "../../../src/linalg/banded/symmetric-band.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { withWorkspace } from "../../../src/linalg/workspace.js";
import { expectClose } from "../../support/close.js";

describe("a reordered pencil", () => {
  it("has the inertia and the solutions of the plain one, in any order", () => {
    const sizes = fc.integer({ min: 1, max: 8 });
    fc.assert(
      fc.property(sizes, sizes, fc.integer({ min: 1, max: 1e6 }), (size, copies, seed) => {
        const random = seededRandom(seed);
        const mass = new SymmetricBand(
          bandProfile(Int32Array.from({ length: size }, (_, i) => Math.max(0, i - 2))),
        );
        mass.values.set(mass.values.map(() => random() / 4));
        const matrix = new SymmetricBand(blockProfile(mass.profile, copies));
        matrix.values.set(matrix.values.map(() => (random() < 0.7 ? 0 : random() - 0.5)));
        for (let i = 0; i < matrix.size; i++) matrix.add(i, i, random() < 0.5 ? 9 : -9);
        const keys = Array.from({ length: matrix.size }, random);
        const places = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);

        const [plain, reordered] = [bandPencil, reorderedPencil].map((make) =>
          withWorkspace(() => {
            const { negativeCount, solve } = make(matrix, mass, places).factor(0.7);
            const solution = Float64Array.from(keys);
            solve(solution);
            return { negativeCount, solution };
          }),
        );
        expect(reordered.negativeCount).toBe(plain.negativeCount);
        expectClose(reordered.solution, plain.solution, 1e-13);
      }),
    );
  });
});
