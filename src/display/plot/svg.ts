/** Renders vega-lite to SVG. Vega is loaded only here, and only when first needed. */
import type { TopLevelSpec } from "vega-lite";
import { KantorError } from "../../core/errors.js";
import type { VegaLiteSpec } from "./options.js";
import { textWidth } from "./style.js";

/** The part of vega that measures text. It is public, but missing from vega's types. */
interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

/** Attributes that the children of a group inherit. */
const INHERITED = /\s(?:fill|stroke|stroke-width|font-family|font-size|text-anchor)="[^"]*"/g;

/** Characters of a label that would make the document invalid XML. */
const FORBIDDEN = /[\p{Control}\ufffe\uffff]/gu;

/** Moves the attributes that all elements of a group share to the group. */
function hoist(group: string, opening: string, children: string): string {
  const tags = children.match(/<[a-z][^>]*>/g) ?? [];
  if (tags.length < 2) return group;
  const shared = (tags[0]?.match(INHERITED) ?? []).filter((attribute) =>
    tags.every((tag) => tag.includes(attribute)),
  );
  const strip = (tag: string): string => shared.reduce((rest, attribute) => rest.replace(attribute, ""), tag);
  return `${opening}${shared.join("")}>${children.replace(/<[a-z][^>]*>/g, strip)}</g>`;
}

/** Removes what only an interactive chart needs, and digits beyond a hundredth of a pixel. */
function compact(svg: string): string {
  const round = (attribute: string): string =>
    attribute.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2))));
  const compactTag = (tag: string): string =>
    tag
      .replace(
        / (?:class|role|aria-hidden|aria-roledescription|pointer-events)="[^"]*"| opacity="1"| transform="translate\(0,0\)"/g,
        "",
      )
      .replace(/ (?:d|transform)="[^"]*"/g, round);
  return svg
    .replace(FORBIDDEN, " ")
    .replace(/<[a-z][^>]*>/g, compactTag)
    .replace(/<path d="[^"]*"(?: display="none")?\/>/g, "")
    .replace(
      /(<g(?: clip-path="[^"]*")?)>((?:<(?:path|line)\b[^>]*\/>|<text\b[^>]*>[^<]*<\/text>)+)<\/g>/g,
      hoist,
    );
}

/** Numbers clip paths and gradients from zero. Vega's own counter runs on from chart to chart. */
function renumber(svg: string): string {
  const ids = new Map<string, string>();
  return svg.replace(/(?<= id="|="url\(#)(?:clip|gradient_)\d+/g, (id) => {
    if (!ids.has(id)) ids.set(id, `part${ids.size}`);
    return ids.get(id) ?? id;
  });
}

/** The SVG of a specification. The same specification gives the same bytes. */
export async function renderSvg(spec: VegaLiteSpec): Promise<string> {
  const [vega, vegaLite] = await Promise.all([import("vega"), import("vega-lite")]);
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  // Without a canvas vega takes every character to be very wide, which leaves gaps beside the axes.
  textMetrics.width = ({ fontSize = 11 }, text) => textWidth(String(text ?? ""), fontSize);
  let view;
  try {
    // Vega reports faults in the data flow to its logger, and would otherwise draw a blank.
    const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]) => {
      throw error instanceof Error ? error : new Error(String(error));
    });
    const compiled = vegaLite.compile(structuredClone(spec) as unknown as TopLevelSpec, { logger }).spec;
    view = new vega.View(vega.parse(compiled), { renderer: "none", logger });
    return renumber(compact(await view.toSVG()));
  } catch (cause) {
    throw new KantorError(`vega-lite cannot draw this specification: ${(cause as Error).message}`, { cause });
  } finally {
    view?.finalize();
  }
}
