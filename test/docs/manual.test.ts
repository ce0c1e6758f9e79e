import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import katex from "katex";
import { describe, expect, test } from "vitest";
import { DIFFERENCES_PAGE, differencesPage } from "../../scripts/docs/differences.js";
import { findPages, readPage, ROOT } from "../../scripts/docs/pages.js";

const SOLVER_SECTIONS = ["Options", "Conventions", "Results", "Method", "Limits"];

const pages = new Map(findPages().map((path) => [path, readPage(path)]));
const sectionsOf = ({ headings }) => headings.filter(({ level }) => level === 2).map(({ title }) => title);

/** The links of a page into the repository, each as a path from its root and an anchor. */
function linksOf(path) {
  const local = pages.get(path).links.filter((link) => !/^https?:/.test(link));
  return local.map((link) => {
    const [file, anchor] = link.split("#");
    return { link, target: file === "" ? path : join(dirname(path), file), anchor };
  });
}

describe.each([...pages.keys()])("%s", (path) => {
  test("links only to files and headings that exist", () => {
    const leadsSomewhere = ({ target, anchor }) =>
      anchor === undefined
        ? existsSync(join(ROOT, target))
        : pages.get(target)?.headings.some((heading) => heading.anchor === anchor);
    expect(linksOf(path).filter((link) => !leadsSomewhere(link))).toEqual([]);
  });
});

test("every formula can be typeset", () => {
  const formulas = [...pages.values()].flatMap((page) => page.formulas);
  expect(formulas).not.toEqual([]);
  for (const formula of formulas) katex.renderToString(formula, { displayMode: true, strict: true });
});

test.each(["README.md", "docs/README.md"])("%s leads to every page", (index) => {
  const targets = [index, "README.md", ...linksOf(index).map(({ target }) => target)];
  expect([...pages.keys()].filter((path) => !targets.includes(path))).toEqual([]);
});

test("every image is shown on some page", () => {
  const targets = [...pages.keys()].flatMap(linksOf).map(({ target }) => target);
  const images = readdirSync(join(ROOT, "docs/images")).map((name) => `docs/images/${name}`);
  expect(images.filter((image) => !targets.includes(image))).toEqual([]);
});

test.each([...pages].filter(([, page]) => sectionsOf(page).includes("Options")))(
  "the solver's page %s has an equation, a picture and the usual sections",
  (_path, page) => {
    expect(page.formulas).not.toEqual([]);
    expect(page.examples.some(({ picture }) => picture !== undefined)).toBe(true);
    expect(sectionsOf(page)).toEqual(SOLVER_SECTIONS);
  },
);

test("the list of differences from print is up to date; if not, run `npm run docs -- differences`", async () => {
  expect(readFileSync(join(ROOT, DIFFERENCES_PAGE), "utf8")).toBe(await differencesPage());
});
