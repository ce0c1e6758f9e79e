/** Lays a figure out for a printed size. Frames shrink or grow, while text and lines keep their size in points. */
import { brief, KantorError } from "../../../core/errors.js";
import type { Drawing, View } from "../panel.js";
import { FONT_SIZE } from "../style.js";
import { type Page, POINTS } from "./page.js";
import { pngOnThread, svgOnThread } from "./thread.js";

/** Across and down. */
type Size = readonly [number, number];

/** A view, and the pixels that the whole figure takes in it. */
interface Layout {
  readonly view: View & { readonly stretch: Size };
  readonly size: Size;
}

/** At 8 points and 600 dpi a pixel has 5.6 dots. Curves that are true to a fifth of this many show no corners. */
const DETAIL = 6;

/** In pixels: a journal adds its own space. */
const PADDING = 3;

/** Margins depend on the frames only through the tick labels, so a few rounds settle the size. */
const MOST_ROUNDS = 5;

/** The size is met once it is within this many pixels. The rest is taken up by scaling or by white space. */
const SLACK = 2;

/** A legend goes below if beside the frames it leaves them less than this share of the width. */
const ROOMY_SHARE = 0.62;

/** Frames are not shrunk below this share of the figure. */
const LEAST_SHARE = 0.3;

/** A figure that fits only if its text is scaled below this share of `fontSize` is refused: 8 points become 6. */
const LEGIBLE_SHARE = 0.75;

/** Four bytes each must fit the rasteriser's memory with room to spare. A4 at 600 dpi has 35 million. */
const MOST_DOTS = 1e8;

function draw(drawing: Drawing, view: View): { svg: string; size: Size } {
  const svg = svgOnThread({ ...drawing.spec(view), ...(drawing.size && { padding: PADDING }) });
  const [, width, height] = /^<svg[^>]* viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  return { svg, size: [Number(width), Number(height)] };
}

/** Stretches frames of `frames` pixels until the figure is `width` wide and, if that is given, `height` high. */
function fit(drawing: Drawing, frames: Size, base: View, width: number, height?: number): Layout {
  const layOut = (across: number, down: number): Layout => {
    const wide = Math.max(across, (LEAST_SHARE * width) / frames[0]);
    const high = height === undefined ? wide : Math.max(down, (LEAST_SHARE * height) / frames[1]);
    const view = { ...base, stretch: [wide, high] as const };
    return { view, size: draw(drawing, view).size };
  };
  let layout = layOut((0.8 * width) / frames[0], (0.8 * (height ?? 0)) / frames[1]);
  for (let round = 1; round < MOST_ROUNDS; round++) {
    const { size, view } = layout;
    const room = [width - size[0], (height ?? size[1]) - size[1]];
    if (room.every((pixels) => Math.abs(pixels) <= SLACK)) break;
    const next = layOut(view.stretch[0] + room[0] / frames[0], view.stretch[1] + room[1] / frames[1]);
    // Where a long title or legend sets the width, smaller frames gain nothing.
    if (room[0] < -SLACK && next.size[0] >= size[0]) break;
    layout = next;
  }
  return layout;
}

function chooseView(drawing: Drawing, width?: number, height?: number): View {
  const frames = drawing.size;
  if (frames === undefined || width === undefined) return {};
  const beside = fit(drawing, frames, {}, width, height);
  const shareOf = ({ view, size }: Layout): number =>
    (view.stretch[0] * frames[0]) / Math.max(width, size[0]);
  if (shareOf(beside) >= ROOMY_SHARE) return beside.view;
  const below = fit(drawing, frames, { legend: "bottom" }, width, height);
  return shareOf(below) > shareOf(beside) ? below.view : beside.view;
}

/** A drawing of `size` pixels, centred on a white sheet of `sheet` pixels whose own size is written as given. */
function mount(svg: string, size: Size, sheet: Size, written: readonly string[]): string {
  const [width, height] = sheet.map((pixels) => Number(pixels.toFixed(3)));
  const shift = sheet.map((pixels, side) => Number(((pixels - size[side]) / 2).toFixed(2)));
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1"',
    ` width="${written[0]}" height="${written[1]}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" fill="white"/><g transform="translate(${shift.join(",")})">`,
    svg.slice(svg.indexOf(">") + 1, svg.lastIndexOf("</svg>")),
    "</g></svg>\n",
  ].join("");
}

/** The content of the SVG or PNG file of a figure. */
export function printFigure(drawing: Drawing, page: Page, extension: ".svg" | ".png"): string | Uint8Array {
  const wanted = page.fontSize / FONT_SIZE;
  const view = chooseView(drawing, page.width && page.width / wanted, page.height && page.height / wanted);
  const { svg, size } = draw(drawing, { ...view, detail: DETAIL });
  const fitting = Math.min((page.width ?? wanted * size[0]) / size[0], (page.height ?? Infinity) / size[1]);
  const pointsPerPixel = drawing.size ? Math.min(wanted, fitting) : fitting;
  if (drawing.size && pointsPerPixel < LEGIBLE_SHARE * wanted) {
    throw new KantorError(
      `At a fontSize of ${page.fontSize} this figure needs ${size.map((pixels) => brief((wanted * pixels) / POINTS.cm, 3)).join(" by ")} cm; ` +
        "give it more room or a smaller fontSize, or use .with() for shorter titles, fewer columns or legend: false",
    );
  }
  const points = [page.width ?? pointsPerPixel * size[0], page.height ?? pointsPerPixel * size[1]];
  const sheet = [points[0] / pointsPerPixel, points[1] / pointsPerPixel] as const;
  if (extension === ".svg") {
    const lengths = points.map((length) => `${brief(length / POINTS.mm)}mm`);
    return mount(svg, size, sheet, lengths);
  }
  const dots = points.map((length) => Math.max(1, Math.round((page.dpi * length) / POINTS.in)));
  if (dots[0] * dots[1] > MOST_DOTS) {
    throw new KantorError(
      `At a dpi of ${page.dpi} the image has ${dots.join(" by ")} dots, more than ${brief(MOST_DOTS)} in all; lower the dpi, or save it as .svg`,
    );
  }
  return pngOnThread(mount(svg, size, sheet, dots.map(String)), page.dpi);
}
