import { packageVersion } from "../package-root.js";
import { type Execution, type Failure, nameOfCell } from "../runner/execute.js";
import type { PaperResult } from "../runner/papers.js";
import { formatSeconds } from "../runner/verdicts.js";
import { renderCell } from "./cells.js";
import { markup, type Markup, type Part } from "./markup.js";
import { type Heading, outline } from "./outline.js";
import { page } from "./page.js";
import { Typesetter } from "./prose.js";
import { valueTable, verdictBar, verdictCounts } from "./scores.js";

/** What a page needs to know of a notebook's file. */
export interface NotebookFile {
  /** The title, if the notebook has no heading. */
  name: string;
  /** Where the images that it names lie. */
  folder: string;
  /** Whether an image file may be embedded. By default any may. */
  mayRead?: (file: string) => boolean;
}

/** What a paper's page has around its notebook. */
interface Surroundings {
  links?: Part;
  above?: Part;
  below?: Part;
}

/** A shorter page needs no table of contents. */
const FEWEST_SECTIONS = 3;

function contents(headings: Heading[]): Part {
  const sections = headings.filter(({ level }) => level === 2 || level === 3);
  const items = sections.map(({ level, anchor, content }) => {
    return markup`<li class="level-${level}"><a href="#${encodeURIComponent(anchor)}">${content}</a></li>`;
  });
  return (
    items.length >= FEWEST_SECTIONS && markup`<nav class="contents"><p>Contents</p><ul>${items}</ul></nav>`
  );
}

function failureNotice(failure: Failure): Markup {
  const link = markup`<a href="#cell-${failure.index + 1}">${nameOfCell(failure)}</a>`;
  const reason = `${failure.error.ename}: ${failure.error.evalue.split("\n")[0]}`;
  return markup`<p class="notice">The run stopped at ${link}. <code>${reason}</code></p>`;
}

function layOut(run: Omit<Execution, "seconds">, file: NotebookFile, { links, above, below }: Surroundings) {
  const typesetter = new Typesetter(file.folder, file.mayRead);
  const cells = run.notebook.cells.map((cell, index) => renderCell(cell, index, typesetter));
  const { content, headings } = outline(markup`${cells}${below}`);
  const title = headings.find(({ level }) => level === 1)?.text ?? file.name;
  const body = markup`<header class="masthead">
<span class="brand">kantor</span>
<nav>${links}<label><input type="checkbox" id="show-code" checked> Show code</label></nav>
</header>
<div class="notebook">
${contents(headings)}
<main>
${above}${run.failure && failureNotice(run.failure)}
${content}
</main>
</div>
<footer>Computed by kantor ${packageVersion}.</footer>`;
  return page(title, ["notebook", "code"], body);
}

/** A notebook with its outputs, as one page that loads nothing and runs no script. */
export function notebookPage(run: Omit<Execution, "seconds">, file: NotebookFile): string {
  return layOut(run, file, {});
}

/** A paper's page in the report: its notebook, between a summary and the list of its reference values. */
export function paperPage(result: PaperResult, folder: string): string {
  const { name, seconds, scoreboard } = result;
  const { values, citation } = scoreboard;
  const misses = values.filter(({ verdict }) => verdict === "fails");
  const links = markup`<a href="index.html">All papers</a><a href="${encodeURIComponent(name)}.ipynb" download>Notebook</a>`;
  const above = markup`<aside class="summary">
<p><a href="#Reference-values">${values.length} reference ${values.length === 1 ? "value" : "values"}</a> of <b>${name}</b>, checked in ${formatSeconds(seconds)}</p>
${verdictCounts(values)}${verdictBar(values)}
</aside>`;
  const below = markup`<section class="appendix">
<h2>Reference values</h2>
<p class="citation">${citation}</p>
${misses.length > 0 && markup`<details open><summary>Values that fail (${misses.length})</summary>${valueTable(misses)}</details>`}
<details><summary>Every value, with its tolerance (${values.length})</summary>${valueTable(values)}</details>
</section>`;
  return layOut(result, { name, folder }, { links, above, below });
}
