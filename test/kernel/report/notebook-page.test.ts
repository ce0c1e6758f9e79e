import { describe, expect, test } from "vitest";
import { codeCell } from "../../../kernel/notebook/notebook.js";
import { notebookPage } from "../../../kernel/report/notebook-page.js";
import { unescapeHtml } from "../../../kernel/report/markup.js";
import { Typesetter } from "../../../kernel/report/prose.js";
import { COMPARISON_MIME_TYPE } from "../../../src/display/references.js";
import { folderWith } from "../../support/command-line.js";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>';
const SVG_URI = `data:image/svg+xml;base64,${btoa(SVG)}`;

const markdown = (source) => new Typesetter(".").markdown(source).html;
const text = (source) => ({ cell_type: "markdown", source, metadata: {} });
const showing = (data) => ({
  ...codeCell("x"),
  outputs: [{ output_type: "display_data", data, metadata: {} }],
});
const pageOf = (...cells) =>
  notebookPage({ notebook: { cells, metadata: {} } }, { name: "a <b>", folder: "." });
const bodyOf = (...cells) => pageOf(...cells).split("<main>")[1];

function formulasIn(html) {
  expect(html).not.toContain("katex-error");
  return [...html.matchAll(/<annotation[^>]*>([^<]*)</g)].map((match) =>
    unescapeHtml(match[1]).replaceAll("&#x27;", "'"),
  );
}

describe("formulas", () => {
  test.each([
    ["$a_i * b_j * c$ and $x<y$", ["a_i * b_j * c", "x<y"]],
    ["$$\na\n- b\n=\nc\n$$", ["\na\n- b\n=\nc\n"]],
    ["| $|a|$ | b |\n| - | - |\n| 1 | 2 |", ["|a|"]],
    [
      "\\begin{align}a &= b \\\\[2pt] c \\label{c}\\end{align}",
      ["\\begin{align}a &= b \\\\[2pt] c \\label{c}\\end{align}"],
    ],
    ["\\\\(a\\\\) and \\\\[b\\\\]", ["a", "b"]],
    ["> $$a\n> + b$$", ["a\n+ b"]],
    ["$\\newcommand{\\half}{1/2}$ then $\\half$", ["\\newcommand{\\half}{1/2}", "\\half"]],
    ["\\$1 or \\$2, `$a$`, ``$`$``, then $b$", ["b"]],
    ["$5\n\nand $6", []],
    ["```ts\n`${a}` + $\n\n$\n```\n$b$", ["b"]],
  ])("in %j", (source, formulas) => {
    expect(formulasIn(markdown(source))).toEqual(formulas);
  });

  test("stay text in indented code and in attributes", () => {
    expect(markdown("    $a<b$")).toContain("<code>$a&lt;b$");
    expect(markdown('[a](#b "$x"y$")')).toContain('title="$x&quot;y$"');
  });

  test("are set in HTML and LaTeX outputs, unless marked", () => {
    const html = '<p>$a&lt;b$</p><code>$c$</code><p class="mathjax_ignore"><b>$d$</b><br></p>\\(e\\)';
    const body = bodyOf(showing({ "text/html": html }), showing({ "text/latex": "so $$f<g$$" }));
    expect(formulasIn(body)).toEqual(["a<b", "e", "f<g"]);
  });

  test("that are wrong show their source", () => {
    expect(markdown("$\\frac{<b>$")).toMatch(/katex-error.*\\frac\{&lt;b&gt;/s);
  });

  test("bring their fonts, which other pages go without", () => {
    const addresses = [...pageOf(text("$x$")).matchAll(/url\((.{15})/g)].map((match) => match[1]);
    expect(new Set(addresses)).toEqual(new Set(["data:font/woff2"]));
    expect(pageOf(text("x"))).not.toContain("font-face");
  });
});

describe("a page", () => {
  test("takes its title from the first heading, or else the file", () => {
    expect(pageOf(text("# The $x$ *well*"))).toContain("<title>The x well</title>");
    expect(pageOf()).toContain("<title>a &lt;b&gt;</title>");
  });

  test("links its contents to its headings", () => {
    const page = pageOf(text("## One way\n## Two\n## Two"));
    for (const anchor of ["One-way", "Two", "Two-2"]) {
      expect(page).toContain(`href="#${anchor}"`);
      expect(page).toContain(`<h2 id="${anchor}">`);
    }
  });

  test("highlights code, and keeps code and streams as text", () => {
    const outputs = [{ output_type: "stream", name: "stdout", text: "10%\r\u001b[31m<i>\u001b[0m\n" }];
    const body = bodyOf({ ...codeCell('const a = "<b>"'), outputs });
    expect(body).toContain('<span class="hljs-keyword">const</span>');
    expect(body).toContain("&lt;b&gt;");
    expect(body).toContain(">\n&lt;i&gt;\n</pre>");
  });

  test("shows the richest format that needs no script", () => {
    const plot = { "application/vnd.vegalite.v5+json": {}, "image/svg+xml": SVG, "text/plain": "a plot" };
    expect(bodyOf(showing(plot))).toContain(`<img src="${SVG_URI}" alt="a plot">`);
    const table = '<table><tr><td style="text-align:right">1</td></tr></table>';
    expect(bodyOf(showing({ ...plot, "text/html": table }))).toContain(table);
    expect(bodyOf(showing({ ...plot, "text/html": "<div></div><script>draw()</script>" }))).toContain(
      SVG_URI,
    );
    expect(bodyOf(showing({ "text/html": '<p><svg><circle r="1"/></svg></p>' }))).toContain(SVG_URI);
  });

  test("embeds local and attached images", () => {
    const typesetter = new Typesetter(folderWith({ "a b.svg": SVG }));
    expect(typesetter.markdown("![](<a b.svg>)").html).toContain(SVG_URI);
    expect(typesetter.markdown("![](attachment:c)", { c: { "image/svg+xml": SVG } }).html).toContain(SVG_URI);
    expect(typesetter.markdown("![lost](missing.png)").html).toContain("[image: lost]");
  });

  test.each([
    "<script>work()</script>",
    '<img src="data:image/png;base64,AA" onerror="work()">',
    '<a href="javascript:work()">a</a>',
    "[a](javascript:work())",
    '<img src="https://example.invalid/a.png" srcset="https://example.invalid/b.png">',
    '<iframe src="https://example.invalid"></iframe><link rel="stylesheet" href="a.css">',
    '<p style="background: url(https://example.invalid)">a</p><style>@import "a.css"</style>',
    '<svg onload="work()"><script>work()</script></svg>',
    "$\\href{javascript:work()}{a} \\includegraphics{https://example.invalid/a.png}$",
  ])("neither runs nor loads %s", (source) => {
    const cells = [text(source), showing({ "text/html": `text ${source}` })];
    const tags = bodyOf(...cells)
      .match(/<[^>]*>/g)
      .join("");
    expect(tags).not.toMatch(/<(script|iframe|link|style)| on\w+=|javascript:|src="(?!data:)|srcset|url\(/);
    expect(pageOf(...cells)).toContain("default-src &#39;none&#39;");
  });
});

describe("a comparison", () => {
  const comparing = (...verdicts) =>
    bodyOf(
      showing({
        "text/html": "<p>rows</p>",
        [COMPARISON_MIME_TYPE]: { paper: "a", values: verdicts.map((verdict) => ({ verdict })) },
      }),
    );
  const many = Array(30).fill("matches");

  test("scrolls above its totals when it is long", () => {
    expect(comparing(...many, "differs-from-print")).toMatch(
      /long-comparison.*<p>rows<.*31 values.*matches: 30.*differs from print: 1/s,
    );
  });

  test("stands in full when it is short, or when a value fails", () => {
    expect(comparing("matches", "computed")).not.toContain("long-comparison");
    expect(comparing(...many, "fails")).not.toContain("long-comparison");
  });
});
