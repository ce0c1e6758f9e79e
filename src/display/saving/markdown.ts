/** Tables as the pipe tables of GitHub, Jupyter and pandoc. */
import { longest, textLength } from "../format.js";
import type { WrittenTable } from "../typeset.js";

/** Backslashes, unlike the entities that a notebook's output needs, leave the file fit to be read and edited. */
function escapeText(text: string): string {
  return text
    .trim()
    .replace(/[\\`*_[\]<>&|~$#@^]|^[-+=]|(?<=^\d+)[.)](?=\s|$)/g, "\\$&")
    .replace(/\r?\n/g, "<br>")
    .replace(/\p{Control}/gu, " ");
}

/** The lines of the caption, the table and its notes. */
export function* markdownLines({ caption, columns, notes = [] }: WrittenTable): Generator<string> {
  const blocks = columns.map(({ header, cells, isNumeric }) => [
    escapeText(header),
    ...cells.map((cell) => (isNumeric && /^[\d\s.ei+-]*$/.test(cell) ? cell : escapeText(cell))),
  ]);
  const widths = blocks.map((block) => Math.max(3, longest(block)));
  const setRow = (row: number): string => {
    const cells = blocks.map((block, j) => {
      const padding = " ".repeat(widths[j] - textLength(block[row]));
      return columns[j].isNumeric ? padding + block[row] : block[row] + padding;
    });
    return `| ${cells.join(" | ")} |`;
  };
  if (caption?.trim()) yield `**${escapeText(caption)}**\n`;
  if (columns.length > 0) {
    const rules = widths.map((width, j) => "-".repeat(width - 1) + (columns[j].isNumeric ? ":" : "-"));
    yield setRow(0);
    yield `| ${rules.join(" | ")} |`;
    for (let row = 1; row < blocks[0].length; row++) yield setRow(row);
  }
  for (const note of notes) yield `\n${escapeText(note)}`;
}
