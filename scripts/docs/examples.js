// Runs examples as the cells of one notebook, checks the values that they quote, and draws their pictures.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ts from "typescript";
import { bundlesOf, codeCell } from "../../dist/kernel/notebook/notebook.js";
import { errorText, executeNotebook } from "../../dist/kernel/runner/execute.js";
import { flatten, isQuoted } from "./quotes.js";

const QUOTE = /^ *\/\/ → (.*)/;
const QUOTE_MIME_TYPE = "application/vnd.kantor.quote+json";

/** A PNG is shown pixel for pixel, so this keeps it as large as the SVG files beside it. */
const SCREEN_DPI = 96;

/** The first cell, which defines what `instrument` calls. A result is drawn by its `plot`. */
const PRELUDE = `// @ts-nocheck
${flatten}
function quoteValue(line, quote, value) {
  const bundle = { "${QUOTE_MIME_TYPE}": { line, quote, values: flatten(value) } };
  display({ [Symbol.for("Jupyter.display")]: () => bundle });
}
function drawPicture(path, value) {
  if (value.warnings?.length > 0) throw new Error(value.warnings.join(" "));
  const figure = value.plot?.() ?? value;
  if (path !== undefined) figure.save(path, path.endsWith(".png") ? { dpi: ${SCREEN_DPI} } : {});
}`;

/** The source of an example, with a call around each quoted expression, and around the last if it is drawn. */
function instrument({ source, line, picture }, pictureFolder) {
  const file = ts.createSourceFile("example.ts", source, ts.ScriptTarget.Latest, true);
  let text = source;
  // From the end, so that the positions of earlier statements hold.
  for (const statement of file.statements.filter(ts.isExpressionStatement).reverse()) {
    const { end } = statement.expression;
    const start = statement.getStart();
    const quote = QUOTE.exec(source.slice(statement.end))?.[1];
    let opening;
    if (quote !== undefined) {
      const place = line + file.getLineAndCharacterOfPosition(end).line;
      opening = `quoteValue(${place}, ${JSON.stringify(quote)}, `;
    } else if (picture !== undefined && statement === file.statements.at(-1)) {
      const path = pictureFolder && resolve(pictureFolder, picture);
      opening = `drawPicture(${JSON.stringify(path)}, `;
    } else continue;
    text = `${text.slice(0, start)}${opening}${text.slice(start, end)})${text.slice(end)}`;
  }
  // Nobody looks at the cell's result, and showing it may cost more than computing it.
  return `${text}\nvoid 0;`;
}

function faultsOf(cell, { source, line, file }) {
  const errors = cell.outputs.filter((output) => output.output_type === "error");
  if (errors.length > 0) return errors.map((error) => `${file}:${line}: ${errorText(error)}`);

  const quotes = bundlesOf([cell]).flatMap((bundle) => bundle[QUOTE_MIME_TYPE] ?? []);
  const faults = quotes
    .filter(({ values, quote }) => !isQuoted(values, quote))
    .map(
      ({ line, quote, values }) => `${file}:${line}: quotes ${quote}, but gives ${JSON.stringify(values)}`,
    );
  if (quotes.length !== source.split("// →").length - 1) {
    faults.push(`${file}:${line}: an arrow must follow an expression at the top level`);
  }
  return faults;
}

/**
 * Runs examples `{ source, file, line, picture }` in a new kernel and a temporary folder, and returns a message for
 * each fault. The paths of pictures count from `pictureFolder`; without one, plots are made but not drawn.
 */
export async function runExamples(examples, { pictureFolder, signal } = {}) {
  if (examples.length === 0) return [];
  const folder = await mkdtemp(join(tmpdir(), "kantor-examples-"));
  try {
    const cells = examples.map((example) =>
      codeCell(instrument(example, pictureFolder), { tags: ["raises-exception"] }),
    );
    const input = { cells: [codeCell(PRELUDE), ...cells], metadata: {} };
    const { notebook, failure } = await executeNotebook(input, { cwd: folder, signal });
    if (failure?.index === 0) return [errorText(failure.error)];
    return examples.flatMap((example, index) => faultsOf(notebook.cells[index + 1], example));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
