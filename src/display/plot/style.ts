/** The look of every figure. Figures are opaque white, so they read alike on light and dark pages and in print. */
import { KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkInteger } from "../../core/options.js";
import type { Dash, MarkerShape, VegaLiteSpec } from "./options.js";

/** Okabe and Ito's colours for colour-blind readers, with Tol's wine in place of a yellow too pale for lines. */
export const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#882255",
  "#222222",
];

/** The colour of text and axes. */
export const INK = "#000000";

/** The colour of reference lines and meshes. */
export const GREY = "#777777";

/** In pixels, for tick labels and legends. */
export const FONT_SIZE = 12;

/** Lengths of dashes and gaps, in pixels. */
export const DASHES: Record<Dash, number[]> = {
  solid: [],
  dashed: [6, 4],
  dotted: [1.5, 3],
  "dash-dot": [8, 3, 1.5, 3],
};

/** In the order in which series take them. */
export const SHAPES: readonly MarkerShape[] = ["circle", "square", "triangle", "diamond", "cross"];

/** The vega-lite configuration of a figure. */
export const CONFIG: VegaLiteSpec = {
  font: "Helvetica, Arial, sans-serif",
  aria: false,
  view: { stroke: INK },
  axis: {
    grid: false,
    domain: false,
    tickColor: INK,
    labelColor: INK,
    labelFontSize: FONT_SIZE,
    labelFlush: false,
    labelOverlap: false,
    titleColor: INK,
    titleFontSize: 13,
    titleFontWeight: "normal",
    titlePadding: 8,
  },
  text: { color: INK, fontSize: FONT_SIZE },
  title: { color: INK, fontSize: 13, frame: "group", offset: 8 },
};

/** The same for print. On a screen vega moves frames and ticks onto whole pixels, which print would show as a shift. */
export const PRINT_CONFIG: VegaLiteSpec = {
  ...CONFIG,
  view: { stroke: INK, strokeOffset: 0 },
  axis: { ...(CONFIG.axis as VegaLiteSpec), translate: 0, tickRound: false },
};

/** Requires a palette index or a CSS colour, if anything is given. */
export function checkColor(name: string, color: unknown): string | undefined {
  if (color === undefined) return undefined;
  if (typeof color === "number") return PALETTE[checkInteger(name, color, 0) % PALETTE.length];
  if (typeof color === "string" && /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i.test(color)) {
    return color;
  }
  throw new KantorError(
    `${name} must be a colour such as "black" or "#0072b2", or a palette index, but is ${quote(color)}`,
  );
}

/** Requires the name of a dash pattern, or true or false, if anything is given. */
export function checkDash(name: string, dash: unknown): Dash | undefined {
  if (dash === undefined) return undefined;
  if (typeof dash === "boolean") return dash ? "dashed" : "solid";
  return checkChoice(name, dash, Object.keys(DASHES) as Dash[]);
}

/** The width of text in Helvetica, roughly. An estimate is the same on every machine, unlike a measurement. */
export function textWidth(text: string, fontSize = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) {
    if (/[ .,:;'|!()[\]/fijlrt⁰¹²³⁴-⁹⁻₀-₉]/.test(character)) ems += 0.36;
    else if (/[mwMW—×−]|[\u2e80-\uffff]/.test(character)) ems += 0.95;
    else ems += /\p{Lu}/u.test(character) ? 0.72 : 0.58;
  }
  return ems * fontSize;
}

/** Evenly spaced colours of viridis (van der Walt and Smith) and of Brewer's blue to red, as 0xRRGGBB. */
const RAMPS = {
  sequential: [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  diverging: [0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b],
};

/** A kind of continuous colour scale. */
export type Ramp = keyof typeof RAMPS;

/** Red, green and blue at `fraction` of the way along a ramp. */
export function rampColor(ramp: Ramp, fraction: number): number[] {
  const colors = RAMPS[ramp];
  const position = fraction * (colors.length - 1);
  const lower = Math.min(Math.floor(position), colors.length - 2);
  const weight = position - lower;
  return [16, 8, 0].map((shift) =>
    Math.round(
      (1 - weight) * ((colors[lower] >> shift) & 255) + weight * ((colors[lower + 1] >> shift) & 255),
    ),
  );
}
