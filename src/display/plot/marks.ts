/** The vega-lite layers of series, rules and labels. Data goes in as CSV, a fraction of the size of JSON. */
import type { Axis } from "./axis.js";
import type { LabelOptions, VegaLiteSpec } from "./options.js";
import type { Rule, Series, Style } from "./series.js";
import { DASHES } from "./style.js";
import { thin, type Vertex, visiblePieces } from "./thinning.js";

/** The two axes of a panel. */
export interface Frame {
  readonly x: Axis;
  readonly y: Axis;
  /** The dots along a pixel: 1 on a screen, and more in print. */
  readonly detail: number;
}

/** Half the width of the cap of an error bar, in pixels. */
export const CAP = 3;

/** An empty row breaks a line. */
const GAP = ",";

/** The vega-lite mark of a line that joins its points in their order. */
export function lineMark(color: string, { dash, width }: NonNullable<Style["line"]>): VegaLiteSpec {
  const strokeDash = dash === "solid" ? {} : { strokeDash: DASHES[dash] };
  return { type: "line", order: false, color, strokeWidth: width, strokeJoin: "round", ...strokeDash };
}

/** The vega-lite mark of a marker. */
export function pointMark(color: string, { shape, size, open }: NonNullable<Style["marker"]>): VegaLiteSpec {
  // Shapes with corners look smaller than a circle of the same width.
  const area = Math.round(size * size * (shape === "circle" || shape === "square" ? 1 : 1.5));
  return {
    type: "point",
    color,
    shape,
    size: area,
    opacity: 1,
    ...(open ? { strokeWidth: 1.2 } : { filled: true }),
  };
}

/** Gathers rows by their mark, so that all series of one style share a layer. */
class Layers {
  readonly #rows = new Map<string, string[][]>();

  constructor(readonly frame: Frame) {}

  addCurve(mark: VegaLiteSpec, vertices: readonly Vertex[]): void {
    const pieces = visiblePieces(vertices, [this.frame.x.length, this.frame.y.length]);
    this.#add(
      mark,
      pieces.flatMap((piece) => [...thin(piece, this.frame.detail).map((vertex) => this.#row(vertex)), GAP]),
    );
  }

  /** Of markers that fall within one `cell` of pixels, only the first is drawn. */
  addMarkers(mark: VegaLiteSpec, vertices: readonly Vertex[], cell: number): void {
    const rows = new Map<string, string>();
    for (const [x, y] of vertices) {
      const key = `${Math.round(x / cell)},${Math.round(y / cell)}`;
      if (this.frame.x.holds(x) && this.frame.y.holds(y) && !rows.has(key)) rows.set(key, this.#row([x, y]));
    }
    this.#add(mark, [...rows.values()]);
  }

  specs(): VegaLiteSpec[] {
    return [...this.#rows].map(([mark, rows]) => ({
      data: {
        values: ["x,y", ...rows.flat()].join("\n"),
        format: { type: "csv", parse: { x: "number", y: "number" } },
      },
      mark: JSON.parse(mark) as unknown,
    }));
  }

  #row([x, y]: Vertex): string {
    return `${this.frame.x.write(x, this.frame.detail)},${this.frame.y.write(y, this.frame.detail)}`;
  }

  #add(mark: VegaLiteSpec, rows: string[]): void {
    const key = JSON.stringify(mark);
    if (rows.length > 0) this.#rows.set(key, [...(this.#rows.get(key) ?? []), rows]);
  }
}

function errorBars({ x, y, errors = [] }: Series, frame: Frame): Vertex[] {
  const gap: Vertex = [NaN, NaN];
  return errors.flatMap((error, i): Vertex[] => {
    const centre = frame.x.toPixel(x[i]);
    const top = frame.y.toPixel(y[i] + error);
    // On a log axis a bar that reaches zero runs out of the frame.
    const bottom = frame.y.options.log && y[i] <= error ? -frame.y.length : frame.y.toPixel(y[i] - error);
    if (!(top - bottom >= 1)) return [];
    const cap = (height: number): Vertex[] => [[centre - CAP, height], [centre + CAP, height], gap];
    return [[centre, bottom], [centre, top], gap, ...cap(bottom), ...cap(top)];
  });
}

/** The layers of rules and, above them, of series. */
export function seriesLayers(all: readonly Series[], rules: readonly Rule[], frame: Frame): VegaLiteSpec[] {
  const layers = new Layers(frame);
  for (const { axis, value, color, line } of rules) {
    const at = frame[axis].toPixel(value);
    const ends: Vertex[] =
      axis === "x"
        ? [
            [at, 0],
            [at, frame.y.length],
          ]
        : [
            [0, at],
            [frame.x.length, at],
          ];
    if (line) layers.addCurve(lineMark(color, line), ends);
  }
  for (const series of all) {
    const { color, line, marker } = series;
    const vertices = series.x.map((x, i): Vertex => [frame.x.toPixel(x), frame.y.toPixel(series.y[i])]);
    if (line) layers.addCurve(lineMark(color, line), vertices);
    layers.addCurve(lineMark(color, { dash: "solid", width: 1 }), errorBars(series, frame));
    if (marker) layers.addMarkers(pointMark(color, marker), vertices, marker.size / (4 * frame.detail));
    else if (line) {
      // A point between two gaps has no segment, and would vanish.
      const isGap = (vertex?: Vertex): boolean =>
        vertex === undefined || !Number.isFinite(vertex[0] + vertex[1]);
      const lone = vertices.filter((_, i) => isGap(vertices[i - 1]) && isGap(vertices[i + 1]));
      layers.addMarkers(pointMark(color, { shape: "circle", size: 2.5 * line.width, open: false }), lone, 1);
    }
  }
  return layers.specs();
}

/** A layer of text. Its places are in the units of the axes, unless `encoding` says otherwise. */
export function textLayers(
  texts: readonly LabelOptions[],
  mark: VegaLiteSpec,
  encoding: VegaLiteSpec = {},
): VegaLiteSpec[] {
  if (texts.length === 0) return [];
  return [
    {
      data: { values: texts },
      mark: { type: "text", ...mark },
      encoding: { ...encoding, text: { field: "text" } },
    },
  ];
}

/** The layers of labels, and of the labels of rules, which stand at the right or the top of the frame. */
export function labelLayers(
  labels: readonly LabelOptions[],
  rules: readonly Rule[],
  { x, y }: Frame,
): VegaLiteSpec[] {
  const visible = (texts: readonly LabelOptions[]): LabelOptions[] =>
    texts.filter((text) => text.text !== "" && x.holds(x.toPixel(text.x)) && y.holds(y.toPixel(text.y)));
  const farEnd = (axis: Axis): number => axis.range[axis.options.reverse ? 0 : 1];
  const beside = (side: "x" | "y"): LabelOptions[] =>
    rules
      .filter(({ axis }) => axis === side)
      .map(({ value, label = "" }) => ({ x: farEnd(x), y: farEnd(y), [side]: value, text: label }));
  return [
    ...textLayers(visible(labels), { baseline: "bottom", dy: -4 }),
    ...textLayers(visible(beside("y")), { align: "right", baseline: "bottom", dx: -5, dy: -2 }),
    ...textLayers(visible(beside("x")), { align: "left", baseline: "top", dx: 4, dy: 5 }),
  ];
}
