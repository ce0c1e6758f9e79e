import { KantorError, quote } from "../../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../../core/host.js";
import { lazy } from "../../core/lazy.js";
import { checkOptions } from "../../core/options.js";
import { checkList } from "../checks.js";
import { escapeHtml } from "../escape.js";
import { checkExtension, saveFile } from "../saving/files.js";
import { exactJson } from "../saving/json.js";
import { Shown, snapshot } from "../shown.js";
import { checkRange } from "./axis.js";
import { columnSeries, isNumberTable, type NumberTable } from "./columns.js";
import { adoptSpec, drawFigure, isVegaLite } from "./figure.js";
import { axisOptions, PLOT_OPTIONS, type PlotOptions, type VegaLiteSpec, type WholeSpec } from "./options.js";
import type { Drawing } from "./panel.js";
import { printFigure } from "./print/fitting.js";
import { checkPage, type FigureOptions } from "./print/page.js";
import { type PlotChanges, restyle } from "./restyle.js";
import { renderSvg } from "./svg.js";

/** The bundle entry from which JupyterLab and VS Code draw a live chart. */
export const VEGA_LITE_MIME_TYPE = "application/vnd.vegalite.v5+json";

/** The extensions under which a plot is saved. */
const PLOT_FORMATS = [".svg", ".png", ".json"] as const;

/** A figure: an immutable value that shows itself. Make one with `plot`. */
export class Plot extends Shown {
  /** The options that the plot was made with. */
  readonly options: PlotOptions;
  readonly #drawing: Drawing;
  readonly #spec = lazy(() => snapshot(this.#drawing.spec({})));

  constructor(options: PlotOptions | VegaLiteSpec) {
    super();
    const own = snapshot(options);
    this.#drawing = isVegaLite(own) ? adoptSpec(own) : drawFigure(own);
    this.options = own;
    Object.freeze(this);
  }

  /** The vega-lite specification as it is shown, with the data thinned and rounded to what can be seen. */
  get spec(): VegaLiteSpec {
    return this.#spec();
  }

  /**
   * A copy with some options changed, in all its panels. An axis keeps what the change does not mention, and so do
   * lines, points, fields and panels that are given without data. Any other option is replaced whole.
   *
   * @example
   * states.plot().with({ title: "Morse well", x: "r (Å)", y: "E (eV)", lines: [{ label: "V(r)" }], width: 400 });
   */
  with(changes: PlotChanges): Plot {
    checkOptions("plot", changes, isVegaLite(this.options) ? ["title", "width", "height"] : PLOT_OPTIONS);
    return new Plot(restyle(this.options, changes));
  }

  /** The figure as an SVG document. */
  toSVG(): Promise<string> {
    return renderSvg(this.spec);
  }

  /** The figure as an HTML image. Unlike inline SVG, this shows in a notebook that is not trusted. */
  async toHTML(): Promise<string> {
    const source = `data:image/svg+xml;base64,${Buffer.from(await this.toSVG()).toString("base64")}`;
    // In Markdown, dollars would be read as mathematics even within an attribute.
    const description = escapeHtml(this.toString().replace(/\s+/g, " ")).replace(
      /[$\\@`]/g,
      (sign) => `&#${sign.charCodeAt(0)};`,
    );
    return `<div class="kantor-figure"><img src="${source}" alt="${description}" style="max-width:100%"></div>`;
  }

  /**
   * Writes the figure to an .svg or .png file, or as vega-lite with its exact numbers to a .json file.
   *
   * @example
   * states.plot().save("figure1.png", { width: "8.6cm", dpi: 600 });
   */
  save(path: string, options: FigureOptions = {}): void {
    const extension = checkExtension("a plot", path, PLOT_FORMATS);
    const page = checkPage(options, extension);
    if (extension === ".json") saveFile(path, [exactJson(this.#drawing.spec({ isExact: true }))]);
    else saveFile(path, printFigure(this.#drawing, page, extension));
  }

  override toString(): string {
    const { title } = this.options;
    const heading = typeof title === "string" ? `Plot: ${title}` : "Plot";
    return [heading, ...this.#drawing.summary.map((line) => `  ${line}`)].join("\n");
  }

  override async [RICH_DISPLAY](): Promise<MimeBundle> {
    return {
      "text/plain": this.toString(),
      "image/svg+xml": await this.toSVG(),
      [VEGA_LITE_MIME_TYPE]: this.spec,
    };
  }
}

/**
 * A figure of lines, points, reference rules, meshes, a heat map and contours in any combination, or of several
 * such panels. A vega-lite specification is drawn as it is.
 *
 * @example
 * plot({
 *   x: { title: "r", domain: [0, 8] },
 *   y: "density",
 *   lines: [{ label: "1s", f: (r) => 4 * r * r * Math.exp(-2 * r) }],
 *   points: [{ label: "measured", x: [1, 2], y: [0.55, 0.28], errors: [0.03, 0.02] }],
 * });
 */
export function plot(options: PlotOptions | WholeSpec): Plot;
/**
 * The graph of a function, or of several, over `domain`.
 *
 * @example
 * plot(Math.sin, [0, 10], { x: "t", y: "sin t" });
 */
export function plot(
  f: ((x: number) => number) | readonly ((x: number) => number)[],
  domain: readonly number[],
  options?: PlotOptions,
): Plot;
/**
 * The other columns of a table against its first.
 *
 * @example
 * plot({ columns: ["r", "V"], rows: [[1, 0.5], [2, -0.2], [3, -0.1]] }, { title: "Ab initio points" });
 */
export function plot(data: NumberTable, options?: PlotOptions): Plot;
export function plot(
  first: unknown,
  domain?: readonly number[] | PlotOptions,
  options: PlotOptions = {},
): Plot {
  if (isNumberTable(first)) return new Plot(columnSeries(first)).with((domain ?? {}) as PlotOptions);
  if (typeof first !== "function" && !Array.isArray(first)) return new Plot(first as PlotOptions);
  const functions = [first].flat() as ((x: number) => number)[];
  if (functions.some((f) => typeof f !== "function")) {
    throw new KantorError(
      `plot takes options or functions, but got ${quote(first)}; draw lists with plot({ lines: [{ x, y }] })`,
    );
  }
  checkOptions("plot", options, PLOT_OPTIONS);
  const x = { domain: checkRange("domain", domain), ...axisOptions(options.x) };
  const others = checkList("lines", options.lines ?? []) as NonNullable<PlotOptions["lines"]>;
  return new Plot({ ...options, x, lines: [...functions.map((f) => ({ f })), ...others] });
}
