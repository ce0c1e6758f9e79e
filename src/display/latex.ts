import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { checkText } from "./checks.js";
import { Shown } from "./shown.js";

/** LaTeX as a displayed formula of Markdown. A blank line would end the formula, so there is none. */
export function displayedMathematics(source: string): string {
  return `$$${source.trim().replace(/\n\s*\n/g, "\n") || "{}"}$$`;
}

/** A formula that shows itself typeset. Make one with `latex`. */
export class Latex extends Shown {
  constructor(
    /** LaTeX for mathematics mode, without dollars. */
    readonly source: string,
    /** What a terminal shows. */
    readonly text: string,
  ) {
    super();
    Object.freeze(this);
  }

  override toString(): string {
    return this.text;
  }

  override [RICH_DISPLAY](): MimeBundle {
    const formula = displayedMathematics(this.source);
    return { "text/plain": this.text, "text/latex": formula, "text/markdown": formula };
  }
}

/**
 * A typeset formula. `source` is LaTeX without dollars; `text`, by default the source, is shown on a terminal.
 *
 * @example
 * latex(String.raw`E_n = -\frac{1}{2n^2}`);
 */
export function latex(source: string, text: string = source): Latex {
  return new Latex(checkText("source", source), checkText("text", text));
}
