/** JSON that keeps every double. */
import { exactText } from "../format.js";
import type { FormattedColumn } from "../table-options.js";

/** Like `JSON.stringify`, but -0 keeps its sign, and NaN and the infinities become strings in place of null. */
export function exactJson(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? exactText(value) : `"${value}"`;
  if (Array.isArray(value)) return `[${value.map(exactJson).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
  if (value instanceof Date) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}: ${exactJson(member)}`).join(", ")}}`;
}

/** The lines of `{ caption, notes, columns, errors, rows }`, with one row a line. */
export function* jsonLines(
  columns: readonly FormattedColumn[],
  { caption, notes }: { caption?: string; notes?: readonly string[] },
): Generator<string> {
  const errors = columns.flatMap(({ name, errors }) => (errors ? [[name, errors] as const] : []));
  const members = {
    caption,
    notes: notes?.length ? notes : undefined,
    columns: columns.map(({ name }) => name),
    errors: errors.length > 0 ? Object.fromEntries(errors) : undefined,
  };
  yield "{";
  for (const [key, member] of Object.entries(members)) {
    if (member !== undefined) yield `  "${key}": ${exactJson(member)},`;
  }
  yield '  "rows": [';
  const length = columns[0]?.cells.length ?? 0;
  for (let row = 0; row < length; row++) {
    yield `    ${exactJson(columns.map(({ cells }) => cells[row]))}${row + 1 < length ? "," : ""}`;
  }
  yield "  ]";
  yield "}";
}
