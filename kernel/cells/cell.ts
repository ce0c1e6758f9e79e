// What passes from the thread that compiles a cell to the thread that runs it.

/** A failure, in the form of Jupyter's error message. */
export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** Ties an offset in the generated script to an offset in the cell. */
export type Anchor = [generated: number, source: number];

/** A cell that has passed the type check. */
export interface CompiledCell {
  /** How tracebacks name it, such as "In[3]". */
  name: string;
  source: string;
  /** An async function of the `CellServices`, then of the box of each of `variables`. */
  script: string;
  /** The top-level variables that it uses. */
  variables: string[];
  /** Those among them to which it gives a new meaning. */
  declared: string[];
  /** In ascending order. */
  anchors: Anchor[];
}

/** What a generated script calls. */
export interface CellServices {
  /** The cell's `import.meta`. */
  meta: object;
  /** The number of interrupts so far. */
  interrupts: number;
  import(specifier: string, options?: ImportCallOptions): Promise<Record<string, unknown>>;
  /** Carries out an import statement. `names` pairs each variable with its export, or with null for all. */
  bind(specifier: string, names: [string, string | null][]): Promise<void>;
  /** Passes on an awaited value, unless there has been an interrupt since the wait began. */
  resume<T>(interruptsBefore: number, value: T): T;
  /** The same for each step of a `for await` loop. */
  iterate<T>(values: AsyncIterable<T> | Iterable<T>): AsyncIterable<T>;
}

/** The name of the `CellServices` in a script. */
export const SERVICES = "$kantor";

/**
 * Each top-level variable lives in a box, an object with that one property, which all cells share. V8 then
 * reads it as fast as a closure's variable; one object holding hundreds of names would become a hash table.
 */
export const BOX_PREFIX = "$kantor_";

/** The line and column of an offset, counted from 1. */
export function positionOf(source: string, offset: number): { line: number; column: number } {
  const lines = source.slice(0, offset).split("\n");
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** The lines of a traceback that quote one line of a cell and underline a part of it. */
export function excerpt(name: string, source: string, offset: number, length = 1): string[] {
  const { line, column } = positionOf(source, offset);
  const text = source.split(/\r?\n/)[line - 1];
  const indent = text.slice(0, column - 1).replace(/[^\t]/gu, " ");
  const width = Array.from(text.slice(column - 1, column - 1 + length)).length;
  return [`${name}, line ${line}`, `    ${text}`, `    ${indent}${"^".repeat(Math.max(width, 1))}`];
}
