/** The names on the axes of a default plot, taken from what the user wrote. */

/** The key under which a function that was made from a table keeps the names of its two columns. */
export const COLUMN_NAMES: unique symbol = Symbol("column names");

const FIRST_PARAMETER = /^(?:function\b[^(]*\(|\()?\s*(\p{L}[\p{L}\d]*)\s*(?:[,)]|=>)/u;

const GREEK = new Map(Object.entries({ rho: "ρ", theta: "θ", phi: "φ", alpha: "α", xi: "ξ", eta: "η" }));

function columnNames(f: unknown): readonly string[] {
  const names = (f as { [COLUMN_NAMES]?: readonly string[] } | undefined)?.[COLUMN_NAMES] ?? [];
  return names.some((name) => /^column \d+$/.test(name)) ? [] : names;
}

/** What a function calls its argument: "r" for (r) => …, or the column of its table. Otherwise "x". */
export function variableName(f: unknown): string {
  if (typeof f !== "function") return "x";
  const name = columnNames(f)[0] ?? FIRST_PARAMETER.exec(Function.prototype.toString.call(f))?.[1] ?? "x";
  return GREEK.get(name) ?? name;
}

/** The name of a quantity in the unit of a tabulated function, if its column gives one, as "V (eV)" does. */
export function inUnitOf(f: unknown, quantity: string): string {
  const unit = /[([]([^()[\]]+)[)\]]$/.exec(columnNames(f)[1] ?? "")?.[1];
  // In "V(r)" the brackets hold the argument.
  return unit === undefined || unit === columnNames(f)[0] ? quantity : `${quantity} (${unit})`;
}
