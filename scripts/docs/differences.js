// The page that lists where results differ from print, written from the reference files.
import { format } from "prettier";
import { readReferences, shippedPapers } from "../../dist/src/display/references.js";

/** Where the page belongs. */
export const DIFFERENCES_PAGE = "docs/differences.md";

const LINE_LENGTH = 120;

/** Enough to tell every corrected value from the printed one. */
const MOST_DIGITS = 11;

/** A note may end in a figure that belongs to its own value, and is no part of the cause. */
const OWN_FIGURE = /; [^;\d]+ [\d.]+$/;

const escape = (text) => text.replace(/[\\|*_<>[\]`$]/g, "\\$&");
const row = (cells) => `| ${cells.join(" | ")} |`;
const rule = (count) => row(Array(count).fill("---"));

/** The values of a paper that have a status, in groups that share a cause. */
function causesOf({ values }, status) {
  const groups = new Map();
  for (const value of values.filter((each) => each.status === status)) {
    const cause = (value.note ?? "").replace(OWN_FIGURE, "");
    groups.set(cause, [...(groups.get(cause) ?? []), value]);
  }
  return [...groups].map(([cause, members]) => ({
    count: members.length,
    place: escape([...new Set(members.map(({ source }) => source))].join(", ")),
    first: members[0],
    cause: escape(members.length > 1 ? cause : (members[0].note ?? "")),
  }));
}

/** An expected value with one digit more than the printed one, so that the two are easy to compare. */
function recomputed({ published, expected }) {
  const printedDigits = published?.replace(/e.*|\D/g, "").replace(/^0+/, "").length ?? MOST_DIGITS;
  const rounded = Number(expected.toPrecision(Math.min(printedDigits + 1, MOST_DIGITS)));
  return published?.includes("e") ? rounded.toExponential() : String(rounded);
}

const link = (name) => `[${name}](../notebooks/${name}.ipynb)`;

function section(references, status) {
  const isCorrected = status === "corrected";
  const header = [
    "Where",
    "Values",
    "The first of them",
    "Printed",
    ...(isCorrected ? ["Ours"] : []),
    "Note",
  ];
  const rows = causesOf(references, status).map(({ count, place, first, cause }) => {
    const numbers = [first.published ?? "a formula", ...(isCorrected ? [recomputed(first)] : [])];
    return row([place, count, escape(first.quantity), ...numbers, cause]);
  });
  if (rows.length === 0) return [];
  const table = [row(header), rule(header.length), ...rows].join("\n");
  return [`### ${link(references.paper)}`, `${escape(references.citation)}.`, table];
}

/** The text of the page. */
export async function differencesPage() {
  const papers = shippedPapers().map(readReferences);
  const values = papers.flatMap((references) => references.values);
  const count = (status) => values.filter((value) => value.status === status).length;
  const agreeing = papers.filter((references) =>
    references.values.every(({ status }) => status === "confirmed"),
  );
  const paragraphs = [
    "<!-- `npm run docs` writes this page from notebooks/references. -->",
    "# Differences from print",
    `The ${papers.length} papers have ${values.length} [reference values](formats.md#reference-files). For ` +
      `${count("corrected")} of them our result agrees with an independent computation and not with the paper, ` +
      `and ${count("unchecked")} cannot be reproduced. A difference need not be a mistake of the authors: it may ` +
      "come from a convention that we have read otherwise. Each notebook gives the evidence, so that you can judge it.",
    `Every value is confirmed in ${agreeing.map(({ paper }) => link(paper)).join(", ")}.`,
    "## Values that differ",
    "A row stands for all the values of a paper that share a cause. Its note is that of the reference file, in which " +
      '"expected" means our value.',
    ...papers.flatMap((references) => section(references, "corrected")),
    "## Values that cannot be reproduced",
    "These need an input that the paper does not give.",
    ...papers.flatMap((references) => section(references, "unchecked")),
  ];
  return format(paragraphs.join("\n\n"), {
    parser: "markdown",
    proseWrap: "always",
    printWidth: LINE_LENGTH,
  });
}
