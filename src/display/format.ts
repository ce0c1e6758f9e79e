/** Numbers as text: how many digits, in which notation, and aligned in a column. */
import type { ComplexLike } from "../core/complex.js";

/** A number of significant digits. */
export type Digits = number | "all";

/** How a number is to be written. */
export interface NumberFormat {
  /** The absolute error. The last digit written is the first that it touches. */
  readonly error?: number;
  /** The most significant digits to write, or all that tell the double from its neighbours, whatever the error. */
  readonly digits?: Digits;
  /** Forces an exponent. By default only very small and very large numbers have one. */
  readonly scientific?: boolean;
}

/** Every decimal of 15 digits survives the trip through a double. */
const MOST_DIGITS = 15;
const DEFAULT_DIGITS = 10;
const DEFAULT_SCIENTIFIC_DIGITS = 6;

/** Far above the rounding of a logarithm, which is below 1e-13. */
const NEAR_POWER = 1e-9;

/** The power of ten of the leading digit. Near a power of ten, and for subnormals, the written digits decide. */
export function exponentOf(value: number): number {
  const logarithm = Math.log10(Math.abs(value));
  const exponent = Math.floor(logarithm);
  const isClear = logarithm - exponent > NEAR_POWER && exponent + 1 - logarithm > NEAR_POWER;
  return isClear && exponent > -308 ? exponent : Number(value.toExponential().split("e")[1]);
}

/** Whether a number is too small or too large to be read without an exponent. */
export function isExtreme(value: number): boolean {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || (size >= 1e7 && !Number.isSafeInteger(size)));
}

function withExponent(value: number, digits?: number): string {
  return value.toExponential(digits === undefined ? undefined : digits - 1).replace(/e\+0$|\+/, "");
}

/** The shortest text that reads back as the same double. Nothing looks like an integer that is not safely one. */
export function exactText(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** An error to one digit, rounded up so that it never understates: 2.1e-9 is "3e-9". */
export function formatError(error: number): string {
  if (error === 0 || !Number.isFinite(error)) return formatReal(error, {});
  const [mantissa, exponent] = Math.abs(error).toExponential(12).split("e");
  return withExponent(Number(`${Math.ceil(Number(mantissa))}e${exponent}`), 1);
}

/** The value rounded to a multiple of 10^place. */
function formatToPlace(value: number, place: number, scientific: boolean): string {
  if (Math.abs(value) < 0.5 * 10 ** place) {
    return scientific || place >= 0 || place < -17 ? "0" : (0).toFixed(-place);
  }
  if (!scientific && place <= 0) return value.toFixed(-place);
  const digits = exponentOf(value) - place + 1;
  return digits < 1 ? withExponent(Math.sign(value) * Number(`1e${place}`), 1) : withExponent(value, digits);
}

function formatReal(value: number, { error, digits, scientific }: NumberFormat): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const needsExponent = scientific === true || isExtreme(value);
  if (digits === "all") return needsExponent && value !== 0 ? withExponent(value) : exactText(value);
  if (error !== undefined && error > 0 && error < Infinity) {
    const errorPlace = exponentOf(Number(formatError(error)));
    const lastPlace = value === 0 ? -Infinity : exponentOf(value) - (digits ?? MOST_DIGITS) + 1;
    const isNoise = Math.abs(value) < 10 ** errorPlace && errorPlace >= -17;
    return formatToPlace(
      value,
      Math.max(errorPlace, lastPlace),
      isNoise ? scientific === true : needsExponent,
    );
  }
  if (value === 0) return "0";
  const usual = needsExponent ? DEFAULT_SCIENTIFIC_DIGITS : DEFAULT_DIGITS;
  const wanted = digits ?? (error === 0 ? MOST_DIGITS : usual);
  const rounded = Number(value.toPrecision(wanted));
  if (digits === undefined) {
    if (Number.isSafeInteger(value) && !needsExponent) return String(value);
    // A number such as 0.1 + 0.2 is short but for rounding, and needs no trailing zeros.
    const isShort = rounded === Number(value.toPrecision(MOST_DIGITS));
    if (isShort) return needsExponent ? withExponent(rounded) : String(rounded);
  }
  return formatToPlace(rounded, exponentOf(rounded) - wanted + 1, needsExponent);
}

/**
 * A real or complex number as text. Without a format it has up to 10 digits, or 6 with an exponent.
 *
 * @example
 * formatNumber(Math.PI, { error: 2e-5 }); // "3.14159"
 */
export function formatNumber(value: ComplexLike, format: NumberFormat = {}): string {
  if (typeof value === "number") return formatReal(value, format);
  return `${formatReal(value.re, format)} ${value.im < 0 ? "-" : "+"} ${formatReal(Math.abs(value.im), format)}i`;
}

/** The number of columns that text takes in a fixed-width font. */
export function textLength(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{Mark}/gu, "")].length;
}

/** The length of the longest text. */
export function longest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textLength(text)), 0);
}

/** Pads written numbers to one width, with their decimal points one above the other. */
export function alignNumbers(texts: readonly string[]): string[] {
  const heads = texts.map((text) => /^\(?[-+]?\d+(?=[.eE()]|$)/.exec(text)?.[0] ?? text);
  const tails = texts.map((text, i) => text.slice(heads[i].length));
  const headWidth = longest(heads);
  const tailWidth = longest(tails);
  return heads.map((head, i) => head.padStart(headWidth) + tails[i].padEnd(tailWidth));
}
