import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { escapeMarkdown } from "./escape.js";
import { displayedMathematics } from "./latex.js";
import type { Plot } from "./plot/plot.js";
import { figureHtml } from "./result.js";
import { Shown } from "./shown.js";

/** One equation, written twice. */
export interface Equation {
  /** For mathematics mode, without dollars. */
  readonly latex: string;
  readonly text: string;
}

/** What a solver's factory returns. It shows its equation, a few lines about it, and perhaps a plot. */
export abstract class Problem extends Shown {
  /** The equation to be solved. */
  abstract equation(): Equation;

  /** A few lines of plain text: the domain, the ends, the discretisation. */
  abstract description(): readonly string[];

  /** A picture of the problem, such as its potential, if there is one. */
  plot(): Plot | undefined {
    return undefined;
  }

  override toString(): string {
    return [this.equation().text, ...this.description().map((line) => `  ${line}`)].join("\n");
  }

  // Markdown is the one format in which every front end sets both mathematics and images.
  override async [RICH_DISPLAY](): Promise<MimeBundle> {
    const text = this.toString();
    const blocks = [
      displayedMathematics(this.equation().latex),
      this.description()
        .map((line) => `- ${escapeMarkdown(line.replace(/\s+/g, " "))}`)
        .join("\n"),
      await figureHtml(() => this.plot()),
    ];
    return { "text/plain": text, "text/markdown": blocks.filter((block) => block !== "").join("\n\n") };
  }
}
