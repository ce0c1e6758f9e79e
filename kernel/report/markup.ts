import { escapeHtml } from "../../src/display/escape.js";

/** HTML that is safe to put in a page as it is. */
export class Markup {
  constructor(readonly html: string) {}
}

/** What a template can hold. `undefined` and `false` give nothing, which suits optional parts. */
export type Part = Markup | string | number | undefined | false | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.html;
  if (part === undefined || part === false) return "";
  return typeof part === "object" ? part.map(render).join("") : escapeHtml(String(part));
}

/** A template tag for HTML, which escapes every part that is not `Markup` itself. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, index) => literal + render(parts[index])).join(""));
}

const CHARACTERS: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

/** The text that escaped HTML stands for. */
export function unescapeHtml(html: string): string {
  return html.replace(/&(amp|lt|gt|quot|#39);/g, (_, name: string) => CHARACTERS[name]);
}

const EMPTY_ELEMENT = /\/>$/;

/** Classes by which an author keeps MathJax 2 and 3 away from an element. */
const VERBATIM = /^<(pre|code|kbd|samp)\b|\sclass="[^"]*\b(tex2jax_ignore|mathjax_ignore)\b/;

/**
 * Rewrites sanitised HTML piece by piece. Prose is the text between tags; tags and code are verbatim. This
 * relies on what the sanitiser ensures: elements nest, and every other angle bracket is escaped.
 */
export function rewriteHtml(html: string, rewrite: (piece: string, isProse: boolean) => string): string {
  const open: boolean[] = [];
  return html.replace(/<[^>]*>|[^<]+/g, (piece) => {
    if (!piece.startsWith("<")) return rewrite(piece, !open.includes(true));
    if (piece.startsWith("</")) open.pop();
    else if (!EMPTY_ELEMENT.test(piece)) open.push(VERBATIM.test(piece));
    return rewrite(piece, false);
  });
}
