import { KantorError, quote } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkInteger, checkNumbers } from "../../core/options.js";

const EXAMPLE = '"0(100)10(150)50"';

/**
 * The points of a piecewise uniform mesh, written as ends with the number of elements between them in brackets.
 * A list `[a, n1, b, n2, c, …]` does the same for ends that are computed.
 *
 * @example
 * grid("0(2)1(1)5"); // [0, 0.5, 1, 5]
 * grid([0, 4, Math.PI]);
 */
export function grid(description: string | readonly number[]): number[] {
  const numbers = typeof description === "string" ? parse(description) : checkNumbers("grid", description);
  if (numbers.length < 3 || numbers.length % 2 === 0) {
    throw new KantorError(
      `grid needs ends and counts in turn, as in ${EXAMPLE}, but got ${quote(description)}`,
    );
  }
  const points = [numbers[0]];
  for (let i = 1; i < numbers.length; i += 2) {
    const from = numbers[i - 1];
    const to = numbers[i + 1];
    const count = checkInteger(`the number of elements from ${from} to ${to}`, numbers[i]);
    if (to <= from) throw new KantorError(`the ends in a grid must ascend, but ${to} follows ${from}`);
    // A list of numbers holds far fewer entries than memory would.
    checkMemory(`a grid of ${count} elements`, 16 * (points.length + count), "use fewer elements");
    for (let k = 1; k < count; k++) points.push(from + ((to - from) * k) / count);
    points.push(to);
  }
  return points;
}

function parse(description: string): number[] {
  const brackets = description.replace(/[^()]/g, "");
  if (brackets !== "()".repeat(brackets.length >> 1)) {
    throw new KantorError(
      `the brackets of grid ${quote(description)} do not pair up; write it like ${EXAMPLE}`,
    );
  }
  return description.split(/[()]/).map((part) => {
    const value = part.trim() === "" ? NaN : Number(part.replaceAll("−", "-"));
    if (Number.isFinite(value)) return value;
    throw new KantorError(
      `grid ${quote(description)} has ${quote(part.trim())} where a number belongs; write it like ${EXAMPLE}`,
    );
  });
}
