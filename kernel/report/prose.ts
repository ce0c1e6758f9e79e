/** Markdown, HTML and LaTeX from a notebook, set as Jupyter sets them. */
import highlighter from "highlight.js/lib/common";
import katex from "katex";
import MarkdownIt from "markdown-it";
import { escapeHtml } from "../../src/display/escape.js";
import type { ImageSources } from "./images.js";
import { Markup, rewriteHtml, unescapeHtml } from "./markup.js";
import { sanitise } from "./sanitise.js";

/** Any character that does not begin a blank line: a stray dollar must not pair with one paragraphs away. */
const WITHIN_PARAGRAPH = String.raw`(?!\n\s*\n)`;

const DOLLARS = String.raw`\$\$(?<display>(?:\\[^]|[^\\])+?)\$\$|\$(?<inline>(?:\\[^]|${WITHIN_PARAGRAPH}[^\\$])+)\$`;
const ENVIRONMENT = String.raw`(?<environment>\\begin\{(?<name>[a-zA-Z]+\*?)\}[^]*?\\end\{\k<name>\})`;
const FENCED_CODE = String.raw`^[ \t>]*(?<fence>\`{3,}(?=[^\`\n]*$)|~{3,})[^]*?(?:^[ \t>]*\k<fence>|(?![^]))`;
const INLINE_CODE = String.raw`(?<ticks>\`+)(?!\`)(?:${WITHIN_PARAGRAPH}[^])*?(?<!\`)\k<ticks>(?!\`)`;

/** `\[ … \]` and `\( … \)`, with the backslash as given: Markdown needs two. */
function brackets(backslash: string): string {
  return String.raw`${backslash}\[(?<displayed>[^]+?)${backslash}\]|${backslash}\((?<inlined>[^]+?)${backslash}\)`;
}

// Code and escaped characters are matched too, so that the search for formulas steps over them.
const IN_MARKDOWN = new RegExp(
  [FENCED_CODE, INLINE_CODE, DOLLARS, ENVIRONMENT, brackets("\\\\\\\\"), "\\\\."].join("|"),
  "gm",
);
const IN_TEXT = new RegExp([DOLLARS, ENVIRONMENT, brackets("\\\\"), "\\\\\\$"].join("|"), "g");

/** Stands for a formula while Markdown is parsed. The characters are of Unicode's private use area. */
const PLACEHOLDER = /\uE000(\d+)\uE001([.,:)]*)/g;

/** A formula of at most this many characters is kept on one line with the punctuation after it. */
const SHORT_FORMULA = 60;

interface Formula {
  /** With its delimiters. */
  source: string;
  latex: string;
  isDisplayed: boolean;
}

function formulaOf(source: string, groups: Record<string, string | undefined>): Formula | undefined {
  const inline = groups.inline ?? groups.inlined;
  const latex = inline ?? groups.display ?? groups.displayed ?? groups.environment;
  return latex === undefined ? undefined : { source, latex, isDisplayed: inline === undefined };
}

/** Code with its syntax marked. One in an unknown language stays plain. */
export function highlight(code: string, language: string): Markup {
  if (highlighter.getLanguage(language) === undefined) return new Markup(escapeHtml(code));
  return new Markup(highlighter.highlight(code, { language, ignoreIllegals: true }).value);
}

const markdown = new MarkdownIt({
  html: true,
  linkify: true,
  highlight: (code, language) => highlight(code, language).html,
});
// The sanitiser judges links; markdown-it's own rule would refuse an SVG in a data URI.
markdown.validateLink = () => true;
// Otherwise a file name such as well.py would be taken for a host.
markdown.linkify.set({ fuzzyLink: false });

/** Sets the prose of one page. A macro that one formula defines holds in those after it. */
export class Typesetter {
  // KaTeX has no cross-references, and would refuse the whole of a labelled equation.
  private readonly macros = { "\\label": "\\@firstoftwo{}{#1}" };

  constructor(
    private readonly folder: string,
    private readonly mayRead?: ImageSources["mayRead"],
  ) {}

  /** Markdown, whose formulas are taken out first, so that their underscores and bars keep their meaning. */
  markdown(source: string, attachments?: ImageSources["attachments"]): Markup {
    const formulas: Formula[] = [];
    const withoutFormulas = source.replace(IN_MARKDOWN, (match, ...rest) => {
      const formula = formulaOf(match, rest.at(-1));
      if (formula === undefined) return match;
      // In a block quotation, each further line of a formula begins with the quotation's mark.
      const before = source.slice(0, rest.at(-3));
      const isQuoted = /^ *>/.test(before.slice(before.lastIndexOf("\n") + 1));
      if (isQuoted) formula.latex = formula.latex.replace(/\n[ >]*/g, "\n");
      return `\uE000${formulas.push(formula) - 1}\uE001`;
    });
    const html = sanitise(markdown.render(withoutFormulas), {
      folder: this.folder,
      mayRead: this.mayRead,
      attachments,
    });
    const restore = (piece: string, isProse: boolean) =>
      piece.replace(PLACEHOLDER, (placeholder, index: string, punctuation: string) => {
        const formula = formulas[Number(index)];
        if (formula === undefined) return placeholder;
        if (!isProse) return escapeHtml(formula.source) + punctuation;
        const set = this.formula(formula) + punctuation;
        const isJoined = punctuation !== "" && !formula.isDisplayed && formula.latex.length <= SHORT_FORMULA;
        return isJoined ? `<span style="white-space:nowrap">${set}</span>` : set;
      });
    return new Markup(rewriteHtml(html, restore));
  }

  /** An HTML output, made safe, with the formulas in its text. */
  html(source: string): Markup {
    const html = sanitise(source, { folder: this.folder, mayRead: this.mayRead });
    return new Markup(rewriteHtml(html, (piece, isProse) => (isProse ? this.withFormulas(piece) : piece)));
  }

  /** A LaTeX output: text with formulas between delimiters. */
  latex(source: string): Markup {
    return new Markup(this.withFormulas(escapeHtml(source)));
  }

  private withFormulas(escaped: string): string {
    return escaped.replace(IN_TEXT, (match, ...rest) => {
      const formula = formulaOf(match, rest.at(-1));
      return formula === undefined ? "$" : this.formula({ ...formula, latex: unescapeHtml(formula.latex) });
    });
  }

  private formula({ latex, isDisplayed }: Formula): string {
    return katex.renderToString(latex, {
      displayMode: isDisplayed,
      macros: this.macros,
      globalGroup: true,
      throwOnError: false,
      strict: "ignore",
    });
  }
}
