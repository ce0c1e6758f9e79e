import { isJsonObject } from "./notebook.js";

/** TypeScript that evaluates to the given data, and can do nothing else. */
export function toLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(", ")}]`;
  if (isJsonObject(value)) {
    // Unless computed, this one key would set the prototype.
    const keyOf = (key: string) => (key === "__proto__" ? '["__proto__"]' : toLiteral(key));
    const entries = Object.entries(value).map(([key, entry]) => `${keyOf(key)}: ${toLiteral(entry)}`);
    return `{ ${entries.join(", ")} }`;
  }
  if (typeof value !== "string") return Object.is(value, -0) ? "-0" : String(value);
  return JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}
