/** The asymptotic solutions for three bosons on a line: Eqs. (82)-(86) of Chuluunbaatar et al., "KANTBP". */
import { range } from "../../numerics/range.js";

const { PI } = Math;

/** A row for each channel and a column for each open one, and the derivatives in ρ. */
export interface AsymptoticMatrices {
  readonly regular: number[][];
  readonly irregular: number[][];
  readonly regularDerivative: number[][];
  readonly irregularDerivative: number[][];
}

/** A sum of terms coefficient/ρ^power. */
type Series = readonly (readonly [coefficient: number, power: number])[];

/** A component of a regular solution is (A sin θ + B cos θ)/√(kρ), and of an irregular one (A cos θ - B sin θ)/√(kρ). */
interface Amplitudes {
  readonly A: Series;
  readonly B: Series;
}

/** Eqs. (84)-(86): component m of solution n, among `count` channels of three free particles numbered from 1. */
function freeAmplitudes(c: number, k: number, count: number, m: number, n: number): Amplitudes {
  // ε_m → barrier(m) (1/ρ² + 2 next/ρ³) and Q_mn → coupling(m, n) (1/ρ² + next/ρ³).
  const barrier = (i: number): number => (6 * i - 3) ** 2;
  const coupling = (i: number, j: number): number =>
    i === j ? 0 : (18 * (-1) ** (i + j) * (2 * i - 1) * (2 * j - 1)) / (c * PI * PI * (i - j) * (i + j - 1));
  const next = -36 / (c * PI * PI);
  const squared = range(1, count + 1).reduce((sum, l) => sum + coupling(m, l) * coupling(l, n), 0);
  if (m === n) {
    const mu = 4 * barrier(m);
    return {
      A: [
        [1, 0],
        [squared / 2 - ((mu - 1) * (mu - 9)) / (128 * k * k), 2],
      ],
      B: [
        [(mu - 1) / (8 * k), 1],
        [(next * barrier(m)) / (2 * k), 2],
      ],
    };
  }
  return {
    A: [
      [-coupling(m, n), 1],
      [(squared - next * coupling(m, n)) / 2, 2],
    ],
    B: [[(-(2 * barrier(m) + 2 * barrier(n) - 1) * coupling(m, n)) / (8 * k), 2]],
  };
}

/** Eqs. (82), (83) and (85): the same where m or n is 0, the channel of a pair and a free particle. */
function pairAmplitudes(c: number, k: number, m: number, n: number): Amplitudes {
  if (m === n) return { A: [[1, 0]], B: [] };
  const free = Math.max(m, n);
  // Q_0n → coupling/ρ^(5/2).
  const coupling = (216 * (-1) ** free * (2 * free - 1)) / (Math.abs(c) ** 1.5 * PI * PI);
  return { A: [], B: [[(72 * k * coupling) / (c * PI) ** 2, 2.5]] };
}

/** The series over √ρ, and the derivative of that. */
function evaluate(series: Series, rho: number): { value: number; slope: number } {
  let value = 0;
  let slope = 0;
  for (const [coefficient, power] of series) {
    const term = coefficient / rho ** (power + 0.5);
    value += term;
    slope -= ((power + 0.5) * term) / rho;
  }
  return { value, slope };
}

/** The solutions at ρ for the channels with these thresholds. The derivatives are exact for the truncated series. */
export function asymptoticMatrices(
  strength: number,
  thresholds: readonly number[],
  rho: number,
  energy: number,
): AsymptoticMatrices {
  const first = strength < 0 ? 0 : 1;
  const open = thresholds.filter((threshold) => threshold < energy);
  const entries = thresholds.map((_, row) =>
    open.map((threshold, column) => {
      const m = row + first;
      const n = column + first;
      const k = Math.sqrt(energy - threshold);
      const amplitudes =
        m === 0 || n === 0
          ? pairAmplitudes(strength, k, m, n)
          : freeAmplitudes(strength, k, thresholds.length - 1 + first, m, n);
      const A = evaluate(amplitudes.A, rho);
      const B = evaluate(amplitudes.B, rho);
      const phase = k * rho + (n === 0 ? 0 : PI / 4);
      const sin = ((-1) ** column * Math.sin(phase)) / Math.sqrt(k);
      const cos = ((-1) ** column * Math.cos(phase)) / Math.sqrt(k);
      const regular = A.value * sin + B.value * cos;
      const irregular = A.value * cos - B.value * sin;
      return {
        regular,
        irregular,
        regularDerivative: A.slope * sin + B.slope * cos + k * irregular,
        irregularDerivative: A.slope * cos - B.slope * sin - k * regular,
      };
    }),
  );
  const matrixOf = (part: keyof AsymptoticMatrices): number[][] =>
    entries.map((row) => row.map((entry) => entry[part]));
  return {
    regular: matrixOf("regular"),
    irregular: matrixOf("irregular"),
    regularDerivative: matrixOf("regularDerivative"),
    irregularDerivative: matrixOf("irregularDerivative"),
  };
}
