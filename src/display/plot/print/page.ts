/** The size at which a figure is printed. */
import { KantorError, quote } from "../../../core/errors.js";
import { checkOptions, checkPositive } from "../../../core/options.js";

/** The options of saving a plot as SVG or PNG. */
export interface FigureOptions {
  /**
   * The printed width of the whole figure, in cm, mm, in or pt, as in "8.6cm". The figure is laid out anew, so
   * that its text keeps `fontSize`. By default it is as on a screen of 96 pixels an inch.
   */
  readonly width?: string;
  /** The printed height, if `width` is given. By default the frames keep their shape. */
  readonly height?: string;
  /** The size of tick labels and legends in points; by default 8, or 9 without `width`. Lines scale with it. */
  readonly fontSize?: number;
  /** The dots an inch of a PNG; by default 600, or 300 without `width`. */
  readonly dpi?: number;
}

/** The options, checked, with lengths in points. */
export interface Page {
  readonly width?: number;
  readonly height?: number;
  readonly fontSize: number;
  readonly dpi: number;
}

/** Points in each unit. These are the points of PostScript and CSS. */
export const POINTS = { cm: 72 / 2.54, mm: 72 / 25.4, in: 72, pt: 1 };

/** From a stamp to a poster, in points. */
const LENGTHS = { least: POINTS.cm, most: 200 * POINTS.cm };

function checkLength(name: string, value: unknown): number | undefined {
  if (value === undefined) return undefined;
  const match = typeof value === "string" ? /^\s*([\d.]+)\s*(cm|mm|in|pt)\s*$/.exec(value) : null;
  const points = match ? Number(match[1]) * POINTS[match[2] as keyof typeof POINTS] : NaN;
  if (points >= LENGTHS.least && points <= LENGTHS.most) return points;
  throw new KantorError(
    `${name} must be a printed length from 1 to 200 cm with its unit, such as "8.6cm", "86mm", "3.4in" or "244pt", but is ${quote(value)}; for pixels use .with({ ${name} })`,
  );
}

/** Checks the options of saving a plot in a format. */
export function checkPage(options: FigureOptions, extension: string): Page {
  checkOptions("Saving a plot", options, ["width", "height", "fontSize", "dpi"]);
  if (extension === ".json" && Object.values(options).some((value) => value !== undefined)) {
    throw new KantorError(
      `Vega-lite has no printed size, but is given ${quote(options)}; set its pixels by .with({ width, height })`,
    );
  }
  const width = checkLength("width", options.width);
  const height = checkLength("height", options.height);
  if (height !== undefined && width === undefined) {
    throw new KantorError(`height is ${quote(options.height)}, but needs a width too, such as "8.6cm"`);
  }
  return {
    width,
    height,
    fontSize: checkPositive("fontSize", options.fontSize ?? (width === undefined ? 9 : 8)),
    dpi: checkPositive("dpi", options.dpi ?? (width === undefined ? 300 : 600)),
  };
}
