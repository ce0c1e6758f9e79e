// The parser says what it expected. To someone who writes Python or mathematics, this says what to write.
import type { Fault } from "../checking/tslab.js";

const MAGIC = /^[ \t]*(%{1,2}[A-Za-z]|![a-z]+ +[\w.-])/;
const NO_MAGICS =
  "This kernel has no magics or shell escapes: a cell is plain TypeScript. " +
  'Time code with console.time() and console.timeEnd(), and run commands with "node:child_process".';

/** Each is tried only on a line that the parser refused, and the first that fits is taken. */
const HABITS: [pattern: RegExp, advice: string][] = [
  [/(^|\s)#(\s|$)|^\s*#/, "A comment starts with //."],
  [
    /^\s*(import [\w.]+( as \w+)?\s*$|from [\w.]+ import )/,
    "Cells are TypeScript, not Python. Math and all of kantor are there without an import.",
  ],
  [/\blambda\b[\w ,]*:|^\s*def \w+\(/, "Write a function as (x) => x * x."],
  [/^\s*for [\w, ]+ in /, "Write a loop as for (const x of list) { … }."],
  [/\[.+ for [\w, ]+ in /, "Make a list as in range(5).map((i) => i * i)."],
  [
    /^\s*(if|elif|while) .*:\s*$/,
    "Put the condition in round brackets and the body in braces: if (x > 0) { … }.",
  ],
  [/\S if .+ else /, "Write a choice as x > 0 ? a : b."],
  [/[\w)] (and|or) [\w(]/, 'Write && for "and", and || for "or".'],
  [/[\w)\]]\[[^[\]?{]*:[^[\]]*\]/, "Take a part of a list with list.slice(from, to)."],
  [/(?<![\w.])[\d.]+[ij]\b/, "Write a complex number as complex(re, im)."],
  [/(?<![\w.])[\d.]+[dD][-+]?\d/, "Write an exponent with e, as in 1.5e-3."],
  [/(?<![\w.])\d[\d.]*(?![eE][-+]?\d) ?[A-Za-z]/, "Write a product with *, as in 2 * x."],
  [/[−–×·²³]/, "Write formulas in plain signs: -, * and ** 2."],
];

function lineAt(source: string, offset: number): { start: number; text: string } {
  const start = source.slice(0, offset).lastIndexOf("\n") + 1;
  return { start, text: source.slice(start).split("\n", 1)[0] };
}

/** The one fault to report of a cell that could not be parsed. */
export function explainSyntax(source: string, faults: Fault[]): Fault {
  const magic = faults.map(({ start }) => lineAt(source, start)).find(({ text }) => MAGIC.test(text));
  if (magic) return { start: magic.start, length: magic.text.length, message: NO_MAGICS };

  const [fault] = faults;
  if (/unary expression with the '-' operator/.test(fault.message)) {
    const base = source.slice(fault.start + 1, fault.start + fault.length).trim();
    const exponent = /^\s*\*\*\s*([\w.]+)(?![\w.([])/.exec(source.slice(fault.start + fault.length))?.[1];
    const message = `A minus sign before a power needs brackets: write -(${base} ** ${exponent ?? "…"}).`;
    return { ...fault, message };
  }
  const code = lineAt(source, fault.start).text.replace(/(["'`]).*?\1|\/\/.*/g, "");
  const advice = HABITS.find(([pattern]) => pattern.test(code))?.[1];
  return advice === undefined ? fault : { ...fault, message: `${fault.message} ${advice}` };
}
