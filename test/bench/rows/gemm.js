import { Matrix } from "ml-matrix";
import { ComplexMatrix } from "../../../dist/src/linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../dist/src/linalg/dense/real-matrix.js";
import { seededRandom } from "../../../dist/src/linalg/random.js";
import { measure } from "../measure.js";
import { pythonPeers } from "../peers.js";

const BUDGET = { budgetMilliseconds: 600 };

const PRODUCTS = {
  real: {
    prepare:
      ([a, b]) =>
      () =>
        a.mul(b),
    planesOf: (product) => [product.toMatrix()],
    peer: ([a, b]) => [a.mmul(b)],
  },
  complex: {
    prepare(planes) {
      const size = planes[0].rows;
      const a = new ComplexMatrix(size, size, planes[0].data, planes[1].data);
      const b = new ComplexMatrix(size, size, planes[2].data, planes[3].data);
      return () => a.mul(b);
    },
    planesOf: (product) => [product.real(), product.imaginary()],
    // ml-matrix has no complex numbers, so it takes four real products.
    peer: ([aRe, aIm, bRe, bIm]) => [aRe.mmul(bRe).sub(aIm.mmul(bIm)), aRe.mmul(bIm).add(aIm.mmul(bRe))],
  },
};

function run(kind, size) {
  const { prepare, planesOf, peer } = PRODUCTS[kind];
  const random = seededRandom(1);
  const planes = Array.from({ length: 4 }, () => RealMatrix.fromFunction(size, size, () => random() - 0.5));
  const { value, ...figures } = measure(prepare(planes), BUDGET);
  const matrices = planes.map((plane) => plane.toMatrix());
  const theirs = measure(() => peer(matrices), BUDGET);
  const errors = planesOf(value).map((plane, k) => Matrix.sub(plane, theirs.value[k]).abs().max());
  const peers = [{ name: "ml-matrix", time: theirs.warm }, ...pythonPeers("dense.py", { job: kind, size })];
  return { ...figures, error: Math.max(...errors), peers };
}

export const cases = Object.keys(PRODUCTS).flatMap((kind) =>
  [64, 256, 1000].map((size) => ({
    problem: `${kind} product, n = ${size}`,
    goal: 1e-12,
    run: () => run(kind, size),
  })),
);
