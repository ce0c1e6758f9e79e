/** Turns SVG into PNG with fonts of our own, so that every machine gives the same picture. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { crc32 } from "node:zlib";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { encode } from "fast-png";

/** The condensed cut is about as wide as Helvetica, for which figures are laid out. */
const FONTS = ["DejaVuSansCondensed", "DejaVuSansCondensed-Bold"];
const FAMILY = "DejaVu Sans";

/** The italic and bold letters of mathematics, such as 𝜓, which the font has only as plain letters. */
const STYLED_LETTER = /[\u{1d400}-\u{1d7ff}]/gu;

/** The bytes of the signature and the IHDR chunk, after which other chunks may stand. */
const HEADER_LENGTH = 33;

const METRES_PER_INCH = 0.0254;

const { resolve } = createRequire(import.meta.url);
const fontBuffers = FONTS.map((name) => readFileSync(resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`)));
await initWasm(readFileSync(resolve("@resvg/resvg-wasm/index_bg.wasm")));

/** The pHYs chunk: its length, its name, dots a metre across and down, 1 for the metre, and a checksum. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / METRES_PER_INCH), offset);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

/** The PNG of an SVG whose size is in dots. It is RGB on white, since publishers' checks often refuse transparency. */
export function renderPng(svg: string, dpi: number): Uint8Array {
  const font = { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY };
  const renderer = new Resvg(
    svg.replace(STYLED_LETTER, (letter) => letter.normalize("NFKC")),
    { font, background: "white" },
  );
  const image = renderer.render();
  const { width, height, pixels } = image;
  image.free();
  renderer.free();
  const data = new Uint8Array(3 * width * height);
  for (let dot = 0; dot < width * height; dot++) {
    for (let channel = 0; channel < 3; channel++) data[3 * dot + channel] = pixels[4 * dot + channel];
  }
  const png = encode({ width, height, data, channels: 3 });
  return Buffer.concat([png.subarray(0, HEADER_LENGTH), resolutionChunk(dpi), png.subarray(HEADER_LENGTH)]);
}
