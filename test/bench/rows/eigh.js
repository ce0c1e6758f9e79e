import { EigenvalueDecomposition } from "ml-matrix";
import { RealMatrix } from "../../../dist/src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../dist/src/linalg/dense/symmetric-eigen.js";
import { seededRandom } from "../../../dist/src/linalg/random.js";
import { levelError, measure } from "../measure.js";
import { pythonPeers } from "../peers.js";

function run(size) {
  const random = seededRandom(1);
  const half = RealMatrix.fromFunction(size, size, () => random() - 0.5);
  const symmetric = half.add(half.transpose());
  const { value, ...figures } = measure(() => symmetricEigen(symmetric));
  const matrix = symmetric.toMatrix();
  const theirs = measure(
    () => new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues,
  );
  const peers = [{ name: "ml-matrix", time: theirs.warm }, ...pythonPeers("dense.py", { job: "eigh", size })];
  return { ...figures, error: levelError(value.values, theirs.value, theirs.value.at(-1)), peers };
}

export const cases = [256, 1000].map((size) => ({
  problem: `all symmetric pairs, n = ${size}`,
  goal: 1e-12,
  run: () => run(size),
}));
