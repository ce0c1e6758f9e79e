// Cells are checked by TypeScript 5.0, whereas Node and the library's own typings are more recent.

const TYPED_ARRAYS = ["Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"];

const copyingMethods = (element: string, result: string) => `{
  /** A reversed copy. */
  toReversed(): ${result};
  /** A sorted copy. */
  toSorted(compare?: (a: ${element}, b: ${element}) => number): ${result};
  /** A copy with one element replaced. */
  with(index: number, value: ${element}): ${result};
}`;

const splicingMethod = `{
  /** A copy with some elements removed or inserted. */
  toSpliced(start: number, deleteCount?: number, ...items: T[]): T[];
}`;

/** Global declarations that TypeScript 5.0 lacks. */
export const NEWER_GLOBALS: string = [
  ...["Array<T>", "ReadonlyArray<T>"].flatMap((name) => [
    `interface ${name} ${copyingMethods("T", "T[]")}`,
    `interface ${name} ${splicingMethod}`,
  ]),
  ...TYPED_ARRAYS.map((name) => `interface ${name}Array ${copyingMethods("number", `${name}Array`)}`),
  ...["Array", "Map", "Set", "String"].map((name) => `type ${name}Iterator<T> = IterableIterator<T>;`),
  "type NoInfer<T> = [T][T extends unknown ? 0 : never];",
  "declare var WebAssembly: any;",
].join("\n");

const BUFFER_ARGUMENT =
  /(?<=\b(?:(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView|Buffer))<\w*ArrayBuffer\w*>/g;

/** Blanks the argument of `Float64Array<ArrayBuffer>`, which TypeScript 5.0 would silently read as `any`. */
export function withoutBufferArguments(text: string): string {
  return text.replace(BUFFER_ARGUMENT, (argument) => " ".repeat(argument.length));
}
