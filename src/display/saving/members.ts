/** The members of a result that NumPy can hold, under the names by which a user reads them. */
import { KantorError } from "../../core/errors.js";
import { isList, unpackMatrix } from "../checks.js";
import { isEntry } from "./arrays.js";
import { functionsIn, type SamplingOptions } from "./save-arrays.js";

/** The lengths at each depth of an array of entries or functions, as text, or undefined if the value is none. */
function shapeOf(given: unknown): string | undefined {
  const value = unpackMatrix(given);
  if (isEntry(value) || typeof value === "function") return "";
  if (!isList(value)) return undefined;
  const shapes = new Set(Array.from(value, shapeOf));
  return shapes.has(undefined) || shapes.size > 1 ? undefined : `${value.length},${[...shapes].join()}`;
}

function isArrayMember(value: unknown): boolean {
  return shapeOf(value) !== undefined;
}

function publicNames(value: object): string[] {
  const names = Object.keys(value);
  for (
    let type = Object.getPrototypeOf(value);
    type !== Object.prototype;
    type = Object.getPrototypeOf(type)
  ) {
    const properties = Object.entries(Object.getOwnPropertyDescriptors(type));
    names.push(...properties.filter(([, { get }]) => get !== undefined).map(([name]) => name));
  }
  return names;
}

/** A member that this result does not have, such as K with two open ends, says so by a `KantorError`. */
function read(value: object, name: string): unknown {
  try {
    return (value as Record<string, unknown>)[name];
  } catch (error) {
    if (error instanceof KantorError) return undefined;
    throw error;
  }
}

/** The fields and getters that are numbers, arrays or functions. Arrays of several shapes become NAME_0, NAME_1, … */
export function arrayMembers(result: object, { x, y }: SamplingOptions): Record<string, unknown> {
  const members = publicNames(result).flatMap((name): [string, unknown][] => {
    const value = read(result, name);
    if (isArrayMember(value)) return [[name, value]];
    if (!Array.isArray(value) || !value.every(isArrayMember)) return [];
    return value.map((part, i) => [`${name}_${i}`, part]);
  });
  // Beside functions with a range, those without one have other arguments, as Ψ(r, z) has beside χ(r).
  const hasRange = ([, value]: [string, unknown]): boolean => functionsIn(value).some(({ range }) => range);
  const isAkin = (member: [string, unknown]): boolean =>
    hasRange(member) || functionsIn(member[1]).length === 0;
  if (members.some(hasRange)) return Object.fromEntries(members.filter(isAkin));
  // Of f(θ) and Ψ(r, θ), the points suit only one. A function that takes any number of arguments has the length 0.
  const axes = y === undefined ? 1 : 2;
  const suitsPoints = ([, value]: [string, unknown]): boolean =>
    x === undefined || functionsIn(value).every(({ length }) => length === 0 || length === axes);
  return Object.fromEntries(members.filter(suitsPoints));
}
