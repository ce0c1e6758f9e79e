import { stripVTControlCharacters } from "node:util";
import { COMPARISON_MIME_TYPE, type ComparisonRecord } from "../../src/display/references.js";
import { type Cell, type CellOutput, isJsonObject, type RichOutput } from "../notebook/notebook.js";
import { errorText } from "../runner/execute.js";
import { imageIn } from "./images.js";
import { markup, type Markup, type Part } from "./markup.js";
import { highlight, type Typesetter } from "./prose.js";
import { verdictCounts } from "./scores.js";

/** A comparison of more values than this, at two lines each, fills a screen. */
const MOST_VALUES_IN_FULL = 12;

/** Text as a terminal leaves it: without colour codes, and a carriage return starting its line afresh. */
function asOnTerminal(text: string): string {
  const lines = stripVTControlCharacters(text).split("\n");
  const overwrite = (line: string) =>
    line.split("\r").reduce((shown, next) => next + shown.slice(next.length));
  return lines.map(overwrite).join("\n");
}

/** HTML drops a line break that follows `<pre>`, so one is given for it to drop. */
function preformatted(kind: string, text: string): Markup {
  return markup`<pre class="output ${kind}">\n${asOnTerminal(text)}</pre>`;
}

/** Shows the richest entry of a bundle that needs no script. */
function renderBundle({ data, metadata }: RichOutput, typesetter: Typesetter): Part {
  const { "text/html": html, "text/markdown": markdown, "text/latex": latex } = data;
  const plain = typeof data["text/plain"] === "string" ? data["text/plain"] : undefined;
  const rich = typeof html === "string" ? typesetter.html(html) : undefined;
  // Of a widget that a script would have drawn, only empty boxes are left.
  if (rich !== undefined && /<img|(^|>)\s*[^<\s]/.test(rich.html)) {
    return markup`<div class="output rich">${rich}</div>`;
  }
  if (typeof markdown === "string") {
    return markup`<div class="output prose">${typesetter.markdown(markdown)}</div>`;
  }
  if (typeof latex === "string") return markup`<div class="output prose">${typesetter.latex(latex)}</div>`;

  const image = imageIn(data);
  if (image === undefined) return plain !== undefined && preformatted("value", plain);
  const hints = metadata[image.type];
  const width = isJsonObject(hints) && typeof hints.width === "number" && markup` width="${hints.width}"`;
  const description = plain?.split("\n")[0] ?? "";
  return markup`<figure class="output"><img src="${image.uri}" alt="${description}"${width}></figure>`;
}

/** A long comparison scrolls in a box above its totals, so that it does not bury the text. A miss is never hidden. */
function renderRich(output: RichOutput, typesetter: Typesetter): Part {
  const content = renderBundle(output, typesetter);
  const { values } = (output.data[COMPARISON_MIME_TYPE] ?? {}) as Partial<ComparisonRecord>;
  const isLong = Array.isArray(values) && values.length > MOST_VALUES_IN_FULL;
  if (!isLong || values.some(({ verdict }) => verdict === "fails")) return content;
  return markup`<div class="long-comparison"><div class="rows" tabindex="0">${content}</div>
<div class="tally"><span>${values.length} values<span class="hint">; scroll the table for the rest</span></span>${verdictCounts(values)}</div></div>`;
}

function renderOutput(output: CellOutput, typesetter: Typesetter): Part {
  if (output.output_type === "stream") return preformatted(output.name, output.text);
  if (output.output_type === "error") return preformatted("error", errorText(output));
  return renderRich(output, typesetter);
}

/** A cell with its outputs, under the anchor `cell-<number>`. Raw cells are meant for other converters. */
export function renderCell(cell: Cell, index: number, typesetter: Typesetter): Part {
  if (cell.cell_type === "raw" || cell.source.trim() === "") return undefined;
  const anchor = `cell-${index + 1}`;
  if (cell.cell_type !== "code") {
    const prose = typesetter.markdown(cell.source, cell.attachments);
    return markup`<section class="prose" id="${anchor}">${prose}</section>\n`;
  }
  return markup`<section class="cell" id="${anchor}">
<div class="input"><span class="count">[${cell.execution_count ?? " "}]</span><pre><code>${highlight(cell.source, "typescript")}</code></pre></div>
${cell.outputs.map((output) => renderOutput(output, typesetter))}
</section>\n`;
}
