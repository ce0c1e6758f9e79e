// What several benchmarks share.
import { elliptic, Matrix, range, schrodinger } from "../../dist/src/index.js";
import { diagonalise } from "../../dist/src/linalg/dense/diagonalise.js";
import { levelError, measure } from "./measure.js";
import { freeFemPeer } from "./peers.js";

/** Lennard-Jones channels, each coupled to the next. */
export function ladder(channels, options) {
  const potential = (x) => {
    const shape = x ** -12 - x ** -6;
    return Array.from({ length: channels }, (_, i) => {
      const row = new Array(channels).fill(0);
      row[i] = 400 * shape + 5 * i;
      if (i > 0) row[i - 1] = 40 * shape;
      if (i + 1 < channels) row[i + 1] = 40 * shape;
      return row;
    });
  };
  return schrodinger({ potential, stiffness: 16.857629168087772 / 20, domain: [0.65, 6], ...options });
}

/** A packet in an oscillator whose squared frequency is 4 - 3 exp(-t). */
export function stiffeningOscillator(options) {
  return schrodinger({ potential: (x) => (x * x) / 2, stiffness: 0.5, domain: [-Infinity, Infinity] }).evolve(
    {
      initial: (x) => Math.PI ** -0.25 * Math.exp(-((x - Math.SQRT2) ** 2) / 2),
      drive: (x, t) => 1.5 * (1 - Math.exp(-t)) * x * x,
      times: [0, 10],
      ...options,
    },
  );
}

/** Functions beyond the highest level that is wanted. The couplings fall off like a factorial. */
const SPARE_SINES = 80;

/**
 * A second method for V = sum of c_k cos kx on [0, pi], given as { k: c_k }: the exact matrix in the basis sin nx,
 *   <m| cos kx |n> = (δ(|m - n|, k) - δ(m + n, k))/2  for k > 0.
 */
export function levelsBySines(cosines, count) {
  const size = count + SPARE_SINES;
  const matrix = Matrix.zeros(size, size);
  for (const m of range(1, size + 1)) {
    for (const n of range(1, size + 1)) {
      const near = m === n ? n * n + (cosines[0] ?? 0) : (cosines[Math.abs(m - n)] ?? 0) / 2;
      matrix.set(m - 1, n - 1, near - (cosines[m + n] ?? 0) / 2);
    }
  }
  // The Rayleigh quotient is free of the rounding error of the highest levels.
  const { vectors } = diagonalise(matrix);
  return range(count).map((n) => {
    const vector = vectors.getColumnVector(n);
    return vector.dot(matrix.mmul(vector)) / vector.dot(vector);
  });
}

/** The case of the lowest states of a drum. Meshing the domain is part of the time. */
export function drumCase(problem, { makeDomain, exact, shape, sizes }) {
  const goal = 1e-9;
  const count = exact.length;
  const run = () => {
    const { value, ...figures } = measure(
      () => elliptic({ domain: makeDomain(), tolerance: goal }).boundStates({ count }).energies,
    );
    const accurate = (levels) => levelError(levels, exact) <= goal;
    return {
      ...figures,
      error: levelError(value, exact),
      peers: freeFemPeer({ shape, count, sizes, accurate }),
    };
  };
  return { problem, goal, run };
}
