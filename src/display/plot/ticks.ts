/** Round numbers along an axis, and their labels. */
import { exponentOf } from "../format.js";

/** A place on an axis and what is written there. */
export interface Tick {
  readonly value: number;
  readonly label: string;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Lets an end of the range count as a tick although it is off by rounding. */
const SLACK = 1e-9;

function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** The shortest label of a number, with a power of ten if it is far from 1. */
export function labelOf(value: number): string {
  const exponent = exponentOf(value);
  if (exponent >= -4 && exponent <= 5) return String(value).replace("-", "−");
  const mantissa = value.toExponential().split("e")[0].replace("-", "−");
  return mantissa === "1" ? powerOfTen(exponent) : `${mantissa}×${powerOfTen(exponent)}`;
}

/** About `count` multiples of 1, 2 or 5 times a power of ten, none closer together than `leastStep`. */
export function linearTicks(from: number, to: number, count: number, leastStep = 0): Tick[] {
  const rough = Math.max((to - from) / count, leastStep);
  let place = exponentOf(rough);
  let factor = [1, 2, 5].find((candidate) => rough / 10 ** place < 1.45 * candidate);
  if (factor === undefined) [factor, place] = [1, place + 1];
  const step = factor * 10 ** place;
  const first = Math.ceil(from / step - SLACK);
  const length = Math.floor(to / step + SLACK) - first + 1;

  const exponent = exponentOf(Math.max(Math.abs(from), Math.abs(to)));
  const shared = exponent < -3 || exponent > 4 ? exponent : 0;
  return Array.from({ length }, (_, i) => {
    const units = (first + i) * factor;
    const mantissa = Number(`${units}e${place - shared}`).toFixed(Math.max(0, shared - place));
    const label = shared === 0 ? mantissa : `${mantissa}×${powerOfTen(shared)}`;
    return { value: Number(`${units}e${place}`), label: units === 0 ? "0" : label.replace("-", "−") };
  });
}

/** Ticks of a log axis: every few decades, or within decades where there are few. */
export function logTicks(from: number, to: number, count: number): Tick[] {
  const decades = Math.log10(to) - Math.log10(from);
  if (decades < 0.8) return linearTicks(from, to, Math.min(count, 5));
  const factors = 3 * decades <= count + 1 || decades < 2 ? [1, 2, 5] : [1];
  const stride =
    [1, 2, 3, 4, 5, 10, 20, 50, 100].find((candidate) => decades / candidate <= count + 1) ?? 200;
  const isNearOne = from >= 1e-3 && to <= 1e4;
  const ticks: Tick[] = [];
  for (
    let exponent = stride * Math.floor(exponentOf(from) / stride);
    exponent <= exponentOf(to);
    exponent += stride
  ) {
    for (const factor of factors) {
      const value = Number(`${factor}e${exponent}`);
      const power = (factor === 1 ? "" : `${factor}×`) + powerOfTen(exponent);
      ticks.push({ value, label: isNearOne ? String(value) : power });
    }
  }
  return ticks.filter(({ value }) => value >= from * (1 - SLACK) && value <= to * (1 + SLACK));
}
