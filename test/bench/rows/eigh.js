import { EigenvalueDecomposition } from "ml-matrix";
import { RealMatrix } from "../../../dist/src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../dist/src/linalg/dense/symmetric-eigen.js";
import { seededRandom } from "../../../dist/src/linalg/random.js";
import { measure } from "../measure.js";

export function run() {
  const random = seededRandom(1);
  return [256, 1000].map((size) => {
    const half = RealMatrix.fromFunction(size, size, () => random() - 0.5);
    const a = half.add(half.transpose());
    const peerMatrix = a.toMatrix();
    const { cold, warm, value } = measure(() => symmetricEigen(a));
    const peer = measure(() => new EigenvalueDecomposition(peerMatrix, { assumeSymmetric: true }));
    const error = Math.max(
      ...peer.value.realEigenvalues.map((expected, k) => Math.abs(value.values[k] - expected)),
    );
    return {
      problem: `all symmetric pairs, n = ${size}`,
      cold,
      warm,
      peer: "ml-matrix",
      peerTime: peer.warm,
      error,
    };
  });
}
