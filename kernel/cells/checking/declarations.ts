import { Edits } from "../edits.js";
import { parse, ts, type TypeScript, walk } from "../typescript.js";
import type { Origin } from "./library-names.js";

/** The declaration of one name. */
interface Entry {
  /** Empty for `declare global`. */
  name: string;
  isValue: boolean;
  isType: boolean;
  /** An imported name; a class, enum, namespace, interface or type; or a variable or function. */
  kind: "import" | "definition" | "value";
  /** The text is `before`, the name, then `after`. */
  before: string;
  after: string;
  /** The quoted module, if the text is one specifier between the braces of an import. */
  from?: string;
}

const RETIRED_MARK = "$earlier";

/** Whether a name is that of a replaced declaration, kept because the type of another mentions it. */
export function isRetired(name: string): boolean {
  return name.includes(RETIRED_MARK);
}

function imported(name: string, before: string, after: string, from?: string): Entry {
  return { name, isValue: true, isType: true, kind: "import", before, after, from };
}

function importsOf({ importClause, moduleSpecifier }: TypeScript.ImportDeclaration): Entry[] {
  const from = moduleSpecifier.getText();
  const { name, namedBindings } = importClause ?? {};
  const entries = name ? [imported(name.text, "default as ", "", from)] : [];
  if (!namedBindings) return entries;
  if (ts.isNamespaceImport(namedBindings)) {
    return [...entries, imported(namedBindings.name.text, "import * as ", ` from ${from};`)];
  }
  const named = namedBindings.elements.map(({ name, propertyName = name }) =>
    imported(name.text, `${propertyName.text} as `, "", from),
  );
  return [...entries, ...named];
}

function entriesOf(statement: TypeScript.Statement): Entry[] {
  const { text } = statement.getSourceFile();
  if (ts.isImportDeclaration(statement)) return importsOf(statement);
  if (ts.isVariableStatement(statement)) {
    const { declarations } = statement.declarationList;
    const before = text.slice(statement.pos, declarations[0].getStart());
    return declarations.map(({ name, end }) => {
      const after = `${text.slice(name.end, end)};`;
      return { name: name.getText(), isValue: true, isType: false, kind: "value", before, after };
    });
  }

  const { name } = statement as TypeScript.DeclarationStatement;
  if (!name) return [];
  if (!ts.isIdentifier(name) || statement.flags & ts.NodeFlags.GlobalAugmentation) {
    return [
      { name: "", isValue: false, isType: false, kind: "definition", before: statement.getText(), after: "" },
    ];
  }
  const isFunction = ts.isFunctionDeclaration(statement);
  const isValue = !ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement);
  const before = text.slice(statement.pos, name.getStart());
  const after = text.slice(name.end, statement.end);
  return [
    {
      name: name.text,
      isValue,
      isType: !isFunction,
      kind: isFunction ? "value" : "definition",
      before,
      after,
    },
  ];
}

/** Whether an identifier in a typings file refers to a top-level value, to a type, or to neither. */
function meaningOf(identifier: TypeScript.Identifier): "isValue" | "isType" | undefined {
  let reference: TypeScript.Node = identifier;
  while (reference.parent.getStart() === identifier.getStart()) {
    if (!ts.isQualifiedName(reference.parent) && !ts.isPropertyAccessExpression(reference.parent)) break;
    reference = reference.parent;
  }
  const { parent } = reference;
  if (ts.isTypeQueryNode(parent) || ts.isComputedPropertyName(parent)) return "isValue";
  if (ts.isVariableDeclaration(parent) && parent.initializer === reference) return "isValue";
  const isType =
    ts.isTypeReferenceNode(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isTypeParameterDeclaration(parent);
  return isType ? "isType" : undefined;
}

/** An entry with its references to `target` renamed; the same object if it has none. */
function redirected(entry: Entry, target: Entry, newName: string): Entry {
  if (!entry.after.includes(target.name) || entry.kind === "import") return entry;
  const head = entry.before + entry.name;
  const edits = new Edits(entry.after);
  walk(parse(head + entry.after, "entry.d.ts"), (node) => {
    if (!ts.isIdentifier(node) || node.text !== target.name) return;
    const meaning = meaningOf(node);
    if (meaning && target[meaning]) {
      edits.replace(node.getStart() - head.length, node.end - head.length, newName);
    }
  });
  const after = edits.apply();
  return after === entry.after ? entry : { ...entry, after };
}

/** The types of all top-level names so far. A name declared again replaces the earlier one. */
export class Declarations {
  private entries: Entry[] = [];
  private retirements = 0;

  /** The library's names that no cell has mentioned. */
  private readonly unused: Map<string, Origin>;

  constructor(libraryNames: ReadonlyMap<string, Origin>) {
    this.unused = new Map(libraryNames);
  }

  /** Declares those of some words that are names of the library, by default all. Call it before `add`. */
  admit(words: Iterable<string> = this.unused.keys()): void {
    for (const name of words) {
      const origin = this.unused.get(name);
      if (!origin) continue;
      this.unused.delete(name);
      this.entries.push(imported(name, `${origin.exported} as `, "", `"${origin.specifier}"`));
    }
  }

  /** All of them, as a typings file. */
  get text(): string {
    const statements = new Set<string>();
    const specifiers = new Map<string, string>();
    for (const { before, name, after, from } of this.entries) {
      if (from === undefined) statements.add(before + name + after);
      else specifiers.set(from, `${specifiers.get(from) ?? ""}${before}${name}, `);
    }
    const imports = Array.from(specifiers, ([from, names]) => `import { ${names}} from ${from};`);
    return [...imports, ...statements].join("\n");
  }

  /** Takes in the typings of a cell. */
  add(typings: string): void {
    const added = parse(typings, "cell.d.ts").statements.flatMap(entriesOf);
    for (const entry of added) this.makeRoomFor(entry);
    this.entries.push(...added);
  }

  private makeRoomFor(entry: Entry): void {
    const clashes = (old: Entry) =>
      old.name === entry.name && ((old.isValue && entry.isValue) || (old.isType && entry.isType));
    const replaced = this.entries.filter(clashes);
    if (replaced.length === 0) return;
    this.entries = this.entries.filter((old) => !clashes(old));

    // A class or interface that is edited and run again is still what earlier cells meant by its name. But
    // after `const g = f`, which is typed `typeof f`, a new f must not change the type of g.
    const [old] = replaced;
    if (old.kind === entry.kind && old.kind === "definition") return;
    const name = `${old.name}${RETIRED_MARK}${++this.retirements}`;
    const kept = this.entries.map((other) => redirected(other, old, name));
    if (kept.every((other, index) => other === this.entries[index])) return;
    this.entries = [...kept, ...replaced.map((other) => ({ ...redirected(other, old, name), name }))];
  }
}
