import { Markup, markup, unescapeHtml } from "./markup.js";

/** A heading of a page. */
export interface Heading {
  level: number;
  anchor: string;
  /** With its formulas, and without links. */
  content: Markup;
  text: string;
}

/** The words of some HTML. KaTeX sets each formula twice, and the copy for screen readers is dropped. */
export function textOf(html: string): string {
  const withoutTags = html.replace(/<math\b.*?<\/math>/gs, "").replace(/<[^>]*>/g, "");
  return unescapeHtml(withoutTags).replaceAll("\u200b", "").trim();
}

/** Gives the headings of some HTML the anchors that Jupyter gives them, so that a notebook's own links work. */
export function outline(content: Markup): { content: Markup; headings: Heading[] } {
  const headings: Heading[] = [];
  const html = content.html.replace(/<h([1-6])>(.*?)<\/h\1>/gs, (_, level: string, inner: string) => {
    const text = textOf(inner);
    const stem = text.replace(/\s/g, "-");
    let anchor = stem;
    for (let repeat = 2; headings.some((heading) => heading.anchor === anchor); repeat++) {
      anchor = `${stem}-${repeat}`;
    }
    headings.push({
      level: Number(level),
      anchor,
      text,
      content: new Markup(inner.replace(/<\/?a\b[^>]*>/g, "")),
    });
    return markup`<h${level} id="${anchor}">${new Markup(inner)}</h${level}>`.html;
  });
  return { content: new Markup(html), headings };
}
