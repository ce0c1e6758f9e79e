/** Checks the lines, points, rules and labels of a panel, samples its functions, and gives each its style. */
import { brief, KantorError } from "../../core/errors.js";
import { checkChoice, checkFinite, checkFunction, checkOptions, checkPositive } from "../../core/options.js";
import { checkFlag, checkList, checkOptionalText, checkReal, checkReals, checkText } from "../checks.js";
import { checkRange, extentOf, type Range } from "./axis.js";
import type {
  AxisOptions,
  Dash,
  LabelOptions,
  LineOptions,
  PanelOptions,
  PointOptions,
  RuleOptions,
  MarkerShape,
} from "./options.js";
import { sampleFunction, type Samples } from "./sampling.js";
import { checkColor, checkDash, DASHES, GREY, PALETTE, SHAPES } from "./style.js";

/** How a series is drawn: with a line, with markers, or with both. */
export interface Style {
  readonly label?: string;
  readonly color: string;
  readonly line?: { readonly dash: Dash; readonly width: number };
  readonly marker?: { readonly shape: MarkerShape; readonly size: number; readonly open: boolean };
}

/** Points with a style. */
export interface Series extends Style, Samples {
  readonly errors?: readonly number[];
}

/** A reference line at `value` of the axis `axis`. */
export interface Rule extends Style {
  readonly axis: "x" | "y";
  readonly value: number;
}

/** The axes for which functions are sampled, and the range of those that name none. */
export interface Sampling {
  readonly x: AxisOptions;
  readonly y: AxisOptions;
  readonly domain?: Range;
}

const LINE_WIDTH = 1.6;
const MARKER_SIZE = 6;
const LINE_OPTIONS = ["y", "x", "f", "domain", "label", "color", "dash", "markers", "width", "errors"];
const POINT_OPTIONS = ["y", "x", "label", "color", "shape", "size", "open", "errors"];

function checkData(name: string, options: LineOptions | PointOptions): Samples {
  const y = checkReals(`${name}.y`, options.y);
  const x =
    options.x === undefined
      ? y.map((_, i) => i)
      : checkReals(`${name}.x`, options.x, { of: `${name}.y`, is: y.length });
  return { x, y };
}

function checkGraph(name: string, options: LineOptions, sampling: Sampling): Samples {
  checkFunction(`${name}.f`, options.f, "(x) => x * x");
  if (options.y !== undefined) throw new KantorError(`${name} has both f and y; give one of them`);
  const f = (x: number): number => {
    const y = options.f?.(x);
    return typeof y === "number" ? y : checkReal(`${name}.f(${brief(x)})`, y);
  };
  if (options.x !== undefined) {
    const x = checkReals(`${name}.x`, options.x);
    return { x, y: x.map(f) };
  }
  const domain =
    options.domain === undefined
      ? sampling.domain
      : checkRange(`${name}.domain`, options.domain, sampling.x.log);
  if (domain === undefined) {
    throw new KantorError(`${name}.f needs a range to be drawn over; give x: { domain: [from, to] }`);
  }
  return sampleFunction(f, domain, { x: sampling.x.log, y: sampling.y.log });
}

function checkShared(
  name: string,
  options: LineOptions | PointOptions,
  samples: Samples,
  turn: number,
): Series {
  const length = { of: `${name}.y`, is: samples.y.length };
  return {
    ...samples,
    label: checkOptionalText(`${name}.label`, options.label),
    color: checkColor(`${name}.color`, options.color) ?? PALETTE[turn % PALETTE.length],
    errors:
      options.errors === undefined
        ? undefined
        : checkReals(`${name}.errors`, options.errors, length).map(Math.abs),
  };
}

function checkLine(name: string, options: LineOptions, turn: number, sampling: Sampling): Series {
  const samples = options.f === undefined ? checkData(name, options) : checkGraph(name, options, sampling);
  // Once the colours run out, dashes tell the entries of the legend apart.
  const lap =
    options.label === undefined || options.color !== undefined ? 0 : Math.floor(turn / PALETTE.length);
  const dashes = Object.keys(DASHES) as Dash[];
  const dash = checkDash(`${name}.dash`, options.dash) ?? dashes[lap % dashes.length];
  const width = checkPositive(`${name}.width`, options.width ?? LINE_WIDTH);
  const series = { ...checkShared(name, options, samples, turn), line: { dash, width } };
  const { markers = false } = options;
  if (markers === false) return series;
  const shape =
    markers === true ? SHAPES[turn % SHAPES.length] : checkChoice(`${name}.markers`, markers, SHAPES);
  return { ...series, marker: { shape, size: MARKER_SIZE, open: false } };
}

function checkPoints(name: string, options: PointOptions, turn: number, index: number): Series {
  const marker = {
    shape: checkChoice(`${name}.shape`, options.shape ?? SHAPES[index % SHAPES.length], SHAPES),
    size: checkPositive(`${name}.size`, options.size ?? MARKER_SIZE),
    open: checkFlag(`${name}.open`, options.open) ?? false,
  };
  return { ...checkShared(name, options, checkData(name, options), turn), marker };
}

function entriesOf<Entry>(
  name: string,
  list: readonly Entry[] | undefined,
  known: readonly string[],
): Entry[] {
  const entries = checkList(name, list ?? []) as Entry[];
  entries.forEach((entry, i) => checkOptions(`${name}[${i}]`, entry, known));
  return entries;
}

/** The least and the greatest x of each series that is given as data. */
export function givenAbscissae(panel: PanelOptions, log?: boolean): number[] {
  const lines = entriesOf("lines", panel.lines, LINE_OPTIONS).map((line, i) =>
    line.y === undefined ? [] : checkData(`lines[${i}]`, line).x,
  );
  const points = entriesOf("points", panel.points, POINT_OPTIONS).map(
    (set, i) => checkData(`points[${i}]`, set).x,
  );
  return [...lines, ...points].flatMap((x) => extentOf(x, log) ?? []);
}

/** The lines and then the points of a panel. Those without a colour take the palette's in turn. */
export function checkSeries(panel: PanelOptions, sampling: Sampling): Series[] {
  let turn = 0;
  const turnOf = ({ color }: { color?: unknown }): number =>
    color === undefined ? turn++ : typeof color === "number" ? color : 0;
  return [
    ...entriesOf("lines", panel.lines, LINE_OPTIONS).map((line, i) =>
      checkLine(`lines[${i}]`, line, turnOf(line), sampling),
    ),
    ...entriesOf("points", panel.points, POINT_OPTIONS).map((set, i) =>
      checkPoints(`points[${i}]`, set, turnOf(set), i),
    ),
  ];
}

/** Polylines as one series, with gaps between them. An edge that two of them share is drawn once. */
export function checkPolylines(polylines: PanelOptions["polylines"]): Series[] {
  const x: number[] = [];
  const y: number[] = [];
  const drawn = new Set<string>();
  checkList("polylines", polylines ?? []).forEach((polyline, i) => {
    const vertices = checkList(`polylines[${i}]`, polyline).map((vertex, j) =>
      checkReals(`polylines[${i}][${j}]`, vertex, { of: "a vertex [x, y]", is: 2 }),
    );
    const keys = vertices.map((vertex) => `${vertex[0]},${vertex[1]}`);
    vertices.slice(1).forEach((end, j) => {
      const start = vertices[j];
      const edge = keys[j] < keys[j + 1] ? `${keys[j]};${keys[j + 1]}` : `${keys[j + 1]};${keys[j]}`;
      if (drawn.has(edge)) return;
      drawn.add(edge);
      if (x.at(-1) !== start[0] || y.at(-1) !== start[1]) {
        x.push(NaN, start[0]);
        y.push(NaN, start[1]);
      }
      x.push(end[0]);
      y.push(end[1]);
    });
  });
  return x.length === 0 ? [] : [{ x, y, color: GREY, line: { dash: "solid", width: 0.7 } }];
}

/** Checks the reference lines of a panel. */
export function checkRules(rules: readonly RuleOptions[] | undefined): Rule[] {
  return entriesOf("rules", rules, ["y", "x", "label", "color", "dash"]).map((rule, i) => {
    const name = `rules[${i}]`;
    if ((rule.x === undefined) === (rule.y === undefined)) {
      throw new KantorError(`${name} needs either x, for a vertical line, or y, for a horizontal one`);
    }
    const axis = rule.x === undefined ? "y" : "x";
    return {
      axis,
      value: checkReal(`${name}.${axis}`, rule[axis]),
      label: checkOptionalText(`${name}.label`, rule.label),
      color: checkColor(`${name}.color`, rule.color) ?? GREY,
      line: { dash: checkDash(`${name}.dash`, rule.dash) ?? "dashed", width: 1 },
    };
  });
}

/** Checks the labels of a panel. */
export function checkLabels(labels: readonly LabelOptions[] | undefined): LabelOptions[] {
  return entriesOf("labels", labels, ["text", "x", "y"]).map(({ x, y, text }, i) => ({
    x: checkFinite(`labels[${i}].x`, x),
    y: checkFinite(`labels[${i}].y`, y),
    text: checkText(`labels[${i}].text`, text),
  }));
}
