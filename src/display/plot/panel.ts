/** One pair of axes with its marks, as a layered vega-lite specification. */
import { brief, KantorError } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { checkOptionalText } from "../checks.js";
import { Axis, checkAxis, extentOf, type Range, widen } from "./axis.js";
import { checkContours, type Contours } from "./contours.js";
import type { AxesOptions } from "./field.js";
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

/** A specification, and lines of text that say what it shows. */
export interface Drawing {
  readonly spec: VegaLiteSpec;
  readonly summary: readonly string[];
}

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
    axes.x.domain ?? heatmap?.extent.x ?? extentOf(contours?.field.x ?? givenAbscissae(options), axes.x.log);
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

function frameOf(content: Content, options: PanelOptions): Frame {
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
    width = Math.max(1, Math.round(unit * span(x)));
    height = Math.max(1, Math.round(unit * span(y)));
  }
  const isWhole = (side: "x" | "y"): boolean => {
    const lists = [...series.map((one) => one[side]), ...(heatmap ? [heatmap.field[side]] : [])];
    const [from, to] = side === "x" ? x : y;
    return to - from >= 2 && lists.length > 0 && lists.every((list) => list.every(Number.isInteger));
  };
  return { x: new Axis(axes.x, x, width, isWhole("x")), y: new Axis(axes.y, y, height, isWhole("y")) };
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

/** Checks and draws one panel. */
export function drawPanel(options: PanelOptions): Drawing {
  checkOptions("plot", options, PANEL_OPTIONS);
  const title = checkOptionalText("title", options.title);
  const { legend = true } = options;
  const place =
    typeof legend === "boolean" ? "right" : checkChoice("legend", legend, ["right", "bottom"] as const);
  const content = checkContent(options);
  const { heatmap, contours, mesh, rules, labels } = content;
  const frame = frameOf(content, options);
  const series = [...mesh, ...(contours?.series ?? []), ...content.series];

  // The axes belong to the layers of data, so there is always one, if empty.
  const data = [...seriesLayers(series, rules, frame), ...labelLayers(labels, rules, frame)];
  const layer: VegaLiteSpec[] = [
    {
      encoding: { x: frame.x.encoding("x"), y: frame.y.encoding("y") },
      layer: data.length > 0 ? data : [{ data: { values: [] }, mark: "point" }],
    },
  ];
  let left = frame.x.length;
  if (heatmap !== undefined) {
    const colors = new Axis({ log: heatmap.log }, heatmap.range, frame.y.length);
    layer.unshift(...heatmapLayers(heatmap, frame.x, frame.y, colors));
    const bar = colorBar(heatmap, colors, frame);
    if (legend) layer.push(...bar.layers);
    left = bar.right;
  }
  if (legend) layer.push(...legendLayers(series, frame, { place, left, title: contours?.label }));
  return {
    spec: { ...(title === undefined ? {} : { title }), width: frame.x.length, height: frame.y.length, layer },
    summary: summarise(content, frame),
  };
}
