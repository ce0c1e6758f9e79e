/** JSON that keeps every number. The four that JSON lacks are written as in `{ "$number": "NaN" }`. */

const TAG = "$number";

function tagNumber(_key: string, value: unknown): unknown {
  if (Object.is(value, -0)) return { [TAG]: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { [TAG]: String(value) } : value;
}

function untagNumber(_key: string, value: unknown): unknown {
  const tagged = (value as { [TAG]?: unknown } | null)?.[TAG];
  return typeof tagged === "string" ? Number(tagged) : value;
}

/** As `JSON.stringify`. */
export function formatExactJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, tagNumber, indent);
}

/** As `JSON.parse`. */
export function parseExactJson(text: string): unknown {
  return JSON.parse(text, untagNumber);
}
