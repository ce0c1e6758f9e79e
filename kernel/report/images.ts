/** Every image goes into a page as a data URI. In an `<img>`, an SVG can neither run a script nor load a file. */
import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { JsonObject } from "../notebook/notebook.js";

const SVG = "image/svg+xml";

/** The image formats of browsers, best first. */
const TYPE_OF_EXTENSION = new Map([
  [".svg", SVG],
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".gif", "image/gif"],
  [".webp", "image/webp"],
]);

/** A data URI for the text of an SVG. */
export function svgUri(svg: string): string {
  // Inside HTML the namespace may be left out, but an image needs it.
  const whole = svg.replace(/<svg\b(?![^>]*\sxmlns=)/, (tag, offset: number) =>
    offset === svg.indexOf("<svg") ? `${tag} xmlns="http://www.w3.org/2000/svg"` : tag,
  );
  return `data:${SVG};base64,${Buffer.from(whole).toString("base64")}`;
}

/** The best image in a MIME bundle as a data URI, with its type. */
export function imageIn(bundle: JsonObject): { type: string; uri: string } | undefined {
  const type = [...TYPE_OF_EXTENSION.values()].find((candidate) => typeof bundle[candidate] === "string");
  if (type === undefined) return undefined;
  const content = bundle[type] as string;
  // Outputs hold an SVG as text, and attachments may hold it in base64.
  const isText = type === SVG && content.includes("<");
  return { type, uri: isText ? svgUri(content) : `data:${type};base64,${content.replace(/\s/g, "")}` };
}

/** Where the images that a cell names are found. */
export interface ImageSources {
  /** The notebook's folder. */
  folder: string;
  /** Whether a file may be embedded. By default any may. */
  mayRead?: (file: string) => boolean;
  attachments?: Record<string, JsonObject>;
}

/** A data URI for the address of an image, unless it is on the network or cannot be read. */
export function embedImage(address: string, sources: ImageSources): string | undefined {
  const { folder, attachments, mayRead = () => true } = sources;
  if (/^data:image\//i.test(address)) return address;
  try {
    const path = decodeURIComponent(address);
    if (path.startsWith("attachment:")) {
      return imageIn(attachments?.[path.replace("attachment:", "")] ?? {})?.uri;
    }
    const type = TYPE_OF_EXTENSION.get(extname(path).toLowerCase());
    if (type === undefined || /^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(path)) return undefined;
    const file = resolve(folder, path);
    return mayRead(file) ? `data:${type};base64,${readFileSync(file, "base64")}` : undefined;
  } catch {
    return undefined;
  }
}
