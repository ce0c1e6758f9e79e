/** The expansions of V and Q in inverse powers of the distance, as a user gives them. */
import { KantorError, quote } from "../../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkNumbers,
  checkPositive,
} from "../../../core/options.js";
import { readMatrix, sizeOf, symmetrise } from "../../../fem/line/matrix-reader.js";
import type { MatrixSamples } from "../../../fem/line/samples.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { SeriesTail } from "../options.js";

/** A `SeriesTail`, checked. Entry m of a list multiplies r^(-m/division). */
export interface Expansion {
  readonly potential: readonly RealMatrix[];
  readonly coupling: readonly RealMatrix[];
  readonly division: number;
  readonly order: number;
  readonly reference?: "coulomb" | "elementary";
  readonly l?: readonly number[];
}

export const SERIES_OPTIONS = ["potential", "coupling", "step", "order", "reference", "l"];

/** Enough for the smallest term to reach rounding at about two wavelengths beyond the last turning point. */
const DEFAULT_ORDER = 24;

/** Coefficients grow like factorials, and overflow before this order. */
const HIGHEST_ORDER = 200;
const FINEST_DIVISION = 12;

function isDiagonal(term: unknown): term is ArrayLike<number> {
  return term instanceof Float64Array || (Array.isArray(term) && typeof term[0] === "number");
}

/** The number of channels that a list of terms describes. */
export function channelsIn(name: string, terms: unknown): number {
  if (!Array.isArray(terms) || terms.length === 0) {
    throw new KantorError(
      `${name} must list the coefficients of 1, 1/|x|, 1/x², …, such as [0, -2, 0, 1], but is ${quote(terms)}`,
    );
  }
  return Math.max(
    ...Array.from(terms, (term, m) =>
      isDiagonal(term) ? term.length : sizeOf(term, { name: `${name}[${m}]` }),
    ),
  );
}

function readTerm(name: string, term: unknown, channels: number, sign: 1 | -1): RealMatrix {
  const whole =
    typeof term === "number"
      ? RealMatrix.identity(channels).scale(checkFinite(name, term))
      : isDiagonal(term)
        ? RealMatrix.diagonal(checkNumbers(name, term))
        : realMatrixOf(name, term);
  if (whole.rows < channels) {
    throw new KantorError(
      `${name} covers ${whole.rows} of the ${channels} channels; give it an entry for each`,
    );
  }
  symmetrise({ re: whole.data }, whole.rows, 0, sign, whole.maxAbs(), { name });
  return whole.block(0, 0, channels, channels);
}

function realMatrixOf(name: string, term: unknown): RealMatrix {
  const size = sizeOf(term, { name });
  const entries: MatrixSamples = { re: new Float64Array(size * size) };
  readMatrix(term, size, entries, 0, { name });
  if (entries.im || !entries.re.every(Number.isFinite)) {
    throw new KantorError(`${name} must be real and finite, but is ${quote(term)}`);
  }
  return new RealMatrix(size, size, entries.re);
}

function readTerms(name: string, terms: readonly unknown[], channels: number, sign: 1 | -1): RealMatrix[] {
  channelsIn(name, terms);
  return terms.map((term, m) => readTerm(`${name}[${m}]`, term, channels, sign));
}

/** Checks a series, and cuts it to the first `channels` channels. Messages put `prefix` before each option. */
export function readExpansion(prefix: string, tail: SeriesTail, channels: number): Expansion {
  const step = checkPositive(`${prefix}step`, tail.step ?? 1);
  const division = Math.round(1 / step);
  if (Math.abs(division * step - 1) > 1e-12 || division > FINEST_DIVISION) {
    throw new KantorError(`${prefix}step must be 1, 1/2, 1/3, … or 1/${FINEST_DIVISION}, but is ${step}`);
  }
  const potential = readTerms(`${prefix}potential`, tail.potential, channels, 1);
  const coupling = readTerms(`${prefix}coupling`, tail.coupling ?? [0], channels, -1);
  for (const [name, terms, first] of [
    ["potential", potential, 1] as const,
    ["coupling", coupling, 0] as const,
  ]) {
    const slow = terms.findIndex((term, m) => m >= first && m < division && term.maxAbs() > 0);
    if (slow >= 0) {
      throw new KantorError(
        `${prefix}${name}[${slow}] multiplies 1/|x|^${slow * step} and must be 0: waves have no phase unless the ${name} settles at least as fast as 1/|x|`,
      );
    }
  }
  const { reference, l } = tail;
  return {
    potential,
    coupling,
    division,
    order: checkInteger(`${prefix}order`, tail.order ?? DEFAULT_ORDER, 0, HIGHEST_ORDER),
    reference: reference && checkChoice(`${prefix}reference`, reference, ["coulomb", "elementary"] as const),
    l: l === undefined ? undefined : readMomenta(`${prefix}l`, l, channels),
  };
}

function readMomenta(name: string, l: number | readonly number[], channels: number): number[] {
  const momenta =
    typeof l === "object" ? checkNumbers(name, l) : new Array<number>(channels).fill(checkFinite(name, l));
  if (momenta.length < channels || momenta.some((momentum) => momentum < 0)) {
    throw new KantorError(`${name} must be one number or ${channels}, none negative, but is ${quote(l)}`);
  }
  return momenta.slice(0, channels);
}

/** Σ terms[m] r^(-m/division), by Horner's rule. */
export function sumAt(terms: readonly RealMatrix[], division: number, r: number): RealMatrix {
  const factor = r ** (-1 / division);
  const sum = new RealMatrix(terms[0].rows, terms[0].columns);
  for (const { data } of terms.toReversed()) {
    for (let i = 0; i < data.length; i++) sum.data[i] = sum.data[i] * factor + data[i];
  }
  return sum;
}
