// Compares the public interface of the built library with test/interface.txt; with --update, rewrites that file.
// The report lists each entry point's names, then every declaration that can be reached from them.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const REPORT = "test/interface.txt";
const HEADING = "// The public interface of kantor. `npm run interface -- --update` writes this file.";
const LIBRARY = `${resolve("dist/src").replaceAll("\\", "/")}/`;

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([subpath, { types }]) => ({ specifier: manifest.name + subpath.slice(1), file: resolve(types) }));
const program = ts.createProgram(
  entryPoints.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const compareText = (a, b) => (a < b ? -1 : Number(a > b));
const targetOf = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const hasFlag = (node, flags) => (ts.getCombinedModifierFlags(node) & flags) !== 0;

/** The names of a module, and those of any namespace among them. */
function exportsOf(module, prefix = "") {
  return checker.getExportsOfModule(module).flatMap((alias) => {
    const symbol = targetOf(alias);
    const name = prefix + alias.name;
    if (symbol.flags & ts.SymbolFlags.ValueModule) return exportsOf(symbol, `${name}.`);
    const isValue =
      Boolean(symbol.flags & ts.SymbolFlags.Value) &&
      !alias.declarations.some(ts.isTypeOnlyExportDeclaration);
    return [{ name, symbol, isValue }];
  });
}

/** A class without what users cannot reach. Its constructor and static members need its name as a value. */
function publicPartOf(node, isValue) {
  if (!ts.isClassDeclaration(node)) return node;
  const members = node.members.filter((member) => {
    const isHidden = hasFlag(member, ts.ModifierFlags.NonPublicAccessibilityModifier);
    if (isHidden || (member.name && ts.isPrivateIdentifier(member.name))) return false;
    return isValue || !(ts.isConstructorDeclaration(member) || hasFlag(member, ts.ModifierFlags.Static));
  });
  const { modifiers, name, typeParameters, heritageClauses } = node;
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
}

/** Without what depends on the layout of files, and with each tuple on one line. */
function tidy(text) {
  return text
    .replace(/^(export |declare )+/, "")
    .replace(/import\("\.[^"]*"\)\./g, "")
    .replace(/\[\n([^[\]{}]*)\]/g, (_tuple, entries) => `[${entries.trim().replace(/\s+/g, " ")}]`);
}

function isTopLevel(declaration) {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return (
    statement.parent && ts.isSourceFile(statement.parent) && statement.parent.fileName.startsWith(LIBRARY)
  );
}

/** The text of each declaration that these names lead to, in an order that does not depend on files. */
function declarationsOf(names) {
  const values = new Set(names.filter(({ isValue }) => isValue).map(({ symbol }) => symbol));
  const reached = new Set(names.map(({ symbol }) => symbol));
  function follow(node) {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) reached.add(targetOf(symbol));
    ts.forEachChild(node, follow);
  }

  const entries = [];
  // A set's iterator also visits what is added on the way.
  for (const symbol of reached) {
    const texts = (symbol.declarations ?? []).filter(isTopLevel).map((declaration) => {
      const part = publicPartOf(declaration, values.has(symbol));
      follow(part);
      const text = printer.printNode(ts.EmitHint.Unspecified, part, declaration.getSourceFile());
      const statement = ts.isVariableDeclaration(part) ? `const ${text};` : text;
      return tidy(statement);
    });
    if (texts.length > 0) entries.push({ name: symbol.name, text: texts.join("\n") });
  }
  entries.sort((a, b) => compareText(a.name, b.name) || compareText(a.text, b.text));
  return entries.map(({ text }) => text);
}

const modules = entryPoints.map(({ specifier, file }) => {
  const names = exportsOf(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { specifier, names: names.sort((a, b) => compareText(a.name, b.name)) };
});
const lists = modules.map(({ specifier, names }) => {
  const lines = names.map(({ name, symbol, isValue }) => {
    const origin = name.split(".").at(-1) === symbol.name ? "" : `${symbol.name} as `;
    return `    ${isValue ? "" : "type "}${origin}${name},`;
  });
  return ["import {", ...lines, `} from "${specifier}";`].join("\n");
});
const report = `${[HEADING, ...lists, ...declarationsOf(modules.flatMap(({ names }) => names))].join("\n\n")}\n`;

for (const { specifier, names } of modules) {
  for (const { name, symbol } of names) {
    if (!symbol.declarations.some(isTopLevel) || symbol.getDocumentationComment(checker).length > 0) continue;
    console.error(`${name} of "${specifier}" has no doc comment.`);
    process.exitCode = 1;
  }
}

if (process.argv.includes("--update")) writeFileSync(REPORT, report);
else if (!existsSync(REPORT) || readFileSync(REPORT, "utf8") !== report) {
  spawnSync("diff", ["-u", "-F", "^[a-z]", REPORT, "-"], { input: report, stdio: ["pipe", 2, 2] });
  console.error(
    `The public interface differs from ${REPORT}. If that is meant: npm run interface -- --update`,
  );
  process.exitCode = 1;
}
