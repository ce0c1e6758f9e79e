/**
 * The one link between the library and whatever shows its output. The kernel puts a `Host` on `globalThis`;
 * in a plain script there is none, and output goes to the terminal.
 */

/** One output in several formats, by MIME type. Binary formats are base64 text. */
export interface MimeBundle {
  "text/plain": string;
  [mimeType: string]: unknown;
}

/** The method by which an object offers its rich form. Deno's kernel uses the same symbol. */
export const RICH_DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** An object with a rich form. */
export interface Displayable {
  [RICH_DISPLAY](): MimeBundle | Promise<MimeBundle>;
}

/** An output that has its place below the running cell. */
export interface Output {
  /** Replaces what is shown. The cell does not end before a promise given here has settled. */
  update(bundle: MimeBundle | Promise<MimeBundle>): void;
}

/** What a kernel offers to the library. */
export interface Host {
  /** Shows a bundle at once, even in the middle of a synchronous computation. */
  show(bundle: MimeBundle): Output;
}

/** The key of the `Host` on `globalThis`. */
export const HOST: unique symbol = Symbol.for("kantor.host");

/** The kernel that is running this code, if there is one. */
export function currentHost(): Host | undefined {
  return (globalThis as { [HOST]?: Host })[HOST];
}

/** Takes the values that a cell records, by column. */
export type Recorder = (values: ReadonlyMap<string, number | string>) => void;

/** The key of the `Recorder` on `globalThis`. There is one only in a run of a sweep. */
export const RECORDER: unique symbol = Symbol.for("kantor.recorder");

/** Whether a value offers a rich form. */
export function isDisplayable(value: unknown): value is Displayable {
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  return isObject && typeof (value as Partial<Displayable>)[RICH_DISPLAY] === "function";
}

/**
 * The bundle entry of a progress bar: `{ label, fraction, done }`. It marks an output as transient, so that
 * the runner leaves it out of saved notebooks and reports.
 */
export const PROGRESS_MIME_TYPE = "application/vnd.kantor.progress+json";
