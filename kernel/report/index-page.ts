import { arch, availableParallelism, type } from "node:os";
import type { ScoredValue } from "../../src/display/references.js";
import { bundlesOf, type Cell, hasTag, type Notebook } from "../notebook/notebook.js";
import { packageVersion } from "../package-root.js";
import { nameOfCell } from "../runner/execute.js";
import { isReproduced, type PaperResult } from "../runner/papers.js";
import { countOf, formatSeconds, VERDICTS } from "../runner/verdicts.js";
import { imageIn } from "./images.js";
import { markup, type Markup, type Part } from "./markup.js";
import { outline } from "./outline.js";
import { page } from "./page.js";
import { Typesetter } from "./prose.js";
import { verdictBar, verdictCounts } from "./scores.js";

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function linkTo({ name }: PaperResult): string {
  return `${encodeURIComponent(name)}.html`;
}

/** The first figure of some cells, whether it stands alone or inside a result. */
function firstFigure(cells: Cell[]): string | undefined {
  const figures = bundlesOf(cells).map(
    (bundle) =>
      imageIn(bundle)?.uri ?? /<img\b[^>]*\ssrc="(data:image\/[^"]+)"/.exec(String(bundle["text/html"]))?.[1],
  );
  return figures.find((uri) => uri !== undefined);
}

function thumbnailOf({ cells }: Notebook): string | undefined {
  return firstFigure(cells.filter((cell) => hasTag(cell, "thumbnail"))) ?? firstFigure(cells);
}

function titleOf({ notebook, name }: PaperResult, folder: string): Part {
  const opening = notebook.cells.find((cell) => cell.cell_type === "markdown");
  const { headings } = outline(new Typesetter(folder).markdown(opening?.source ?? ""));
  return headings.find(({ level }) => level === 1)?.content ?? name;
}

function abstract(results: readonly PaperResult[], values: readonly ScoredValue[]): string {
  const count = (verdict: ScoredValue["verdict"]) => countOf(values, verdict);
  const passed = values.length - count("fails") - count("not-reproducible");
  const stopped = results.filter(({ failure }) => failure !== undefined).length;
  const sentences = [
    "Each paper has a notebook that states its equations and recomputes its tables and figures with general solvers.",
    `This run checked ${counted(values.length, "reference value")} from ${counted(results.length, "paper")},`,
    `and found ${passed === values.length ? "all" : passed.toLocaleString("en")} within tolerance.`,
    count("differs-from-print") > 0 &&
      `For ${counted(count("differs-from-print"), "value")} the reference is an independent computation that disagrees with the printed number.`,
    count("not-reproducible") > 0 &&
      `The input for ${counted(count("not-reproducible"), "value")} is not available.`,
    count("fails") > 0 && `${counted(count("fails"), "value")} failed.`,
    stopped > 0 && `${counted(stopped, "notebook")} stopped at a failed cell.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function scoreCells(values: readonly ScoredValue[]): Markup {
  const cells = VERDICTS.map(({ verdict }) => {
    const count = countOf(values, verdict);
    return markup`<td class="number ${count === 0 ? "none" : verdict}">${count === 0 ? "–" : count}</td>`;
  });
  return markup`<td class="share">${verdictBar(values)}</td>${cells}`;
}

function scoreboardTable(results: readonly PaperResult[], values: readonly ScoredValue[]): Markup {
  const rows = results.map(
    (result) => markup`<tr>
<th scope="row"><a href="${linkTo(result)}">${result.name}</a>${result.failure && markup` <em class="alarm">stopped</em>`}</th>
${scoreCells(result.scoreboard.values)}<td class="number">${formatSeconds(result.seconds)}</td>
</tr>\n`,
  );
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const total = markup`<tr><th scope="row">Total</th>${scoreCells(values)}<td class="number">${formatSeconds(seconds)}</td></tr>`;
  return markup`<div class="scroll"><table class="scoreboard">
<thead><tr><th>paper</th><th class="share"></th>${VERDICTS.map(({ heading }) => markup`<th class="number">${heading}</th>`)}<th class="number">time</th></tr></thead>
<tbody>${rows}</tbody>
${results.length > 1 && markup`<tfoot>${total}</tfoot>`}
</table></div>`;
}

function card(result: PaperResult, folder: string): Markup {
  const { name, failure, scoreboard } = result;
  const thumbnail = thumbnailOf(result.notebook);
  const figure = thumbnail && markup`<img src="${thumbnail}" alt="A figure from ${name}">`;
  return markup`<article class="paper">
<div class="thumbnail">${figure}</div>
<p class="kicker">${name}</p>
<h3><a href="${linkTo(result)}">${titleOf(result, folder)}</a></h3>
<p class="citation">${scoreboard.citation}</p>
${failure && markup`<p class="alarm">The run stopped at ${nameOfCell(failure)}.</p>`}
${verdictCounts(scoreboard.values)}${verdictBar(scoreboard.values)}
</article>\n`;
}

/** The first page of the report: the totals, a gallery with a figure from each paper, and the scoreboard. */
export function indexPage(results: readonly PaperResult[], folder: string): string {
  const values = results.flatMap(({ scoreboard }) => scoreboard.values);
  const reproduced = results.filter(isReproduced).length;
  const share = reproduced === results.length ? "" : `${reproduced} of `;
  const title = `${share}${counted(results.length, "paper")} reproduced`;
  const legend = VERDICTS.map(
    ({ verdict, heading, meaning }) =>
      markup`<dt class="verdict ${verdict}">${heading}</dt><dd>${meaning}</dd>`,
  );
  const machine = `Node ${process.versions.node}, ${type()} ${arch()}, ${counted(availableParallelism(), "core")}`;
  const body = markup`<header class="masthead"><span class="brand">kantor</span><span>Reproduction report</span></header>
<main class="index">
<p class="kicker">Few-body quantum mechanics</p>
<h1>${title}</h1>
<p class="abstract">${abstract(results, values)}</p>
<div class="totals">${verdictCounts(values)}<a href="#scoreboard">Scoreboard</a>${verdictBar(values)}</div>
<h2>The papers</h2>
<div class="gallery">${results.map((result) => card(result, folder))}</div>
<h2 id="scoreboard">Scoreboard</h2>
${scoreboardTable(results, values)}
<dl class="legend">${legend}</dl>
</main>
<footer>Computed by kantor ${packageVersion} on ${machine}. Times include the start of each kernel.</footer>`;
  return page(`kantor: ${title}`, ["index"], body);
}
