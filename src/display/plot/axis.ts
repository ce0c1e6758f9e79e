/** An axis: its range, its map to pixels, and its vega-lite encoding. */
import { KantorError, quote } from "../../core/errors.js";
import { checkInterval, checkNumbers, checkOptions } from "../../core/options.js";
import { checkFlag, checkOptionalText, isList } from "../checks.js";
import { exponentOf } from "../format.js";
import { type AxisOptions, axisOptions, type VegaLiteSpec } from "./options.js";
import { textWidth } from "./style.js";
import { labelOf, linearTicks, logTicks, type Tick } from "./ticks.js";

/** From the lower end to the higher. */
export type Range = readonly [number, number];

/** Coordinates are rounded to a tenth of a pixel or finer, which keeps notebooks small. */
const RESOLUTION = 0.1;

/** A range narrower than this share of its values is rounding noise, and is widened as a single value is. */
const NARROWEST = 1e-14;

/** Axes end here, so that arithmetic on their ranges neither overflows nor underflows. */
const SMALLEST = 1e-305;
const LARGEST = 1e305;

/** Requires a finite range, which is positive if it is for a log scale. */
export function checkRange(name: string, value: unknown, log = false): Range {
  const [from, to] = checkInterval(name, value);
  if (!Number.isFinite(to - from)) {
    throw new KantorError(`${name} must be finite to be drawn, but is ${quote(value)}`);
  }
  if (log && from <= 0) {
    throw new KantorError(`${name} must be positive on a log scale, but is ${quote(value)}`);
  }
  return [from, to];
}

/** Checks the options of the axis `name`. */
export function checkAxis(
  name: string,
  given: string | AxisOptions | undefined,
): AxisOptions & { domain?: Range } {
  if (isList(given)) {
    throw new KantorError(
      `${name} describes an axis, but is ${quote(given)}; give a range as ${name}: { domain }, and data as lines: [{ x, y }]`,
    );
  }
  const axis = axisOptions(given);
  checkOptions(`The ${name} axis`, axis, ["title", "log", "domain", "reverse", "ticks"]);
  const log = checkFlag(`${name}.log`, axis.log);
  return {
    title: checkOptionalText(`${name}.title`, axis.title),
    log,
    domain: axis.domain === undefined ? undefined : checkRange(`${name}.domain`, axis.domain, log),
    reverse: checkFlag(`${name}.reverse`, axis.reverse),
    ticks: axis.ticks === undefined ? undefined : checkNumbers(`${name}.ticks`, axis.ticks),
  };
}

/** The least and greatest of the values that a scale can show, if there are any. */
export function extentOf(values: Iterable<number>, log = false): Range | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value) || (log && value < SMALLEST) || Math.abs(value) > LARGEST) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return least <= greatest ? [least, greatest] : undefined;
}

/** A range with `margin` times its length added at each end. A single value, or none, gets room around it. */
export function widen(extent: Range | undefined, log: boolean, margin: number): Range {
  if (extent === undefined) return log ? [1, 10] : [0, 1];
  const [from, to] = extent;
  if (to - from <= Math.max(NARROWEST * Math.abs(to), SMALLEST)) {
    const room = Math.abs(to) > 1e3 * SMALLEST ? Math.abs(to) / 10 : 1;
    return log ? [from / 3, to * 3] : [from - room, to + room];
  }
  if (!log) {
    const room = margin * to - margin * from;
    return [Math.max(from - room, -LARGEST), Math.min(to + room, LARGEST)];
  }
  const factor = 10 ** (margin * (Math.log10(to) - Math.log10(from)));
  return [Math.max(from / factor, SMALLEST), Math.min(to * factor, LARGEST)];
}

/** An axis of `length` pixels. Pixels count from the lower end of the range, even if it is drawn reversed. */
export class Axis {
  readonly #start: number;
  readonly #span: number;

  /** An axis that `isWhole` shows only whole numbers, and has no ticks between them. */
  constructor(
    readonly options: AxisOptions,
    readonly range: Range,
    readonly length: number,
    readonly isWhole = false,
  ) {
    this.#start = this.#straighten(range[0]);
    this.#span = this.#straighten(range[1]) - this.#start;
  }

  /** The pixel of a value. It is not finite if the value cannot be shown. */
  toPixel(value: number): number {
    return ((this.#straighten(value) - this.#start) / this.#span) * this.length;
  }

  toValue(pixel: number): number {
    const straight = this.#start + (pixel / this.length) * this.#span;
    return this.options.log ? 10 ** straight : straight;
  }

  /** Whether a pixel is on the axis, rounding aside. */
  holds(pixel: number): boolean {
    return pixel >= -RESOLUTION && pixel <= this.length + RESOLUTION;
  }

  /** The value at a pixel, with no more digits than can be seen where a pixel has `detail` dots. */
  write(pixel: number, detail = 1): string {
    const value = this.toValue(pixel);
    const quantum = Math.abs(this.toValue(pixel + RESOLUTION / detail) - value);
    if (Math.abs(value) < quantum / 2) return "0";
    const digits = quantum > 0 ? exponentOf(value) - exponentOf(quantum) + 1 : 17;
    return String(Number(value.toPrecision(Math.max(1, Math.min(17, digits)))));
  }

  /** Ticks at least `spacing` pixels apart, and farther if their labels stand side by side. */
  ticks(spacing: number, isHorizontal: boolean): Tick[] {
    const { ticks: given, log } = this.options;
    if (given !== undefined) {
      const shown = given.filter((value) => this.holds(this.toPixel(value)));
      return shown.map((value) => ({ value, label: labelOf(Number(value.toPrecision(6))) }));
    }
    const [from, to] = this.range;
    let best: Tick[] = [];
    // Three intervals may round to a scale of two ticks, so a short axis takes four if it has the room.
    const least = !isHorizontal && this.length >= 2.5 * spacing ? 4 : 3;
    for (let count = Math.max(least, Math.round(this.length / spacing)); count >= 1; count--) {
      const ticks = log ? logTicks(from, to, count) : linearTicks(from, to, count, this.isWhole ? 1 : 0);
      if (ticks.length < 2 && best.length > 0) break;
      best = ticks;
      if (!isHorizontal || !this.#isCrowded(ticks)) break;
    }
    return best;
  }

  /** The vega-lite encoding of this axis as the channel `field`. */
  encoding(field: "x" | "y"): VegaLiteSpec {
    const { title = field, log, reverse } = this.options;
    const ticks = this.ticks(field === "x" ? 65 : 48, field === "x");
    const values = ticks.map(({ value }) => value);
    const labels = JSON.stringify(ticks.map(({ label }) => label));
    return {
      field,
      type: "quantitative",
      scale: {
        domain: this.range,
        nice: false,
        ...(log ? { type: "log" } : { zero: false }),
        ...(reverse && { reverse }),
      },
      axis: {
        title,
        values,
        tickCount: 100,
        labelExpr: `${labels}[indexof(${JSON.stringify(values)}, datum.value)]`,
      },
    };
  }

  #straighten(value: number): number {
    return this.options.log ? Math.log10(value) : value;
  }

  #isCrowded(ticks: readonly Tick[]): boolean {
    return ticks.slice(1).some(({ value, label }, i) => {
      const room = this.toPixel(value) - this.toPixel(ticks[i].value);
      return room < (textWidth(label) + textWidth(ticks[i].label)) / 2 + 8;
    });
  }
}
