/** One pair of axes with its marks, as a layered vega-lite specification. */
import { brief, KantorError } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { checkOptionalText } from "../checks.js";
import { Axis, checkAxis, extentOf, type Range, widen } from "./axis.js";
import { checkContours, type Contours } from "./contours.js";
import { exactLayers } from "./exact.js";
import type { AxesOptions, Field } from "./field.js";
import { checkHeatmap, type Heatmap, heatmapLayers } from "./heatmap.js";
import { colorBar, legendLayers } from "./legend.js";
import { type Frame, labelLayers, seriesLayers } from "./marks.js";
import { type LabelOptions, PANEL_OPTIONS, type PanelOptions, type VegaLiteSpec } from "./options.js";
import {
  checkLabels,
  checkPolylines,
  checkRules,
  checkSeries,
  givenAbscissae,
  type Rule,
  type Series,
} from "./series.js";

/** How a figure is drawn for a file, where that differs from the screen. */
export interface View {
  /** Factors on the width and the height of each frame. */
  readonly stretch?: readonly [number, number];
  /** Where a legend stands whose place is not given. */
  readonly legend?: "bottom";
  /** The dots along a pixel. */
  readonly detail?: number;
  /** Holds every number as it was given or sampled, in place of what can be seen. */
  readonly isExact?: boolean;
}

/** A panel or a figure, checked and sampled. */
export interface Drawing {
  /** Lines of text that say what it shows. */
  readonly summary: readonly string[];
  /** The pixels within frames, across and down. Unknown for a user's own specification. */
  readonly size?: readonly [number, number];
  spec(view: View): VegaLiteSpec;
}

/** The grids of a panel, which its specification holds only as an image or as level lines. */
export interface Fields {
  readonly fields: Readonly<Record<"heatmap" | "contours", Field | undefined>>;
}

/** The place of a legend, or false for none. */
type Legend = "right" | "bottom" | false;

/** Everything in a panel, checked and sampled. */
interface Content {
  readonly axes: AxesOptions;
  readonly heatmap?: Heatmap;
  readonly contours?: Contours;
  readonly mesh: readonly Series[];
  readonly series: readonly Series[];
  readonly rules: readonly Rule[];
  readonly labels: readonly LabelOptions[];
}

/** The room left around the data, as a share of its range. */
const MARGIN = 0.05;

/** In pixels. */
const SIZE = { width: 480, height: 300, least: 40, most: 4000 };

/** The text form names no more series than this. */
const MOST_NAMED = 12;

function checkContent(options: PanelOptions): Content {
  const axes = { x: checkAxis("x", options.x), y: checkAxis("y", options.y) };
  const heatmap = options.heatmap === undefined ? undefined : checkHeatmap(options.heatmap, axes);
  const contours = options.contours ? checkContours(options.contours, axes, heatmap) : undefined;
  const domain =
    axes.x.domain ??
    heatmap?.extent.x ??
    extentOf(contours?.field.x ?? givenAbscissae(options, axes.x.log), axes.x.log);
  return {
    axes,
    heatmap,
    contours,
    mesh: checkPolylines(options.polylines),
    series: checkSeries(options, { ...axes, domain }),
    rules: checkRules(options.rules),
    labels: checkLabels(options.labels),
  };
}

/** The values of a series that the axis `side` should show. Points beyond a given range of x do not count. */
function reachOf(series: Series, side: "x" | "y", axes: AxesOptions): readonly number[] {
  if (side === "x") return series.x;
  if (series.view !== undefined) return series.view;
  const [from, to] = axes.x.domain ?? [-Infinity, Infinity];
  const isInside = (i: number): boolean => series.x[i] >= from && series.x[i] <= to;
  const inside = series.y.map((y, i) => (isInside(i) ? y : NaN));
  const bars = (series.errors ?? []).flatMap((error, i) => [inside[i] - error, inside[i] + error]);
  return extentOf(inside) === undefined ? series.y : inside.concat(bars);
}

function rangeOf(content: Content, side: "x" | "y", isEqual: boolean): Range {
  const { axes, heatmap, contours, mesh, series, rules, labels } = content;
  const { domain, log = false } = axes[side];
  if (domain !== undefined) return domain;
  const fields = [...(heatmap?.extent[side] ?? []), ...(contours?.field[side] ?? [])];
  const marks = [
    ...[...mesh, ...series].map((one) => reachOf(one, side, axes)),
    rules.filter(({ axis }) => axis === side).map(({ value }) => value),
    labels.map((label) => label[side]),
  ];
  const extents = [fields, ...marks].flatMap((values) => extentOf(values, log) ?? []);
  // Curves run from edge to edge and fields fill the frame, but markers and meshes need room.
  const isCurvesOnly =
    mesh.length === 0 &&
    labels.length === 0 &&
    !isEqual &&
    series.every(({ marker }) => marker === undefined);
  const isTight = fields.length > 0 || (side === "x" && isCurvesOnly);
  return widen(extentOf(extents, log), log, isTight ? 0 : MARGIN);
}

function frameOf(content: Content, options: PanelOptions, { stretch = [1, 1], detail = 1 }: View): Frame {
  const { axes, heatmap, series } = content;
  const isEqual = checkChoice("aspect", options.aspect ?? "free", ["equal", "free"]) === "equal";
  const x = rangeOf(content, "x", isEqual);
  const y = rangeOf(content, "y", isEqual);
  let width = checkInteger("width", options.width ?? SIZE.width, SIZE.least, SIZE.most);
  let height = checkInteger("height", options.height ?? SIZE.height, SIZE.least, SIZE.most);
  if (isEqual) {
    if (Boolean(axes.x.log) !== Boolean(axes.y.log)) {
      throw new KantorError(
        `aspect "equal" needs both axes linear or both logarithmic; leave it out, or change log`,
      );
    }
    const span = ([from, to]: Range): number => (axes.x.log ? Math.log(to / from) : to - from);
    const unit = Math.min(width / span(x), height / span(y));
    [width, height] = [unit * span(x), unit * span(y)];
  }
  const [across, down] = isEqual ? [Math.min(...stretch), Math.min(...stretch)] : stretch;
  width = Math.max(1, Math.round(across * width));
  height = Math.max(1, Math.round(down * height));
  const isWhole = (side: "x" | "y"): boolean => {
    const lists = [...series.map((one) => one[side]), ...(heatmap ? [heatmap.field[side]] : [])];
    const [from, to] = side === "x" ? x : y;
    return to - from >= 2 && lists.length > 0 && lists.every((list) => list.every(Number.isInteger));
  };
  return {
    x: new Axis(axes.x, x, width, isWhole("x")),
    y: new Axis(axes.y, y, height, isWhole("y")),
    detail,
  };
}

function summarise({ heatmap, contours, mesh, series }: Content, frame: Frame): string[] {
  const span = ([from, to]: Range): string => `${brief(from, 3)} to ${brief(to, 3)}`;
  const axis = (side: "x" | "y"): string => {
    const { options, range } = frame[side];
    return `${options.title || side} (${options.log ? "log, " : ""}${span(range)})`;
  };
  const count = (amount: number, noun: string): string[] =>
    amount === 0 ? [] : [`${amount} ${noun}${amount === 1 ? "" : "s"}`];
  const lines = series.filter(({ line }) => line !== undefined).length;
  const marks = [
    ...(heatmap ? [`heat map of ${heatmap.label ?? "values"} from ${span(heatmap.range)}`] : []),
    ...count(contours?.series.length ?? 0, "contour level"),
    ...(mesh.length > 0 ? ["polylines"] : []),
    ...count(lines, "line"),
    ...count(series.length - lines, "point set"),
  ];
  const labels = series.flatMap(({ label }) => label ?? []);
  const named = labels.length > MOST_NAMED ? [...labels.slice(0, MOST_NAMED), "…"] : labels;
  return [
    `${axis("y")} against ${axis("x")}`,
    `${marks.join(", ") || "nothing drawn"}${named.length > 0 ? `: ${named.join("; ")}` : ""}`,
  ];
}

function layersOf(content: Content, frame: Frame, legend: Legend, isExact: boolean): VegaLiteSpec[] {
  const { heatmap, contours, mesh, rules, labels } = content;
  const series = [...mesh, ...(contours?.series ?? []), ...content.series];
  const marks = isExact ? exactLayers(series, rules, frame) : seriesLayers(series, rules, frame);

  // The axes belong to the layers of data, so there is always one, if empty.
  const data = [...marks, ...labelLayers(labels, rules, frame)];
  const layers: VegaLiteSpec[] = [
    {
      encoding: { x: frame.x.encoding("x"), y: frame.y.encoding("y") },
      layer: data.length > 0 ? data : [{ data: { values: [] }, mark: "point" }],
    },
  ];
  let left = frame.x.length;
  if (heatmap !== undefined) {
    const colors = new Axis({ log: heatmap.log }, heatmap.range, frame.y.length);
    layers.unshift(...heatmapLayers(heatmap, frame, colors));
    const bar = colorBar(heatmap, colors, frame);
    if (legend) layers.push(...bar.layers);
    left = bar.right;
  }
  if (legend) layers.push(...legendLayers(series, frame, { place: legend, left, title: contours?.label }));
  return layers;
}

/** Checks one panel and samples its functions. `usualLegend` is where a legend stands whose place is not given. */
export function drawPanel(options: PanelOptions, usualLegend: Legend = "right"): Required<Drawing> & Fields {
  checkOptions("plot", options, PANEL_OPTIONS);
  const title = checkOptionalText("title", options.title);
  const { legend = true } = options;
  if (typeof legend !== "boolean") checkChoice("legend", legend, ["right", "bottom"]);
  const content = checkContent(options);
  const usual = frameOf(content, options, {});
  const { heatmap, contours } = content;
  return {
    summary: summarise(content, usual),
    size: [usual.x.length, usual.y.length],
    fields: {
      heatmap: heatmap?.field,
      contours: contours?.field === heatmap?.field ? undefined : contours?.field,
    },
    spec(view) {
      const frame = view.stretch || view.detail ? frameOf(content, options, view) : usual;
      const place = legend === true ? (view.legend ?? usualLegend) : legend;
      const layer = layersOf(content, frame, place, view.isExact ?? false);
      return {
        ...(title === undefined ? {} : { title }),
        width: frame.x.length,
        height: frame.y.length,
        layer,
      };
    },
  };
}
