import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { escapeHtml } from "./escape.js";
import type { Plot } from "./plot/plot.js";
import type { FigureOptions } from "./plot/print/page.js";
import { checkExtension } from "./saving/files.js";
import { arrayMembers } from "./saving/members.js";
import { type SamplingOptions, saveArrays } from "./saving/save-arrays.js";
import { Shown } from "./shown.js";
import { type Table, TABLE_FORMATS } from "./table.js";
import type { TableSaveOptions } from "./table-options.js";
import { NO_MATHEMATICS } from "./typeset.js";

/** The options of saving. Which of them apply depends on the format. */
export interface SaveOptions extends TableSaveOptions, FigureOptions, SamplingOptions {}

function warningText(warning: string): string {
  return `Warning: ${warning}`;
}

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

  /**
   * Writes the result in the format that the path names: its plot to .svg, .png or .vl.json, its arrays and
   * functions to .npz, and its table, with the warnings as notes, to .csv, .json, .xlsx, .md, .tex, .html or .txt.
   *
   * @example
   * states.save("levels.csv");
   * states.save("levels.png", { width: "8.6cm" });
   * states.save("states.npz", { x: linspace(-5, 5, 201) });
   */
  save(path: string, options: SaveOptions = {}): void {
    const extension = checkExtension("a result", path, [".svg", ".png", ".vl.json", ...TABLE_FORMATS]);
    if (extension === ".svg" || extension === ".png" || extension === ".vl.json") {
      this.plot().save(path, options);
      return;
    }
    const members = extension === ".npz" ? arrayMembers(this, options) : {};
    if (Object.keys(members).some((name) => name !== "warnings")) {
      saveArrays(path, members, options);
      return;
    }
    const table = this.table();
    table
      .with({ notes: [...(table.options.notes ?? []), ...this.warnings.map(warningText)] })
      .save(path, options);
  }

  override toString(): string {
    const table = this.table().toString();
    return [...this.warnings.map(warningText), table].join("\n");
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
