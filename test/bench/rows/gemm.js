import { Matrix } from "ml-matrix";
import { ComplexMatrix } from "../../../dist/src/linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../dist/src/linalg/dense/real-matrix.js";
import { seededRandom } from "../../../dist/src/linalg/random.js";
import { measure } from "../measure.js";

const BUDGET = { budgetMilliseconds: 300 };

/** ml-matrix has no complex numbers, so it takes four real products. */
function peerComplexProduct([aRe, aIm, bRe, bIm]) {
  return [aRe.mmul(bRe).sub(aIm.mmul(bIm)), aRe.mmul(bIm).add(aIm.mmul(bRe))];
}

function row(problem, job, peerJob, planesOf) {
  const { cold, warm, value } = measure(job, BUDGET);
  const peer = measure(peerJob, BUDGET);
  const errors = planesOf(value).map((plane, k) => Matrix.sub(plane, peer.value[k]).abs().max());
  return { problem, cold, warm, peer: "ml-matrix", peerTime: peer.warm, error: Math.max(...errors) };
}

export function run() {
  const random = seededRandom(1);
  return [64, 256, 1000].flatMap((size) => {
    const planes = Array.from({ length: 4 }, () => RealMatrix.fromFunction(size, size, () => random() - 0.5));
    const peers = planes.map((plane) => plane.toMatrix());
    const a = new ComplexMatrix(size, size, planes[0].data, planes[1].data);
    const b = new ComplexMatrix(size, size, planes[2].data, planes[3].data);
    return [
      row(
        `real product, n = ${size}`,
        () => planes[0].mul(planes[1]),
        () => [peers[0].mmul(peers[1])],
        (product) => [product.toMatrix()],
      ),
      row(
        `complex product, n = ${size}`,
        () => a.mul(b),
        () => peerComplexProduct(peers),
        (product) => [product.real(), product.imaginary()],
      ),
    ];
  });
}
