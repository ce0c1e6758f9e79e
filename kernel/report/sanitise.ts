import sanitizeHtml from "sanitize-html";
import { embedImage, type ImageSources, svgUri } from "./images.js";

const TAGS = [...sanitizeHtml.defaults.allowedTags, "img", "details", "summary", "del", "ins", "progress"];

const ATTRIBUTES = {
  "*": ["class", "id", "style", "title", "align", "lang", "dir"],
  a: ["href", "name"],
  img: ["src", "alt", "width", "height"],
  td: ["colspan", "rowspan"],
  th: ["colspan", "rowspan", "scope"],
  col: ["span"],
  ol: ["start", "type"],
  details: ["open"],
  progress: ["value", "max"],
};

/** The CSS functions that load a file, and the escapes that could spell them. */
const LOADING_STYLE = /(url|src|image|image-set)\s*\(|\\/i;

/** Replaces each outermost `<svg>` element by an image of it. */
function withSvgAsImages(html: string): string {
  let result = "";
  let copied = 0;
  let start = 0;
  let depth = 0;
  for (const { 0: tag, index } of html.matchAll(/<svg\b[^<>]*(?<!\/)>|<\/svg>/g)) {
    if (tag !== "</svg>") {
      if (depth++ === 0) start = index;
    } else if (depth > 0 && --depth === 0) {
      const end = index + tag.length;
      result += `${html.slice(copied, start)}<img src="${svgUri(html.slice(start, end))}" alt="">`;
      copied = end;
    }
  }
  return result + html.slice(copied);
}

function withoutLoadingStyle(tagName: string, attribs: sanitizeHtml.Attributes): sanitizeHtml.Tag {
  const { style = "", ...others } = attribs;
  return { tagName, attribs: LOADING_STYLE.test(style) ? others : attribs };
}

/** A notebook's HTML without anything that runs or loads. An image that cannot be embedded becomes a link. */
export function sanitise(html: string, sources: ImageSources): string {
  function embed(tagName: string, attribs: sanitizeHtml.Attributes): sanitizeHtml.Tag {
    const { src: address = "", alt } = attribs;
    const uri = embedImage(address, sources);
    if (uri !== undefined) return { tagName, attribs: { ...attribs, src: uri } };
    return { tagName: "a", attribs: { href: address }, text: `[image: ${alt || address}]` };
  }

  return sanitizeHtml(withSvgAsImages(html), {
    allowedTags: TAGS,
    allowedAttributes: ATTRIBUTES,
    allowedSchemes: ["http", "https", "mailto"],
    allowedSchemesByTag: { img: ["data"] },
    transformTags: { img: embed, "*": withoutLoadingStyle },
  });
}
