/** NumPy's formats: .npy in version 1.0, and .npz, which is a zip archive of such files. */
import type { ComplexLike } from "../../core/complex.js";
import type { ShapedArray } from "./arrays.js";
import { freeName } from "./flat-columns.js";
import { zip } from "./zip.js";

const MAGIC = Buffer.from("\x93NUMPY\x01\x00", "latin1");

/** The data starts at a multiple of this many bytes. */
const ALIGNMENT = 64;

/** Entries as bytes, and NumPy's name for their type. */
interface Packed {
  readonly type: string;
  readonly bytes: Buffer;
}

function packNumbers(numbers: readonly ComplexLike[]): Packed {
  const isComplex = numbers.some((number) => typeof number === "object");
  const size = isComplex ? 16 : 8;
  const bytes = Buffer.alloc(size * numbers.length);
  numbers.forEach((number, i) => {
    bytes.writeDoubleLE(typeof number === "object" ? number.re : number, size * i);
    if (typeof number === "object") bytes.writeDoubleLE(number.im, size * i + 8);
  });
  return { type: isComplex ? "<c16" : "<f8", bytes };
}

/** Text is UTF-32, padded with zeros to one length. */
function packTexts(texts: readonly string[]): Packed {
  const length = texts.reduce((most, text) => Math.max(most, [...text].length), 1);
  const bytes = Buffer.alloc(4 * length * texts.length);
  texts.forEach((text, i) =>
    [...text].forEach((character, k) =>
      bytes.writeUInt32LE(character.codePointAt(0) ?? 0, 4 * (length * i + k)),
    ),
  );
  return { type: `<U${length}`, bytes };
}

function pack(entries: ShapedArray["entries"]): Packed {
  if (typeof entries[0] === "string") return packTexts(entries as string[]);
  if (typeof entries[0] === "boolean") return { type: "|b1", bytes: Buffer.from(entries.map(Number)) };
  return packNumbers(entries as ComplexLike[]);
}

/** The bytes of an .npy file. */
export function npy({ shape, entries }: ShapedArray): Uint8Array {
  const { type, bytes } = pack(entries);
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const start = MAGIC.length + 2;
  const length = ALIGNMENT * Math.ceil((start + header.length + 1) / ALIGNMENT) - start;
  const size = Buffer.alloc(2);
  size.writeUInt16LE(length);
  return Buffer.concat([MAGIC, size, Buffer.from(`${header.padEnd(length - 1)}\n`), bytes]);
}

/** The bytes of an .npz file of named arrays. Doubles hardly compress, so they are stored as they are. */
export function npz(arrays: readonly (readonly [string, ShapedArray])[]): Uint8Array {
  const taken = new Set<string>();
  const files = arrays.map(([name, array]) => [`${freeName(name, taken)}.npy`, npy(array)]);
  return zip(Object.fromEntries(files), 0);
}
