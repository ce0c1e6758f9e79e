// The pages of the manual, taken apart into examples, formulas, headings and links.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import MarkdownIt from "markdown-it";

/** The folder of package.json, from which the paths of pages count. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const markdown = new MarkdownIt({ html: true });

/** The paths of all pages. */
export function findPages() {
  const names = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", "environment.md", ...names.sort().map((name) => `docs/${name}`)];
}

/** The anchor that GitHub gives a heading. */
function anchorOf(title) {
  return title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

/** The image that a paragraph consists of, if it does. */
function imageIn([paragraph, inline]) {
  const isAlone = paragraph?.type === "paragraph_open" && inline.children.length === 1;
  return isAlone && inline.children[0].type === "image" ? inline.children[0].attrGet("src") : undefined;
}

/**
 * The parts of a page. An example is a block of TypeScript, with the `line` at which it starts, and with the
 * `picture` that stands directly below it.
 */
export function parsePage(text, file) {
  const tokens = markdown.parse(text, {});
  const page = { examples: [], formulas: [], headings: [], links: [] };
  for (const [index, token] of tokens.entries()) {
    if (token.type === "fence" && token.info === "ts") {
      const picture = imageIn(tokens.slice(index + 1, index + 3));
      page.examples.push({ source: token.content, file, line: token.map[0] + 2, picture });
    } else if (token.type === "fence" && token.info === "math") {
      page.formulas.push(token.content);
    } else if (token.type === "heading_open") {
      const title = tokens[index + 1].children.map(({ content }) => content).join("");
      page.headings.push({ level: token.markup.length, title, anchor: anchorOf(title) });
    }
    for (const child of token.children ?? []) {
      if (child.type === "link_open") page.links.push(child.attrGet("href"));
      if (child.type === "image") page.links.push(child.attrGet("src"));
    }
  }
  return page;
}

/** The same for the page at a path. */
export function readPage(path) {
  return parsePage(readFileSync(join(ROOT, path), "utf8"), path);
}
