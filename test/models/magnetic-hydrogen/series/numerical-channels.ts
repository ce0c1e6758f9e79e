/** The channels by diagonalisation, with no series in them. */
import { matrixFamily } from "../../../../src/index.js";
import { RealMatrix } from "../../../../src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../../src/linalg/dense/symmetric-eigen.js";

/** The angular problem in Legendre functions of one parity. */
export function spheroidal({ field, m, parity = "even" }, size = 70) {
  const mu = Math.abs(m);
  const degree = (i) => mu + 2 * i + (parity === "odd" ? 1 : 0);
  const link = (l) => (l < mu ? 0 : ((l + 1) ** 2 - mu ** 2) / ((2 * l + 1) * (2 * l + 3)));
  const sineSquared = (i, j) => {
    const l = degree(Math.min(i, j));
    if (i === j) return 1 - link(l) - link(l - 1);
    return Math.abs(i - j) === 1 ? -Math.sqrt(link(l) * link(l + 1)) : 0;
  };
  const derivative = (r, k) => {
    const power = (n, order) => (order === 0 ? r ** n : n === 0 ? 0 : n * power(n - 1, order - 1));
    const diagonal = (i) => (k === 0 ? degree(i) * (degree(i) + 1) : 0) + field * m * power(2, k);
    return RealMatrix.fromFunction(
      size,
      size,
      (i, j) => (field ** 2 / 4) * power(4, k) * sineSquared(i, j) + (i === j ? diagonal(i) : 0),
    );
  };
  // The ratios of the basis functions at η = 1, apart from their common factor.
  const atPole = (i) => {
    let square = 2 * degree(i) + 1;
    for (let k = 1 - mu; k <= mu; k++) square *= degree(i) + k;
    return Math.sqrt(square);
  };
  return matrixFamily({ derivative, sign: (vector) => vector.reduce((sum, c, i) => sum + c * atPole(i), 0) });
}

/** The transverse problem in Landau functions, with the Coulomb energy taken at the eigenvalues of x = γρ²/2. */
export function cylindrical({ field, m, charge }, z, count, size = 50) {
  const mu = Math.abs(m);
  const x = (i, j) =>
    i === j ? 2 * i + mu + 1 : Math.abs(i - j) === 1 ? -Math.sqrt(Math.max(i, j) * (Math.max(i, j) + mu)) : 0;
  const { values, vectors } = symmetricEigen(RealMatrix.fromFunction(size, size, x));
  const operator = (f) =>
    vectors
      .mul(RealMatrix.diagonal(values.map((node) => f(Math.sqrt(z * z + (2 * node) / field)))))
      .mul(vectors.transpose());
  const landau = RealMatrix.diagonal(values.map((_, n) => field * (2 * n + m + mu + 1)));
  const matrices = [
    landau.add(operator((r) => (-2 * charge) / r)),
    operator((r) => (2 * charge * z) / r ** 3),
  ];
  return matrixFamily({ derivative: (_, k) => matrices[k] }).at(z, { count, order: 1 });
}
