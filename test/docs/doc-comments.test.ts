import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRY_POINTS, LIBRARY_FOLDER } from "../../kernel/cells/library.js";

/** What the example of a member may take for granted. An example that declares one of these names hides it. */
const CONTEXT = `
const problem = schrodinger({ potential: (x) => x * x, domain: [-8, 8] });
const basis = parametric((r) => schrodinger({ potential: (z) => z * z + r * z, mesh: grid("-20(40)20") }));
const states = problem.boundStates();
const run = problem.evolve({ initial: states.functions[0], times: [0, 1] });`;

/** As in cells, where parameters need no annotations. */
const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  strict: true,
  noImplicitAny: false,
  skipLibCheck: true,
};

/** The examples in a file of typings, each with the name of the function or type that it stands in. */
function examplesIn(name) {
  const text = readFileSync(join(LIBRARY_FOLDER, name), "utf8");
  if (!text.includes("@example")) return [];
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
    const owner = (statement.name ?? statement.declarationList?.declarations[0].name)?.text;
    const hasMembers = statement.members !== undefined;
    const blocks = [...statement.getFullText().matchAll(/@example\n([^]*?)\*\//g)];
    return blocks.map(([, block]) => ({ name, owner, hasMembers, source: block.replace(/^ *\* ?/gm, "") }));
  });
}

/** The specifier from which each public value can be imported. */
async function publicValues() {
  const specifiers = new Map();
  for (const [specifier, { code }] of ENTRY_POINTS) {
    for (const name of Object.keys(await import(code))) specifiers.set(name, specifier);
  }
  return specifiers;
}

test("the examples in public doc comments pass the type check", async () => {
  const specifiers = await publicValues();
  const examples = readdirSync(LIBRARY_FOLDER, { recursive: true })
    .filter((name) => name.endsWith(".d.ts"))
    .flatMap(examplesIn)
    .filter(({ owner, hasMembers }) => hasMembers || specifiers.has(owner));
  expect(examples.length).toBeGreaterThan(100);

  // One module, in which each example is a block. It lies within the package, so that it can import that by name.
  const path = join(LIBRARY_FOLDER, "examples.ts");
  const imports = [...specifiers].map(([name, specifier]) => `import { ${name} } from "${specifier}";`);
  let text = `${imports.join("\n")}${CONTEXT}\n`;
  const starts = examples.map(({ source }) => {
    const start = text.length;
    text += `{\n${source}}\n`;
    return start;
  });
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (file) => (file === path ? text : ts.sys.readFile(file));
  const program = ts.createProgram([path], OPTIONS, host);

  const faults = ts
    .getPreEmitDiagnostics(program, program.getSourceFile(path))
    .map(({ start, messageText }) => {
      const example = examples[starts.findLastIndex((each) => each <= start)];
      return `${example?.name}, ${example?.owner}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
    });
  expect(faults).toEqual([]);
});
