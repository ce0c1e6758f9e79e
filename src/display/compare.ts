import { KantorError, quote } from "../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { checkOptions, nearestName } from "../core/options.js";
import { checkOptionalText, checkReal } from "./checks.js";
import { alignNumbers, exponentOf, formatNumber } from "./format.js";
import {
  COMPARISON_MIME_TYPE,
  type ComparisonRecord,
  readReferences,
  type References,
  score,
  type ScoredValue,
  type Verdict,
} from "./references.js";
import { Shown, snapshot } from "./shown.js";
import { type Table, table } from "./table.js";
import { typesetHtml, typesetText, type WrittenColumn, type WrittenTable } from "./typeset.js";

/** The options of `compare`. */
export interface CompareOptions {
  /** A line above the table. By default it names the place in the paper. */
  readonly caption?: string;
}

/** Colours of middling lightness, which read on white and on black. The words carry the meaning. */
const VERDICTS: Record<Verdict, { words: string; style: string }> = {
  matches: { words: "✓ matches", style: "color:#0a8a68" },
  computed: { words: "✓ computed", style: "color:#2b80c4" },
  "differs-from-print": { words: "≠ differs from print", style: "color:#ab7400" },
  "not-reproducible": { words: "– not reproducible", style: "color:#7c7c7c" },
  fails: { words: "✗ fails", style: "color:#e03e2d;font-weight:bold" },
};

/** A value to one digit beyond its tolerance, or to as many as the paper prints if that is more. */
function writeValue(value: number | null, { tolerance, published }: ScoredValue): string {
  if (value === null) return "";
  if (Number.isInteger(value) || !Number.isFinite(value)) return formatNumber(value);
  const printedDigits = (published ?? "").replace(/[eE(].*|\D/g, "").replace(/^0+/, "").length;
  const digits = tolerance > 0 ? exponentOf(value) - exponentOf(tolerance) + 2 : 15;
  return formatNumber(value, { digits: Math.min(15, Math.max(2, digits, printedDigits)) });
}

function differenceOf({ computed, expected }: ScoredValue): number | null {
  return computed === null ? null : computed - expected;
}

/** What is printed. Differences are from the reference, so that follows in brackets wherever it is another number. */
function printedColumn(values: readonly ScoredValue[]): WrittenColumn {
  const references = values.map((value) => {
    const isPrinted = value.published !== null && Number(value.published) === value.expected;
    return isPrinted || value.status === "unchecked" ? "" : `(${writeValue(value.expected, value)})`;
  });
  const lines = alignNumbers(values.flatMap(({ published }, i) => [published ?? "", references[i]]));
  const cells = values.map((_, i) =>
    lines
      .slice(2 * i, 2 * i + 2)
      .filter((line) => line.trim() !== "")
      .join("\n"),
  );
  const hasPrinted = values.some(({ published }) => published !== null);
  const hasReferences = references.some((reference) => reference !== "");
  const header = [hasPrinted ? "printed" : "", hasReferences ? "(reference)" : ""].join(" ").trim();
  return { header, cells, isNumeric: true };
}

/** The last clauses that three or more descriptions all share, from a comma outside brackets on. They are said once. */
function commonEnding(texts: readonly string[]): string {
  if (texts.length < 3) return "";
  const endings = [...texts[0].matchAll(/, /g)].map(({ index }) => texts[0].slice(index));
  const isBalanced = (text: string): boolean => text.split(/[([{]/).length === text.split(/[)\]}]/).length;
  return endings.find((ending) => isBalanced(ending) && texts.every((text) => text.endsWith(ending))) ?? "";
}

function write(values: readonly ScoredValue[], caption?: string): WrittenTable {
  const numbers = (header: string, text: (value: ScoredValue) => string): WrittenColumn => ({
    header,
    cells: alignNumbers(values.map(text)),
    isNumeric: true,
  });
  const notes = [...new Set(values.flatMap(({ note }) => note ?? []))];
  const ending = commonEnding(values.map(({ quantity }) => quantity));
  const quantities = values.map(({ quantity, note }) => {
    const own = quantity.slice(0, quantity.length - ending.length);
    return note === undefined ? own : `${own} [${notes.indexOf(note) + 1}]`;
  });
  const sources = values.map(({ source }, i) => (source === values[i - 1]?.source ? "" : source));
  const hasOneSource = sources.slice(1).every((source) => source === "");
  const columns = [
    { header: "quantity", cells: quantities, isNumeric: false },
    printedColumn(values),
    numbers("computed", (value) => writeValue(value.computed, value)),
    numbers("difference", (value) => {
      const difference = differenceOf(value);
      return difference === null ? "" : formatNumber(difference, { digits: 2, scientific: true });
    }),
    numbers("tolerance", ({ status, tolerance }) =>
      status === "unchecked" ? "" : formatNumber(Number(tolerance.toPrecision(2)), { scientific: true }),
    ),
    {
      header: "verdict",
      cells: values.map(({ verdict }) => VERDICTS[verdict].words),
      isNumeric: false,
      styles: values.map(({ verdict }) => `white-space:nowrap;${VERDICTS[verdict].style}`),
    },
  ];
  const source = hasOneSource ? sources[0] : "";
  const heading = [caption ?? "", caption?.includes(source) ? "" : source].filter((part) => part !== "");
  return {
    caption: heading.length === 2 ? `${heading[0]} (${heading[1]})` : heading[0],
    columns: columns.filter(({ cells }) => cells.some((cell) => cell.trim() !== "")),
    headings: hasOneSource ? [] : sources,
    notes: [
      ...(ending === "" ? [] : [`In every row: ${ending.slice(2)}`]),
      ...notes.map((note, i) => `[${i + 1}] ${note}`),
    ],
  };
}

/** Computed values beside those of a paper. Make one with `compare`. */
export class Comparison extends Shown {
  /** The name of the paper. */
  readonly paper: string;
  /** Each value with its reference and its verdict, in the order given. */
  readonly values: readonly ScoredValue[];
  /** Whether no value fails. */
  readonly passed: boolean;
  readonly #caption?: string;

  constructor(paper: string, values: readonly ScoredValue[], options: CompareOptions) {
    super();
    checkOptions("compare", options, ["caption"]);
    this.paper = paper;
    this.values = snapshot(values);
    this.passed = values.every(({ verdict }) => verdict !== "fails");
    this.#caption = checkOptionalText("caption", options.caption);
    Object.freeze(this);
  }

  /** A copy with another caption. */
  with(options: CompareOptions): Comparison {
    return new Comparison(this.paper, this.values, { caption: this.#caption, ...options });
  }

  /** The comparison as a plain table, which can be restyled and saved. */
  table(): Table {
    const rows = this.values.map((value) => {
      const { id, quantity, published, expected, computed, verdict } = value;
      return {
        id,
        quantity,
        printed: published,
        reference: expected,
        computed,
        difference: differenceOf(value),
        verdict,
      };
    });
    return table(rows, { caption: this.#caption, digits: { difference: 2 }, maxRows: Infinity });
  }

  override toString(): string {
    return typesetText(write(this.values, this.#caption));
  }

  override [RICH_DISPLAY](): MimeBundle {
    const values = this.values.map(({ id, computed, verdict }) => ({
      id,
      computed: Number.isFinite(computed) ? computed : null,
      verdict,
    }));
    const record: ComparisonRecord = { paper: this.paper, values };
    return {
      "text/plain": this.toString(),
      "text/html": typesetHtml(write(this.values, this.#caption)),
      [COMPARISON_MIME_TYPE]: record,
    };
  }
}

function scoreEntry({ paper, values }: References, id: string, given: unknown): ScoredValue {
  const reference = values.find((value) => value.id === id);
  if (reference === undefined) {
    const ids = values.map((value) => value.id);
    const nearest = nearestName(id, ids);
    const hint = nearest === undefined ? `its ids are ${quote(ids)}` : `did you mean ${quote(nearest)}?`;
    throw new KantorError(`${paper} has no reference value ${quote(id)}; ${hint}`);
  }
  if (given === null) return score(reference, null);
  if (reference.status === "unchecked") {
    throw new KantorError(
      `${quote(id)} cannot be reproduced from the paper, but is given as ${quote(given)}; give null`,
    );
  }
  return score(reference, checkReal(quote(id), given));
}

/**
 * Shows computed values beside a paper's, with their differences and verdicts. `paper` is the name of a paper
 * that comes with kantor, or the path of a reference file. `computed` holds numbers by id, and null for a value
 * that the paper gives too little input to reproduce.
 *
 * @example
 * compare("references/oscillator.json", { "table1/E0": 1.0000000002 });
 */
export function compare(
  paper: string,
  computed: Readonly<Record<string, number | null>>,
  options: CompareOptions = {},
): Comparison {
  const references = readReferences(paper);
  const entries =
    typeof computed === "object" && computed !== null && !Array.isArray(computed)
      ? Object.entries(computed)
      : [];
  if (entries.length === 0) {
    throw new KantorError(
      `compare takes values by id, as in { ${quote(references.values[0]?.id ?? "id")}: 1.5 }, but got ${quote(computed)}`,
    );
  }
  return new Comparison(
    references.paper,
    entries.map(([id, value]) => scoreEntry(references, id, value)),
    options,
  );
}
