// kantor/symbolic: exact rationals, polynomials and series, and words of operators that do not commute.
export { expandBrackets, toBrackets } from "./commutators.js";
export { powerSeries, type PowerSeriesOptions, solveSeries, type SolveSeriesOptions } from "./expand.js";
export { Polynomial, polynomial, type PolynomialLike } from "./polynomial.js";
export { type RationalFunction, rationalFunction, type RationalFunctionLike } from "./rational-function.js";
export { Rational, rational, type RationalLike } from "./rational.js";
export type { Series } from "./series.js";
export { type SeriesSum, sumToSmallestTerm } from "./smallest-term.js";
export { WordSum } from "./words.js";
