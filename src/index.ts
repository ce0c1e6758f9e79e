// Every public name of kantor. Each is also a global in notebook cells.
export { Matrix } from "ml-matrix";
export { Complex, complex, type ComplexLike } from "./core/complex.js";
export { KantorError } from "./core/errors.js";
export * from "./display/index.js";
export { ComplexMatrix, type ComplexMatrixLike } from "./linalg/dense/complex-matrix.js";
export { type Integral, integrate, type IntegrateOptions } from "./numerics/integrate.js";
export { linspace, logspace, range } from "./numerics/range.js";
export { findMinimum, findRoot } from "./numerics/roots.js";
export { coulombPhase, type CoulombWave, coulombWave } from "./numerics/special/coulomb.js";
export { gamma, logGamma } from "./numerics/special/gamma.js";
export { Polynomial, type PolynomialLike } from "./symbolic/polynomial.js";
export { Rational, rational, type RationalLike } from "./symbolic/rational.js";
export { type HermitePolynomial, hermitePolynomials } from "./fem/line/hermite-polynomials.js";
export { tabulated, type TabulatedFunction, type TabulatedOptions } from "./io/tabulated.js";
export * from "./exports/integral.js";
export * from "./exports/momentum.js";
export * from "./exports/series.js";
