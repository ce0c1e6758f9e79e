/**
 * Legends and colour bars, drawn as layers beside the frame. The legends of vega-lite cannot show a line,
 * a marker, and a line with markers side by side, and its colour bars know nothing of an image.
 */
import type { Axis } from "./axis.js";
import { type Heatmap, imageLayer, rampImage } from "./heatmap.js";
import { type Frame, pointMark, textLayers } from "./marks.js";
import type { LabelOptions, VegaLiteSpec } from "./options.js";
import type { Style } from "./series.js";
import { DASHES, FONT_SIZE, textWidth } from "./style.js";

// Lengths in pixels.
const MARGIN = 14;
const ROW = 18;
const SAMPLE = 24;
const BAR = 12;
const BELOW_AXIS = 58;

/** Places that are pixels from the top left corner of the frame. */
const IN_PIXELS = {
  x: { field: "x", type: "quantitative", scale: null, axis: null },
  y: { field: "y", type: "quantitative", scale: null, axis: null },
};

/** Layers, and how far they reach to the right of the frame's left edge. */
export interface Key {
  readonly layers: VegaLiteSpec[];
  readonly right: number;
}

function widest(texts: readonly string[]): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, textWidth(text)), 0));
}

/** The colour bar of a heat map. `colors` is its scale, as long as the frame is high. */
export function colorBar({ ramp, label }: Heatmap, colors: Axis, frame: Frame): Key {
  const left = frame.x.length + MARGIN;
  const height = colors.length;
  const steps = 128;
  const url = rampImage(ramp, 1, steps, (_, row) => 1 - (row + 0.5) / steps);
  const ticks = colors.ticks(48, false).map(({ value, label }) => ({
    x: left + BAR,
    y: Math.round(height - colors.toPixel(value)),
    text: label,
  }));
  const titleAt = left + BAR + widest(ticks.map(({ text }) => text)) + MARGIN + 4;
  const title = label === undefined ? [] : [{ x: titleAt, y: height / 2, text: label }];
  const layers = [
    imageLayer(url, { x: left, y: 0, width: BAR, height }),
    ...textLayers(ticks, { align: "left", dx: 5 }, IN_PIXELS),
    ...textLayers(title, { angle: 270, fontSize: FONT_SIZE + 1 }, IN_PIXELS),
  ];
  return { layers, right: titleAt + title.length * FONT_SIZE };
}

function sampleLayers(styles: readonly Style[], places: readonly LabelOptions[]): VegaLiteSpec[] {
  const lines = styles.flatMap(({ color, line }, i) =>
    line
      ? [{ x: places[i].x, y: places[i].y, end: places[i].x + SAMPLE, color, dash: DASHES[line.dash] }]
      : [],
  );
  const strokes = {
    data: { values: lines },
    mark: { type: "rule", strokeWidth: 1.6 },
    encoding: {
      ...IN_PIXELS,
      x2: { field: "end" },
      stroke: { field: "color", scale: null },
      strokeDash: { field: "dash", scale: null },
    },
  };
  const markers = styles.flatMap(({ color, marker }, i) => {
    if (marker === undefined) return [];
    const encoding = { x: { value: places[i].x + SAMPLE / 2 }, y: { value: places[i].y } };
    return [{ data: { values: [{}] }, mark: pointMark(color, marker), encoding }];
  });
  return lines.length === 0 ? markers : [strokes, ...markers];
}

/** The legend of the series that have labels: in columns from `left` on, or in rows below the frame. */
export function legendLayers(
  series: readonly Style[],
  frame: Frame,
  { place, left, title }: { place: "right" | "bottom"; left: number; title?: string },
): VegaLiteSpec[] {
  const styles = series.filter(({ label }) => label !== undefined);
  if (styles.length === 0) return [];
  const labels = styles.map(({ label = "" }) => label);
  const width = SAMPLE + widest(labels) + MARGIN + 6;
  const corner =
    place === "right" ? { x: left + MARGIN, y: ROW / 2 } : { x: 0, y: frame.y.length + BELOW_AXIS };
  const top = corner.y + (title === undefined ? 0 : ROW);
  const inRow = Math.max(1, Math.floor((frame.x.length + MARGIN) / width));
  const inColumn = Math.ceil(
    labels.length / Math.ceil(labels.length / Math.max(4, Math.floor(frame.y.length / ROW))),
  );
  const places = labels.map((text, i) => {
    const [column, row] =
      place === "right" ? [Math.floor(i / inColumn), i % inColumn] : [i % inRow, Math.floor(i / inRow)];
    return { x: corner.x + column * width, y: top + row * ROW, text };
  });
  return [
    ...sampleLayers(styles, places),
    ...textLayers(places, { align: "left", dx: SAMPLE + 6 }, IN_PIXELS),
    ...textLayers(title === undefined ? [] : [{ ...corner, text: title }], { align: "left" }, IN_PIXELS),
  ];
}
