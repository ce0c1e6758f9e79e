import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../src/display/compare.js";
import {
  COMPARISON_MIME_TYPE,
  readReferences,
  scoreboard,
  shippedPapers,
} from "../../src/display/references.js";
import { bundleOf, temporaryFolder } from "./support.js";

const COMMON = { source: "Table 1", tolerance: 0.01 };
const VALUES = [
  { ...COMMON, id: "printed", quantity: "E <1>", published: "1.00", expected: 1 },
  {
    ...COMMON,
    id: "misprinted",
    published: "2.50",
    expected: 2.05,
    status: "corrected",
    note: "digits swapped",
  },
  { ...COMMON, id: "unprinted", expected: 3 },
  { ...COMMON, id: "unavailable", published: "4", expected: 4, status: "unchecked" },
];

function referenceFile(content = JSON.stringify({ citation: "A citation", values: VALUES })) {
  const path = join(temporaryFolder(), "mine.json");
  writeFileSync(path, content);
  return path;
}

const verdicts = ({ values }) => values.map(({ verdict }) => verdict);

test("gives each verdict", () => {
  const comparison = compare(referenceFile(), {
    printed: 1.005,
    misprinted: 2.051,
    unprinted: 3,
    unavailable: null,
  });
  expect(verdicts(comparison)).toEqual(["matches", "differs-from-print", "computed", "not-reproducible"]);
  expect(comparison.passed).toBe(true);
  expect(String(comparison)).toMatch(/^Table 1\n/);
  expect(String(comparison)).toMatch(
    /misprinted \[1\] +2\.50 +2\.051 +1\.0e-3 +1e-2 +≠ differs from print\n +\(2\.050\)/,
  );
  expect(String(comparison)).toMatch(/\[1\] digits swapped$/);
});

test("a miss, a misprint reproduced, NaN and null all fail", () => {
  const path = referenceFile();
  const comparison = compare(path, { printed: 1.011, misprinted: 2.5, unprinted: NaN });
  expect(verdicts(comparison)).toEqual(["fails", "fails", "fails"]);
  expect(comparison.passed).toBe(false);
  expect(verdicts(compare(path, { printed: null }))).toEqual(["fails"]);
});

test("hands the runner its values unrounded, and keeps text as text", async () => {
  const bundle = await bundleOf(compare(referenceFile(), { printed: 1 + 1e-15, unprinted: NaN }));
  const values = [
    { id: "printed", computed: 1 + 1e-15, verdict: "matches" },
    { id: "unprinted", computed: null, verdict: "fails" },
  ];
  expect(bundle[COMPARISON_MIME_TYPE]).toEqual({ paper: "mine", values });
  expect(bundle["text/html"]).toContain("E &lt;1&gt;");
});

test("the scoreboard fails every id that was not computed", () => {
  const board = scoreboard(referenceFile(), new Map([["unprinted", 3]]));
  expect(board.citation).toBe("A citation");
  expect(verdicts(board)).toEqual(["fails", "fails", "computed", "fails"]);
});

test.each(shippedPapers())("the references of %s are sound, and can all be shown", (paper) => {
  const { values } = readReferences(paper);
  const expected = values.map(({ id, status, expected }) => [id, status === "unchecked" ? null : expected]);
  const comparison = compare(paper, Object.fromEntries(expected));
  expect(comparison).toMatchObject({ paper, passed: true });
  expect(String(comparison)).not.toMatch(/NaN/);
});

test("slips in a call are explained", () => {
  const path = referenceFile();
  expect(() => compare(path, { printd: 1 })).toThrow(/did you mean "printed"/);
  expect(() => compare(path, { printed: undefined })).toThrow(
    /"printed" must be a real number, but is undefined/,
  );
  expect(() => compare(path, { unavailable: 4 })).toThrow(/give null/);
  expect(() => compare(path, {})).toThrow(/takes values by id/);
  expect(() => compare("kantpb", { a: 1 })).toThrow(/did you mean "kantbp"/);
});

test.each([
  ["{", /mine\.json: .*JSON/],
  ["{}", /values must be a list/],
  ['{"values":[{"id":"a","expected":1}]}', /values\[0\]\.tolerance must be a finite number/],
  ['{"values":[{"id":"a","expected":1,"tolerance":1,"status":"corected"}]}', /did you mean "corrected"/],
  [JSON.stringify({ values: [VALUES[0], VALUES[0]] }), /"printed" occurs twice/],
])("refuses the file %s", (content, message) => {
  expect(() => readReferences(referenceFile(content))).toThrow(message);
});

test("says once what every row has in common, but splits no bracket", () => {
  const values = [1, 2, 3].map((n) => ({
    ...COMMON,
    id: `K${n}`,
    quantity: `K(${n}, 1), N=6, E=2`,
    expected: n,
  }));
  const text = String(
    compare(referenceFile(JSON.stringify({ citation: "A", values })), { K1: 1, K2: 2, K3: 3 }),
  );
  expect(text).toMatch(/K\(3, 1\) .*In every row: N=6, E=2/s);
});
