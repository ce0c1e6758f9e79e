/** From bytes to text: by a byte-order mark, as UTF-8 if that is valid, and otherwise by a guess that is reported. */
import { isUtf8 } from "node:buffer";
import { KantorError, quote } from "../../core/errors.js";

/** A text, and the code page that was guessed for it if it had to be. */
export interface Decoded {
  readonly text: string;
  readonly guess?: string;
}

/** Byte-order marks in hexadecimal. That of UTF-32 starts like that of UTF-16, so it comes first. */
const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

const CYRILLIC_PAGES = ["windows-1251", "koi8-r", "ibm866"];

/** Enough for the titles and the header, where the letters of a table are. */
const SAMPLED_BYTES = 65536;

function decodeUtf32(bytes: Buffer, isLittleEndian: boolean): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    length += units.write(String.fromCodePoint(code > 0x10ffff ? 0xfffd : code), length, "utf16le");
  }
  return units.toString("utf16le", 0, length) + (bytes.length % 4 === 0 ? "" : "\ufffd");
}

function decodeAs(encoding: string, bytes: Buffer): string {
  if (/^utf-32[lb]e$/.test(encoding)) return decodeUtf32(bytes, encoding === "utf-32le");
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding);
  } catch (cause) {
    throw new KantorError(
      `encoding must be a name such as "utf-8", "windows-1250" or "shift_jis", but is ${quote(encoding)}`,
      { cause },
    );
  }
  // Unless it streams, Node 20 takes windows-1252 for Latin-1, and loses the dash that serves as a minus.
  if (decoder.encoding === "windows-1252") return decoder.decode(bytes, { stream: true });
  return decoder.decode(bytes);
}

/** Digits in UTF-16 leave every second byte zero. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros.map((count, i) => count > sample.length / 4 && zeros[1 - i] < count / 8);
  if (even === odd) return undefined;
  return odd ? "utf-16le" : "utf-16be";
}

/** Western words have single letters beyond ASCII, Cyrillic ones have runs. The right page gives common letters. */
function guessCodePage(sample: Buffer): string {
  const runs = sample.toString("latin1").match(/[\x80-\xff]{3,}/g) ?? [];
  const words = Buffer.from(runs.filter((run) => new Set(run).size > 2).join(""), "latin1");
  if (words.length === 0) return "windows-1252";
  const scores = CYRILLIC_PAGES.map((page) => decodeAs(page, words).match(/[оеаинтсрвл]/g)?.length ?? 0);
  return CYRILLIC_PAGES[scores.indexOf(Math.max(...scores))];
}

/** The text of a file. `encoding` is a label of the WHATWG Encoding Standard, and overrules what the file seems to be. */
export function decode(bytes: Buffer, encoding?: string): Decoded {
  const sample = bytes.subarray(0, SAMPLED_BYTES);
  const start = sample.toString("hex", 0, 4);
  const known =
    encoding ??
    MARKS.find(([mark]) => start.startsWith(mark))?.[1] ??
    unmarkedUtf16(sample) ??
    (start.startsWith("efbbbf") || isUtf8(bytes) ? "utf-8" : undefined);
  const chosen = known ?? guessCodePage(sample);
  // Joined files keep their marks in the middle, and DOS ends a file with Ctrl-Z.
  const text = decodeAs(chosen, bytes).replaceAll("\ufeff", "");
  return { text: text.endsWith("\x1a") ? text.slice(0, -1) : text, guess: known ? undefined : chosen };
}
