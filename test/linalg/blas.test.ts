import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { axpy, dot, gemm, gemv } from "../../src/linalg/simd/blas.js";
import { plainAxpy, plainDot, plainGemm, plainGemv } from "../../src/linalg/simd/blas-plain.js";
import { resident, withWorkspace } from "../../src/linalg/workspace.js";
import { expectClose } from "../support/close.js";
import { randomEntries, randomReal } from "./dense-samples.js";

const extent = fc.integer({ min: 0, max: 37 });
const padding = fc.integer({ min: 0, max: 3 });
const factor = fc.constantFrom(0, 1, -1, 0.3);

/** Runs a kernel on operands outside the workspace and inside it, and compares its `output` with the twin's. */
function expectLikeTwin(kernel, twin, operands, output) {
  const copy = (place) =>
    Object.fromEntries(
      Object.entries(operands).map(([name, value]) => [
        name,
        value instanceof Float64Array ? place(value.slice()) : value,
      ]),
    );
  const expected = copy((values) => values);
  twin(expected);
  for (const place of [(values) => values, resident]) {
    withWorkspace(() => {
      const actual = copy(place);
      kernel(actual);
      expectClose(actual[output], expected[output], 1e-12);
    });
  }
}

describe("gemm", () => {
  it("matches its twin for any shape, stride and transposition", () => {
    const shapes = fc.record({
      rows: extent,
      columns: extent,
      inner: extent,
      transposeA: fc.boolean(),
      transposeB: fc.boolean(),
      alpha: factor,
      beta: factor,
    });
    const property = fc.property(shapes, padding, (shape, extra) => {
      const strideA = (shape.transposeA ? shape.rows : shape.inner) + extra;
      const strideB = (shape.transposeB ? shape.inner : shape.columns) + extra;
      const [a, b, c] = [1, 2, 3].map((seed) => randomEntries(1500, seed));
      expectLikeTwin(
        gemm,
        plainGemm,
        { ...shape, a, b, c, strideA, strideB, strideC: shape.columns + extra },
        "c",
      );
    });
    fc.assert(property);
  });

  it.each([
    [67, 5, 259],
    [3, 1029, 258],
    [130, 70, 9],
  ])("agrees with ml-matrix across its cache blocks, at %i x %i x %i", (rows, columns, inner) => {
    const a = randomReal(rows, inner);
    const b = randomReal(inner, columns, 2);
    const c = new Float64Array(rows * columns).fill(NaN);
    gemm({ rows, columns, inner, a: a.data, b: b.data, c });
    expectClose(c, a.toMatrix().mmul(b.toMatrix()), 1e-12);
  });

  it("refuses an operand that is too short", () => {
    const [a, b, c] = [100, 100, 99].map((length) => new Float64Array(length));
    expect(() => gemm({ rows: 10, columns: 10, inner: 10, a, b, c })).toThrow(/99 numbers do not hold/);
  });
});

describe("gemv, dot and axpy", () => {
  it("match their twins", () => {
    const shapes = fc.record({
      rows: extent,
      columns: extent,
      transpose: fc.boolean(),
      alpha: factor,
      beta: factor,
    });
    const property = fc.property(shapes, padding, (shape, extra) => {
      const operands = { a: randomEntries(1500), x: randomEntries(40, 2), y: randomEntries(40, 3) };
      expectLikeTwin(gemv, plainGemv, { ...shape, ...operands, stride: shape.columns + extra }, "y");
    });
    fc.assert(property);

    for (const length of [0, 5, 129, 130, 131, 135, 1000]) {
      const x = randomEntries(length);
      const y = randomEntries(length + 2, 2);
      expectClose(dot(x, y), plainDot(x, y), 1e-12);
      expectLikeTwin(
        ({ x, y }) => axpy(0.3, x, y),
        ({ x, y }) => plainAxpy(0.3, x, y),
        { x, y },
        "y",
      );
    }
  });
});
