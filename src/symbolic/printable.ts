import { type Displayable, type MimeBundle, RICH_DISPLAY } from "../core/host.js";

/** A formula that is typeset in a notebook, and is plain text under `console.log` and in JSON. */
export abstract class Printable implements Displayable {
  /** The formula as plain text. */
  abstract toString(): string;

  /** The formula for LaTeX's mathematics mode, without dollars. */
  abstract toLatex(): string;

  toJSON(): string {
    return this.toString();
  }

  [RICH_DISPLAY](): MimeBundle {
    return { "text/plain": this.toString(), "text/latex": `$\\displaystyle ${this.toLatex()}$` };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
