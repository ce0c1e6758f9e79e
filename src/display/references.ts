/** Reference files, which list what a paper prints and what a correct computation gives, and verdicts on them. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { KantorError, quote } from "../core/errors.js";
import { checkChoice, checkFinite, checkOptions, nearestName } from "../core/options.js";
import { checkText } from "./checks.js";

/** The bundle entry by which `compare` hands its values to the runner. It holds a `ComparisonRecord`. */
export const COMPARISON_MIME_TYPE = "application/vnd.kantor.comparison+json";

/** The values of one call of `compare`. JSON has no NaN or infinity, so those are null here. */
export interface ComparisonRecord {
  paper: string;
  values: { id: string; computed: number | null; verdict: Verdict }[];
}

/** How a computed value stands to its reference. */
export type Verdict = "matches" | "differs-from-print" | "computed" | "not-reproducible" | "fails";

const STATUSES = ["confirmed", "corrected", "unchecked"] as const;

/** One entry of a reference file. */
export interface ReferenceValue {
  /** The name by which `compare` receives the value. */
  readonly id: string;
  /** Where in the paper, such as "Table 2". */
  readonly source: string;
  /** What the value is, in words. */
  readonly quantity: string;
  /** The number as the paper prints it, or null if it prints none. */
  readonly published: string | null;
  /** What a correct computation gives. */
  readonly expected: number;
  /** The largest absolute difference from `expected` that passes. */
  readonly tolerance: number;
  /** "corrected" if `expected` disagrees with the paper, and "unchecked" if the paper's input is not available. */
  readonly status: (typeof STATUSES)[number];
  /** The reason for that status, or any other remark. */
  readonly note?: string;
}

/** A reference value with what was computed for it. */
export interface ScoredValue extends ReferenceValue {
  /** Null if there is no number. */
  readonly computed: number | null;
  readonly verdict: Verdict;
}

/** The content of a reference file. */
export interface References<Value = ReferenceValue> {
  readonly paper: string;
  readonly citation: string;
  readonly values: readonly Value[];
}

/** Every reference value of a paper, with its verdict. */
export type Scoreboard = References<ScoredValue>;

function shippedFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve("#root")), "notebooks", "references");
}

/** The names of the papers whose reference files come with kantor, in alphabetical order. */
export function shippedPapers(): string[] {
  const files = readdirSync(shippedFolder()).filter((file) => file.endsWith(".json"));
  return files.map((file) => basename(file, ".json")).sort();
}

function locate(paper: string): string {
  const shipped = shippedPapers();
  if (shipped.includes(paper)) return join(shippedFolder(), `${paper}.json`);
  if (existsSync(paper)) return paper;
  const nearest = nearestName(paper, shipped);
  const hint = nearest === undefined ? "" : ` did you mean ${quote(nearest)}?`;
  throw new KantorError(
    `${quote(paper)} is neither a paper nor a file;${hint} Give the path of a reference file, or one of ${shipped.join(", ")}`,
  );
}

function checkValue(name: string, entry: unknown): ReferenceValue {
  const known = ["id", "source", "quantity", "published", "expected", "tolerance", "status", "note"];
  checkOptions(name, entry, known);
  const given = entry as Record<string, unknown>;
  const { source = "", quantity = given.id, published = null, status = "confirmed", note } = given;
  const tolerance = checkFinite(`${name}.tolerance`, given.tolerance);
  if (tolerance < 0) throw new KantorError(`${name}.tolerance must not be negative, but is ${tolerance}`);
  return {
    id: checkText(`${name}.id`, given.id),
    source: checkText(`${name}.source`, source),
    quantity: checkText(`${name}.quantity`, quantity),
    published: published === null ? null : checkText(`${name}.published`, published),
    expected: checkFinite(`${name}.expected`, given.expected),
    tolerance,
    status: checkChoice(`${name}.status`, status, STATUSES),
    ...(note === undefined ? {} : { note: checkText(`${name}.note`, note) }),
  };
}

function checkReferences(content: unknown, fallbackName: string): References {
  checkOptions("the file", content, ["values", "paper", "citation"]);
  const { paper = fallbackName, citation = "", values } = content as Record<string, unknown>;
  if (!Array.isArray(values)) {
    throw new KantorError(`values must be a list of { id, expected, tolerance }, but is ${quote(values)}`);
  }
  const checked = values.map((entry, index) => checkValue(`values[${index}]`, entry));
  const seen = new Set<string>();
  for (const { id } of checked) {
    if (seen.has(id)) throw new KantorError(`the id ${quote(id)} occurs twice; give each value its own`);
    seen.add(id);
  }
  return { paper: checkText("paper", paper), citation: checkText("citation", citation), values: checked };
}

/** Reads and checks a reference file. `paper` is the name of a shipped paper, or a path. */
export function readReferences(paper: string): References {
  const path = locate(checkText("paper", paper));
  try {
    return checkReferences(JSON.parse(readFileSync(path, "utf8")), basename(path, ".json"));
  } catch (cause) {
    throw new KantorError(`Cannot use the reference file ${path}: ${(cause as Error).message}`, { cause });
  }
}

function verdictOn(reference: ReferenceValue, computed: number | null | undefined): Verdict {
  if (reference.status === "unchecked") return computed === null ? "not-reproducible" : "fails";
  const isClose =
    typeof computed === "number" && Math.abs(computed - reference.expected) <= reference.tolerance;
  if (!isClose) return "fails";
  if (reference.status === "corrected") return "differs-from-print";
  return reference.published === null ? "computed" : "matches";
}

/** A reference value with its verdict. `computed` is undefined if nothing was given for it, which fails. */
export function score(reference: ReferenceValue, computed: number | null | undefined): ScoredValue {
  return { ...reference, computed: computed ?? null, verdict: verdictOn(reference, computed) };
}

/** Every reference value of a paper, in the file's order, with its verdict. An id not in `computed` fails. */
export function scoreboard(paper: string, computed: ReadonlyMap<string, number | null>): Scoreboard {
  const references = readReferences(paper);
  return { ...references, values: references.values.map((value) => score(value, computed.get(value.id))) };
}
