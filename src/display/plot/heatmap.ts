/** A field as colours. It is drawn as a PNG, since a rectangle for each value would swell the notebook. */
import { encode } from "fast-png";
import { checkChoice, checkOptions } from "../../core/options.js";
import { checkFlag, checkOptionalText } from "../checks.js";
import { type Axis, checkRange, extentOf, type Range, widen } from "./axis.js";
import {
  type AxesOptions,
  checkField,
  coordinateAt,
  type Field,
  FIELD_OPTIONS,
  indexAt,
  valueAt,
} from "./field.js";
import type { Frame } from "./marks.js";
import type { HeatmapOptions, VegaLiteSpec } from "./options.js";
import { INK, type Ramp, rampColor } from "./style.js";

/** A field with its colour scale. */
export interface Heatmap {
  readonly field: Field;
  readonly label?: string;
  readonly ramp: Ramp;
  readonly log: boolean;
  /** The values at the ends of the ramp. */
  readonly range: Range;
  readonly smooth: boolean;
  /** The rectangle that it covers. */
  readonly extent: Record<"x" | "y", Range>;
}

/** Enough that steps are hard to see, and odd so that zero has a colour of its own. */
const SHADES = 95;

/** Screen pixels for each pixel of a smooth image; the viewer interpolates. */
const SMOOTH_PIXEL = 2;

/** In print, where a pixel is two thirds of a point, this is over 300 dpi, which journals ask of halftones. */
const FINEST_PIXEL = 1 / 3;

/** Values count as of both signs if the lesser sign reaches this share of the greater. */
const BOTH_SIGNS = 0.02;

/** A log scale shows no more decades than a double has digits, unless it is given a domain. */
const LOG_DEPTH = 1e-16;

function colorRange(extent: Range | undefined, scale: HeatmapOptions["scale"]): Range {
  const [least, greatest] = widen(extent, scale === "log", 0);
  if (scale === "log") return [Math.max(least, LOG_DEPTH * greatest), greatest];
  const reach = Math.max(-least, greatest);
  return scale === "diverging" ? [-reach, reach] : [least, greatest];
}

/** Checks a heat map and chooses its colour scale. */
export function checkHeatmap(options: HeatmapOptions, axes: AxesOptions): Heatmap {
  checkOptions("heatmap", options, [...FIELD_OPTIONS, "scale", "domain", "smooth"]);
  const field = checkField("heatmap", options, axes);
  const log = options.scale === "log";
  const domain = options.domain === undefined ? undefined : checkRange("heatmap.domain", options.domain, log);
  const extent = domain ?? extentOf(field.values, log);
  const [least, greatest] = extent ?? [0, 0];
  const hasBothSigns = Math.min(-least, greatest) > BOTH_SIGNS * Math.max(-least, greatest);
  const usual = hasBothSigns && (domain === undefined || least === -greatest) ? "diverging" : "linear";
  const scale = checkChoice("heatmap.scale", options.scale ?? usual, ["linear", "diverging", "log"]);
  const isSampled = options.f !== undefined || options.x !== undefined;
  const smooth =
    (checkFlag("heatmap.smooth", options.smooth) ?? isSampled) && field.x.length > 1 && field.y.length > 1;
  const overhang = smooth ? 0 : 0.5;
  const cover = (side: "x" | "y"): Range => {
    const grid = field[side];
    const from = coordinateAt(grid, -overhang);
    const start = axes[side].log && from <= 0 ? (grid.find((value) => value > 0) ?? 1) : from;
    return [start, coordinateAt(grid, grid.length - 1 + overhang)];
  };
  return {
    field,
    label: checkOptionalText("heatmap.label", options.label),
    ramp: scale === "diverging" ? "diverging" : "sequential",
    log,
    range: domain !== undefined && scale !== "diverging" ? domain : colorRange(extent, scale),
    smooth,
    extent: { x: cover("x"), y: cover("y") },
  };
}

/** A PNG as a data URI. `fractionAt` gives each pixel's place on the ramp, or NaN for a blank; row 0 is the top. */
export function rampImage(
  ramp: Ramp,
  width: number,
  height: number,
  fractionAt: (column: number, row: number) => number,
): string {
  const shades = Array.from({ length: SHADES }, (_, shade) => rampColor(ramp, shade / (SHADES - 1)));
  const data = new Uint8Array(width * height);
  for (let index = 0; index < data.length; index++) {
    const fraction = fractionAt(index % width, Math.floor(index / width));
    data[index] = Number.isNaN(fraction)
      ? SHADES
      : Math.round((SHADES - 1) * Math.max(0, Math.min(1, fraction)));
  }
  const png = encode(
    { width, height, data, channels: 1, palette: [...shades, [255, 255, 255]] },
    { zlib: { level: 9 } },
  );
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}

/** An image layer whose top left corner and size are in pixels. */
export function imageLayer(
  url: string,
  box: { x: number; y: number; width: number; height: number },
  smooth = true,
): VegaLiteSpec {
  return {
    data: { values: [{}] },
    mark: {
      type: "image",
      width: box.width,
      height: box.height,
      align: "left",
      baseline: "top",
      aspect: false,
      smooth,
    },
    encoding: { url: { value: url }, x: { value: box.x }, y: { value: box.y } },
  };
}

/** The visible part of a heat map along one direction of the screen, and the grid index at each pixel of it. */
function rasterise(
  heatmap: Heatmap,
  side: "x" | "y",
  frame: Frame,
): { start: number; size: number; indices: number[] } {
  const axis = frame[side];
  const isFlipped = (side === "y") !== (axis.options.reverse ?? false);
  const [low, high] = heatmap.extent[side].map((end) =>
    Math.round(Math.max(0, Math.min(axis.length, axis.toPixel(end)))),
  );
  const size = high - low;
  const length = Math.ceil(size / Math.max(FINEST_PIXEL, (heatmap.smooth ? SMOOTH_PIXEL : 1) / frame.detail));
  const indices = Array.from({ length }, (_, k) => {
    const index = indexAt(heatmap.field[side], axis.toValue(low + ((k + 0.5) * size) / length));
    return heatmap.smooth ? index : Math.round(index);
  });
  return {
    start: isFlipped ? axis.length - high : low,
    size,
    indices: isFlipped ? indices.reverse() : indices,
  };
}

/** The frame once more, since an image hides it. Half a pixel puts a line squarely on a screen's row of pixels. */
function frameLayer({ x, y, detail }: Frame): VegaLiteSpec {
  const shift = detail === 1 ? 0.5 : 0;
  return {
    data: { values: [{}] },
    mark: { type: "rect", filled: false, stroke: INK, strokeWidth: 1 },
    encoding: {
      x: { value: shift },
      x2: { value: x.length + shift },
      y: { value: shift },
      y2: { value: y.length + shift },
    },
  };
}

/** The layers of a heat map, if any of it is in view. `colors` maps a value to its place on the colour bar. */
export function heatmapLayers(heatmap: Heatmap, frame: Frame, colors: Axis): VegaLiteSpec[] {
  const across = rasterise(heatmap, "x", frame);
  const down = rasterise(heatmap, "y", frame);
  if (!(across.size > 0 && down.size > 0)) return [];
  const url = rampImage(heatmap.ramp, across.indices.length, down.indices.length, (column, row) => {
    const value = valueAt(heatmap.field, across.indices[column], down.indices[row]);
    return heatmap.log && value <= 0 ? NaN : colors.toPixel(value) / colors.length;
  });
  const box = { x: across.start, y: down.start, width: across.size, height: down.size };
  return [imageLayer(url, box, heatmap.smooth), frameLayer(frame)];
}
