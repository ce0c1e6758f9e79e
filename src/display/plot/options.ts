/** What can be asked of `plot`. */
import type { MatrixLike } from "../checks.js";

/** Numbers to be drawn. NaN and null leave a gap, as does a value of zero or less on a log axis. */
export type Values = ArrayLike<number | null>;

/** An axis. A string in its place is its title. */
export interface AxisOptions {
  /** Plain text, with symbols in Unicode, as in "ρ (Å)". */
  readonly title?: string;
  /** A logarithmic scale. */
  readonly log?: boolean;
  /** The range shown; by default, that of the data. Functions are sampled over it. */
  readonly domain?: readonly number[];
  /** Runs from high to low, as the rows of a matrix do. */
  readonly reverse?: boolean;
  /** Where the ticks stand; by default at round numbers. */
  readonly ticks?: readonly number[];
}

/** The dash patterns of lines. */
export type Dash = "solid" | "dashed" | "dotted" | "dash-dot";

/** The shapes of markers. */
export type MarkerShape = "circle" | "square" | "triangle" | "diamond" | "cross";

/** What lines and points have in common. */
export interface SeriesOptions {
  /** Its entry in the legend. Without a label it has none. */
  readonly label?: string;
  /** A CSS colour, or an index into the palette, so that two series can share a colour. By default the next. */
  readonly color?: string | number;
  /** By default 0, 1, 2, … */
  readonly x?: Values;
  /** Half-heights of error bars. */
  readonly errors?: Values;
}

/** A curve through the points `x`, `y` in their order, or the graph of `f`. */
export interface LineOptions extends SeriesOptions {
  /** One height for each `x`. Give this or `f`. */
  readonly y?: Values;
  /** Sampled at `x` if that is given, and otherwise adaptively over `domain`. */
  readonly f?: (x: number) => number;
  /** Where `f` is drawn; by default over the domain of the x axis. */
  readonly domain?: readonly number[];
  /** True means "dashed". */
  readonly dash?: boolean | Dash;
  /** Marks each point. True picks a shape. */
  readonly markers?: boolean | MarkerShape;
  /** In pixels; by default 1.6. */
  readonly width?: number;
}

/** Markers at the points `x`, `y`. */
export interface PointOptions extends SeriesOptions {
  /** One height for each `x`. */
  readonly y: Values;
  /** Of the markers. */
  readonly shape?: MarkerShape;
  /** The diameter in pixels; by default 6. */
  readonly size?: number;
  /** Draws only the outline. */
  readonly open?: boolean;
}

/** A reference line across the plot: vertical at `x`, or horizontal at `y`. By default grey and dashed. */
export interface RuleOptions {
  /** Where a vertical line stands. */
  readonly x?: number;
  /** Where a horizontal line lies. */
  readonly y?: number;
  /** Written beside the line. */
  readonly label?: string;
  /** A CSS colour, or an index into the palette. */
  readonly color?: string | number;
  /** True means "dashed", and false a solid line. */
  readonly dash?: boolean | Dash;
}

/** Text just above a point. */
export interface LabelOptions {
  /** Of the point, in the units of its axis. */
  readonly x: number;
  /** Likewise. */
  readonly y: number;
  /** Plain text, with symbols in Unicode. */
  readonly text: string;
}

/** A function of two variables: `f`, sampled over the domains of the axes, or `values` on a grid. */
export interface FieldOptions {
  /** NaN leaves a point blank, as outside a domain. */
  readonly f?: (x: number, y: number) => number;
  /** One row for each y: `values[j][i]` is the value at `x[i]`, `y[j]`. */
  readonly values?: readonly Values[] | MatrixLike<number>;
  /** Ascending, but not necessarily evenly spaced. With `values`, by default 0, 1, 2, … */
  readonly x?: Values;
  /** Like `x`, with one entry for each row of `values`. */
  readonly y?: Values;
  /** The title of the colour bar or of the legend. */
  readonly label?: string;
}

/** A field as colours. */
export interface HeatmapOptions extends FieldOptions {
  /** "diverging" is white at zero, and is the default for values of both signs. "log" leaves zero blank. */
  readonly scale?: "linear" | "diverging" | "log";
  /** The values at the ends of the colour bar. */
  readonly domain?: readonly number[];
  /** Interpolates between the values, or else draws a cell for each. By default, if `x` or `f` is given. */
  readonly smooth?: boolean;
}

/** A field as level lines. Without a field of their own they use that of the heat map. */
export interface ContourOptions extends FieldOptions {
  /** The levels, or roughly how many; by default about 8. */
  readonly levels?: number | readonly number[];
  /** One colour for all levels, which then have no legend. */
  readonly color?: string | number;
}

/** One pair of axes and what is drawn between them. All kinds of marks combine. */
export interface PanelOptions {
  /** Plain text above the panel. */
  readonly title?: string;
  /** The title of the horizontal axis, or its options. */
  readonly x?: string | AxisOptions;
  /** The title of the vertical axis, or its options. */
  readonly y?: string | AxisOptions;
  /** Curves through points, and graphs of functions. */
  readonly lines?: readonly LineOptions[];
  /** Sets of markers, which may have error bars. */
  readonly points?: readonly PointOptions[];
  /** Vertical and horizontal reference lines. */
  readonly rules?: readonly RuleOptions[];
  /** Text at given points. */
  readonly labels?: readonly LabelOptions[];
  /** Thin grey lines, such as the edges of a mesh. Each is a list of vertices [x, y]. */
  readonly polylines?: readonly (readonly ArrayLike<number>[])[];
  /** A function of x and y, drawn as colours. */
  readonly heatmap?: HeatmapOptions;
  /** Level lines of a field. True draws those of the heat map. */
  readonly contours?: boolean | ContourOptions;
  /** "equal" gives a unit the same length on both axes. */
  readonly aspect?: "equal" | "free";
  /** Where the legend stands, or false for none. By default on the right, and below a panel among several. */
  readonly legend?: boolean | "right" | "bottom";
  /** The width between the axes in pixels; by default 480, and less for a panel among several. */
  readonly width?: number;
  /** Likewise the height; by default 300. */
  readonly height?: number;
}

/** A figure: one panel, or several. */
export interface PlotOptions extends PanelOptions {
  /** Options or plots, side by side. The figure's other options, but for `title`, are defaults for each. */
  readonly panels?: readonly (PanelOptions | { readonly options: PlotOptions })[];
  /** Panels in a row; by default 2. */
  readonly columns?: number;
}

/** A vega-lite specification, or a part of one. */
export type VegaLiteSpec = Readonly<Record<string, unknown>>;

/** A vega-lite specification has at least one of these keys, and the options of a plot have none. */
export const SPEC_KEYS = [
  "$schema",
  "mark",
  "layer",
  "concat",
  "hconcat",
  "vconcat",
  "facet",
  "repeat",
] as const;

/** A whole vega-lite specification. Its keys are listed, so that a slip in a plot's options stays a clear type error. */
export type WholeSpec = { readonly [Key in (typeof SPEC_KEYS)[number] | DataKey | LayoutKey]?: unknown };
type DataKey =
  | "data"
  | "datasets"
  | "transform"
  | "encoding"
  | "projection"
  | "params"
  | "spec"
  | "resolve"
  | "name"
  | "description"
  | "usermeta";
type LayoutKey =
  | "title"
  | "width"
  | "height"
  | "columns"
  | "align"
  | "bounds"
  | "center"
  | "spacing"
  | "autosize"
  | "padding"
  | "background"
  | "view"
  | "config";

/** The names in `PanelOptions`. */
export const PANEL_OPTIONS = [
  "title",
  "x",
  "y",
  "lines",
  "points",
  "rules",
  "labels",
  "polylines",
  "heatmap",
  "contours",
  "aspect",
  "legend",
  "width",
  "height",
];

/** The names in `PlotOptions`. */
export const PLOT_OPTIONS = [...PANEL_OPTIONS, "panels", "columns"];

/** The options of an axis in their long form. */
export function axisOptions(axis: string | AxisOptions | undefined): AxisOptions {
  return typeof axis === "string" ? { title: axis } : (axis ?? {});
}
