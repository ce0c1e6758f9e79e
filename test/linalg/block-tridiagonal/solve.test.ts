import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blockCosts } from "../../../src/linalg/block-tridiagonal/cost-model.js";
import { blockTridiagonal } from "../../../src/linalg/block-tridiagonal/problem.js";
import { ComplexMatrix } from "../../../src/linalg/dense/complex-matrix.js";
import { distance, expectClose } from "../../support/close.js";
import { randomBlocks } from "./systems.js";

function denseSolution({ lower, diagonal, upper, rightSide }) {
  const n = diagonal[0].length;
  const rows = diagonal.flatMap((_, i) =>
    diagonal[i].map((_, k) =>
      diagonal.flatMap((_, j) => [lower, diagonal, upper][j - i + 1]?.[i][k] ?? new Array(n).fill(0)),
    ),
  );
  return ComplexMatrix.from(rows).solve(rightSide.flat());
}

const scalars = (diagonal) =>
  blockTridiagonal({ diagonal, lower: () => 1, upper: () => 1, rightSide: () => 1 });

describe("a block-tridiagonal system", () => {
  it("agrees with dense elimination, and its tally with the formulas, for any partition", () => {
    const whole = (min, max) => fc.integer({ min, max });
    const cases = fc.record({
      sizes: fc.array(whole(0, 3), { minLength: 2, maxLength: 7 }),
      subparts: whole(1, 3),
      headParts: whole(1, 3),
      n: whole(1, 3),
      l: whole(1, 4),
      isComplex: fc.boolean(),
      seed: whole(1, 1e6),
    });
    const check = ({ sizes, subparts, headParts, ...shape }) => {
      const parts = sizes.map((size) => size + 2 * subparts - 1);
      const blocks = randomBlocks({ rows: parts.reduce((sum, size) => sum + size + 1, -1), ...shape });
      const system = blockTridiagonal(blocks);
      const exact = denseSolution(blocks);
      for (const partition of [{}, { parts, subparts, headParts: Math.min(headParts, parts.length >> 1) }]) {
        const solution = system.solve({ ...partition, workers: 0 });
        expectClose(solution.blocks, exact, 1e-13);
        expect(solution.operations).toEqual(system.costs.count(partition));
        expect(solution.warnings).toEqual([]);
      }
    };
    fc.assert(fc.property(cases, check), { numRuns: 60 });
  });

  it("streams to the last block, turning complex on the way", () => {
    const blocks = randomBlocks({ rows: 9, n: 7, l: 2 });
    blocks.diagonal[5][0][0] = { re: 1, im: 2 };
    const system = blockTridiagonal(blocks);
    expectClose(system.last(), system.solve().blocks[8], 1e-15);
    expectClose(system.solve().blocks, denseSolution(blocks), 1e-13);
  });

  it("bounds its error on an ill-conditioned chain", () => {
    const rows = 999;
    const { blocks, errors } = scalars(new Array(rows).fill(-2)).solve({ parts: 5, workers: 0 });
    const exact = blocks.map((_, i) => (-(i + 1) * (rows - i)) / 2);
    expect(distance(blocks, exact)).toBeLessThanOrEqual(errors[0]);
    expect(errors[0]).toBeLessThan(1e-4);
  });

  it("names a singular block, but accepts a badly scaled one", () => {
    expect(() => scalars([1, 1, 3]).solve()).toThrow(/block row 1 is singular/);
    expect(() => scalars([1, 2, 1]).solve({ parts: 2, workers: 0 })).toThrow(/block row 1 is singular/);
    const alone = (block) =>
      blockTridiagonal({ diagonal: [block], lower: [], upper: [], rightSide: [block] });
    const dependent = [1, 4, 7].map((first) => [first / 10, (first + 1) / 10, (first + 2) / 10]);
    expect(() => alone(dependent).solve()).toThrow(/block row 0 is singular/);
    const scaled = ComplexMatrix.diagonal([1e-30, 1e30]);
    expectClose(alone(scaled).last(), ComplexMatrix.identity(2), 1e-15);
  });

  it("warns when a small pivot has cost digits", () => {
    expect(scalars([1e-13, 1.3, 3.7]).solve().warnings[0]).toMatch(/residual/);
  });

  it("refuses bad input", () => {
    expect(() => scalars([3, NaN])).toThrow(/diagonal of block row 1/);
    expect(() => scalars([3, [1, 2]]).solve()).toThrow(/block row 1 must be 1 x 1, but is 2 x 1/);
    expect(() => scalars(() => 3)).toThrow(/rows/);
    expect(() => scalars([3, 3, 3]).solve({ parts: 3 })).toThrow(/enough for 2/);
    expect(() => scalars([3, 3, 3]).solve({ parts: [1, 2] })).toThrow(/add up to 2/);
    expect(() => scalars([3, 3, 3]).solve({ worker: 2 })).toThrow(/did you mean "workers"/);
    const huge = { rows: 1e10, diagonal: () => 3, lower: () => 1, upper: () => 1, rightSide: () => 1 };
    expect(() => blockTridiagonal(huge).solve()).toThrow(/GB/);
    expect(() => blockTridiagonal({ ...huge, rows: 2e7 }).solve({ parts: 1e6 })).toThrow(/GB/);
  });
});

describe("the cost model", () => {
  const costs = blockCosts({ rows: 3071, blockSize: 8, rightSides: 3 });
  const counted = (partition) => costs.count().total / costs.count(partition).criticalPath;

  it.each([{ parts: 8 }, { parts: 256, headParts: 16 }, { parts: 96, subparts: 8, headParts: 16 }])(
    "equals the count where %o divides evenly",
    (partition) => expectClose(costs.speedUp(partition), counted(partition), 1e-12),
  );

  it.each(["none", "head", "parts", "both"])(
    "has its maximum at the optimum for recursion %s",
    (recursion) => {
      const { speedUp, processors: _processors, ...partition } = costs.optimum({ recursion });
      for (const [name, value] of Object.entries(partition)) {
        for (const factor of [0.999, 1.001]) {
          expect(costs.speedUp({ ...partition, [name]: factor * value })).toBeLessThan(speedUp);
        }
      }
    },
  );

  it("plans Thomas on two processors or few rows, and otherwise beats equal parts", () => {
    expect(costs.plan({ processors: 2 }).method).toBe("thomas");
    expect(blockCosts({ rows: 2, blockSize: 100 }).plan({ processors: 64 }).method).toBe("thomas");
    for (const processors of [4, 64, 700]) {
      const { partition, speedUp } = costs.plan({ processors });
      expect(partition.parts * (partition.subparts ?? 1)).toBeLessThanOrEqual(processors);
      expect(speedUp).toBe(counted(partition));
      expect(speedUp).toBeGreaterThan(counted({ parts: processors }));
    }
  });
});
