/** The one form to which text files and workbooks are brought, before the table in them is looked for. */

/** Text without its quotes and padding, or a number that a workbook holds as such. */
export type SheetCell = string | number;

/** A line of a file or a row of a workbook that is neither blank nor a ruler. */
export interface Row {
  /** Its number, from 1. */
  readonly line: number;
  readonly text: string;
  readonly isComment: boolean;
}

/** Rows that can be cut into cells. They are cut on demand, since the cells of a long file would fill the memory. */
export interface Sheet {
  readonly rows: readonly Row[];
  /** The character between cells, where " " is any space. Workbooks and fixed fields have none. */
  readonly separator?: string;
  /** Whether the user or the file named the separator. */
  readonly isDeclared?: boolean;
  /** The cells of a row, without empty ones at the end. */
  cells(row: Row): SheetCell[];
  /** The ways to read a row as the names of columns, likeliest first. */
  namings(row: Row): string[][];
  /** Whether its quotes mark a row as names, although they look like numbers. */
  isQuotedApart(row: Row): boolean;
}

/** Files mark their errors as spreadsheets show them, which is not to be taken for a comment. */
export const SPREADSHEET_ERROR = /^#(?:N\/[AD]\b|NV\b|Н\/Д|[\p{Lu}/0_¡¿]{3,14}[!?])/u;

/** A ruler that could also be a row: one that overflowed its Fortran format, or rows left out. */
export const STARS_OR_DOTS = /^[*.]{3,}$/;

/** What follows the mark of a comment, or nothing if the text is not one. */
export function commentIn(text: string, extraMark?: string): string | undefined {
  const trimmed = text.trimStart();
  if (extraMark !== undefined && trimmed.startsWith(extraMark)) return trimmed.slice(extraMark.length);
  const mark = /^(?:[#%!]+|\/\/+)/.exec(trimmed);
  return mark && !SPREADSHEET_ERROR.test(trimmed) ? trimmed.slice(mark[0].length) : undefined;
}

/** Whether a line only draws: blanks, separators, and runs of dashes and the like. Stars may be an overflow. */
export function isDecoration(text: string): boolean {
  if (!/^[-=_~+:|,;"\s\u2013\u2014\u2500-\u257f]*$/.test(text)) return false;
  return /[-=_~\u2013\u2014\u2500-\u257f]{2}|:-|-:|(?:[-=] ){3}[-=]/.test(text) || /^[|,;"\s]*$/.test(text);
}

/** Drops the empty cells at the end of a list, in place. */
export function dropTrailing<Cell extends SheetCell>(cells: Cell[]): Cell[] {
  while (cells.at(-1) === "") cells.pop();
  return cells;
}
