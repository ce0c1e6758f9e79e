import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { escapeHtml } from "./escape.js";
import type { Plot } from "./plot/plot.js";
import { Shown } from "./shown.js";
import type { Table } from "./table.js";
import { NO_MATHEMATICS } from "./typeset.js";

function warningHtml(warning: string): string {
  const style = "margin:6px 0;padding:2px 10px;border-left:4px solid #e69f00";
  return `<div class="kantor-warning ${NO_MATHEMATICS}" style="${style}"><b>Warning:</b> ${escapeHtml(warning)}</div>`;
}

/** A plot as HTML. One that cannot be drawn gives a warning, so that the numbers beside it are not lost. */
export async function figureHtml(draw: () => Plot | undefined): Promise<string> {
  try {
    return (await draw()?.toHTML()) ?? "";
  } catch (error) {
    return warningHtml(`The plot could not be drawn. ${String(error)}`);
  }
}

/** What a solver returns. In a notebook it shows its warnings, table and plot; as text, the first two. */
export abstract class Result extends Shown {
  /** What was not achieved, and what to try. */
  abstract readonly warnings: readonly string[];

  /** The numbers, as a table that can be restyled and saved. */
  abstract table(): Table;

  /** The picture, as a plot that can be restyled and saved. */
  abstract plot(): Plot;

  override toString(): string {
    const table = this.table().toString();
    return [...this.warnings.map((warning) => `Warning: ${warning}`), table].join("\n");
  }

  // A front end shows only one entry of a bundle, so the table and the plot share the HTML.
  override async [RICH_DISPLAY](): Promise<MimeBundle> {
    const text = this.toString();
    const table = this.table().toHTML();
    const warnings = this.warnings.map(warningHtml).join("");
    const figure = await figureHtml(() => this.plot());
    return {
      "text/plain": text,
      "text/html": `<div class="kantor-result">${warnings}${table}${figure}</div>`,
    };
  }
}
