/** The level lines of a field, as series. */
import { contours } from "d3-contour";
import { checkInteger, checkNumbers, checkOptions } from "../../core/options.js";
import { checkOptionalText } from "../checks.js";
import { extentOf, widen } from "./axis.js";
import { type AxesOptions, checkField, coordinateAt, type Field, FIELD_OPTIONS, valueAt } from "./field.js";
import type { Heatmap } from "./heatmap.js";
import type { ContourOptions } from "./options.js";
import type { Series } from "./series.js";
import { checkColor, INK, rampColor } from "./style.js";
import { labelOf, linearTicks, logTicks, type Tick } from "./ticks.js";

/** Level lines, from the highest down as in their legend. */
export interface Contours {
  readonly field: Field;
  readonly label?: string;
  readonly series: readonly Series[];
}

const DEFAULT_LEVELS = 8;
const MOST_LEVELS = 200;

/** A vertex is on its level to rounding, which is below this share of the largest value. */
const ON_LEVEL = 1e-12;

/** The end of the ramp is too pale for a line on white. */
const DARK_SHARE = 0.85;

function levelsOf(
  field: Field,
  levels: ContourOptions["levels"] = DEFAULT_LEVELS,
  heatmap?: Heatmap,
): Tick[] {
  if (typeof levels !== "number") {
    const sorted = checkNumbers("contours.levels", levels).sort((a, b) => a - b);
    return sorted.map((value) => ({ value, label: labelOf(Number(value.toPrecision(6))) }));
  }
  const count = checkInteger("contours.levels", levels, 1, MOST_LEVELS);
  const [from, to] = heatmap?.range ?? widen(extentOf(field.values), false, 0);
  const ticks = heatmap?.log ? logTicks(from, to, count) : linearTicks(from, to, count + 1);
  return ticks.filter(({ value }) => value > from && value < to);
}

function trace(field: Field, level: number): { x: number[]; y: number[] } {
  const columns = field.x.length;
  const rows = field.y.length;
  const [least, greatest] = extentOf(field.values) ?? [0, 0];
  const slack = ON_LEVEL * Math.max(-least, greatest);
  const rings = contours()
    .size([columns, rows])
    .contour(field.values as number[], level)
    .coordinates.flat();
  const x: number[] = [];
  const y: number[] = [];
  for (const [u, v] of rings.flatMap((ring) => [...ring, [NaN, NaN]])) {
    // d3 puts value i at i + 1/2, and closes its rings along the border and around blanks, where no level runs.
    const i = u - 0.5;
    const j = v - 0.5;
    const isInside = i >= 0 && i <= columns - 1 && j >= 0 && j <= rows - 1;
    const isOnLevel = isInside && Math.abs(valueAt(field, i, j) - level) <= slack;
    x.push(isOnLevel ? coordinateAt(field.x, i) : NaN);
    y.push(isOnLevel ? coordinateAt(field.y, j) : NaN);
  }
  return { x, y };
}

/** Checks and traces contours. Over a heat map they are thin and dark; alone they are coloured by level. */
export function checkContours(given: true | ContourOptions, axes: AxesOptions, heatmap?: Heatmap): Contours {
  const options = given === true ? {} : given;
  checkOptions("contours", options, [...FIELD_OPTIONS, "levels", "color"]);
  const borrowed = options.f === undefined && options.values === undefined ? heatmap : undefined;
  const field = borrowed?.field ?? checkField("contours", options, axes);
  const levels = levelsOf(field, options.levels, borrowed);
  const overlay = heatmap?.ramp === "sequential" ? "#ffffff" : INK;
  const color = checkColor("contours.color", options.color) ?? (heatmap && overlay);
  const series = levels.map(({ value, label }, k): Series => {
    const shade = rampColor("sequential", (DARK_SHARE * k) / Math.max(1, levels.length - 1));
    return {
      ...trace(field, value),
      label: color === undefined ? label : undefined,
      color: color ?? `rgb(${shade.join(",")})`,
      line: {
        dash: value < 0 && color !== undefined ? "dashed" : "solid",
        width: heatmap === undefined ? 1.3 : 0.7,
      },
    };
  });
  return { field, label: checkOptionalText("contours.label", options.label), series: series.reverse() };
}
