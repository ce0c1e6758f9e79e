import { inspect } from "node:util";
import { currentHost, type Host, isDisplayable, type MimeBundle, RICH_DISPLAY } from "../core/host.js";

function plainText(value: unknown): string {
  return typeof value === "string" ? value : inspect(value);
}

function show(host: Host, value: unknown): void {
  const bundle = isDisplayable(value) ? value[RICH_DISPLAY]() : { "text/plain": plainText(value) };
  if (!(bundle instanceof Promise)) {
    host.show(bundle);
    return;
  }
  // Drawing is asynchronous, so the text holds the place in the order of the outputs.
  const text = plainText(value);
  const explain = (error: unknown): MimeBundle => ({ "text/plain": `${text}\n${String(error)}` });
  host.show({ "text/plain": text }).update(bundle.catch(explain));
}

/**
 * Shows values below the cell, in order, from anywhere in it. In a plain script it prints their text.
 *
 * @example
 * for (const k of [1, 2]) display(plot((x) => Math.sin(k * x), [0, 6]));
 */
export function display(...values: unknown[]): void {
  const host = currentHost();
  for (const value of values) {
    if (host === undefined) console.log(plainText(value));
    else show(host, value);
  }
}
