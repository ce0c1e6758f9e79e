// Turns the JavaScript of a cell into the body of an async function whose top-level variables live in boxes:
//   const { a } = f(b)   becomes   void ({ a: $kantor_a.a } = (0, $kantor_f.f)($kantor_b.b))
import { BOX_PREFIX, SERVICES } from "../cell.js";
import { Edits } from "../edits.js";
import { localsOf, ts, type TypeScript } from "../typescript.js";

/** What the rewriting needs to know beyond the JavaScript. */
export interface Surroundings {
  /** Whether a name is a top-level variable of this cell or of an earlier one. */
  isShared(name: string): boolean;
  /** The cell's enums and namespaces, which start afresh although they are compiled to a bare `var`. */
  containers: Set<string>;
  /** Whether the cell ends in an expression. The function then returns its value in an array. */
  hasResult: boolean;
}

/** Whether an identifier stands for a variable, rather than for a property, a label or its own function. */
function isVariable(identifier: TypeScript.Identifier): boolean {
  const parent = identifier.parent as TypeScript.Node & Record<"name" | "propertyName" | "label", unknown>;
  if (parent.propertyName === identifier || parent.label === identifier) return false;
  if (parent.name !== identifier) return true;
  return (
    ts.isVariableDeclaration(parent) ||
    ts.isBindingElement(parent) ||
    ts.isShorthandPropertyAssignment(parent)
  );
}

function isShadowed(identifier: TypeScript.Identifier): boolean {
  for (let scope = identifier.parent; !ts.isSourceFile(scope); scope = scope.parent) {
    if (localsOf(scope)?.has(identifier.escapedText)) return true;
    const namesItself = ts.isFunctionExpression(scope) || ts.isClassLike(scope);
    if (namesItself && (scope as TypeScript.NamedDeclaration).name?.getText() === identifier.text) {
      return true;
    }
  }
  return false;
}

function isShorthand(identifier: TypeScript.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === identifier;
  if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent)) return false;
  return parent.name === identifier && !parent.propertyName && !parent.dotDotDotToken;
}

function isCalled(identifier: TypeScript.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === identifier;
  return ts.isCallExpression(parent) && parent.expression === identifier;
}

function isTopLevel(list: TypeScript.VariableDeclarationList): boolean {
  if (list.flags & ts.NodeFlags.BlockScoped) {
    return ts.isVariableStatement(list.parent) && ts.isSourceFile(list.parent.parent);
  }
  return !ts.findAncestor(list, (node) => ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node));
}

function isAnonymous(value: TypeScript.Expression): boolean {
  if (ts.isFunctionExpression(value) || ts.isClassExpression(value)) return value.name === undefined;
  return ts.isArrowFunction(value);
}

function importedNames(clause: TypeScript.ImportClause | undefined): [string, string | null][] {
  const names: [string, string | null][] = clause?.name ? [[clause.name.text, "default"]] : [];
  const bindings = clause?.namedBindings;
  if (bindings && ts.isNamespaceImport(bindings)) names.push([bindings.name.text, null]);
  for (const { name, propertyName = name } of bindings && ts.isNamedImports(bindings)
    ? bindings.elements
    : []) {
    names.push([name.text, propertyName.text]);
  }
  return names;
}

/** The rewriting of one bound file. */
export class Rewriter {
  readonly edits: Edits;
  /** The variables whose boxes the body uses. */
  readonly variables = new Set<string>();
  /** The statements that go before the body: functions and imports are hoisted. */
  readonly hoisted: string[] = [];
  private readonly result?: TypeScript.Node;

  constructor(
    file: TypeScript.SourceFile,
    private readonly surroundings: Surroundings,
  ) {
    this.edits = new Edits(file.text);
    if (surroundings.hasResult) this.result = file.statements.findLast(ts.isExpressionStatement)?.expression;
    file.forEachChild((statement) => this.visit(statement));
  }

  private box(name: string): string {
    this.variables.add(name);
    return `${BOX_PREFIX}${name}.${name}`;
  }

  private visit(node: TypeScript.Node): void {
    const wrappers = this.wrappersOf(node);
    for (const [opening] of wrappers) this.edits.insert(node.getStart(), opening);
    this.rewrite(node);
    for (const [, closing] of wrappers.reverse()) this.edits.insert(node.end, closing);
  }

  /** The texts to put around a node, outermost first. */
  private wrappersOf(node: TypeScript.Node): [string, string][] {
    const { parent } = node;
    const wrappers: [string, string][] = [];
    if (node === this.result) wrappers.push(["return [(", ")]"]);
    if (ts.isForOfStatement(parent) && parent.awaitModifier && parent.expression === node) {
      wrappers.push([`${SERVICES}.iterate(`, ")"]);
    }
    if (ts.isAwaitExpression(node)) wrappers.push([`${SERVICES}.resume(${SERVICES}.interrupts, `, ")"]);
    if (ts.isClassDeclaration(node) && node.name && ts.isSourceFile(parent)) {
      wrappers.push([`${this.box(node.name.text)} = `, ";"]);
    }
    if (ts.isVariableDeclaration(parent) && parent.initializer === node && ts.isIdentifier(parent.name)) {
      // A function takes its name from a property in a literal, but not from one that is assigned.
      const name = JSON.stringify(parent.name.text);
      const isBoxed = ts.isVariableDeclarationList(parent.parent) && isTopLevel(parent.parent);
      if (isBoxed && isAnonymous(parent.initializer)) wrappers.push([`{ [${name}]: `, ` }[${name}]`]);
    }
    return wrappers;
  }

  private rewrite(node: TypeScript.Node): void {
    if (ts.isIdentifier(node)) {
      this.rewriteIdentifier(node);
    } else if (ts.isImportDeclaration(node)) {
      const names = JSON.stringify(importedNames(node.importClause));
      this.hoisted.push(`await ${SERVICES}.bind(${node.moduleSpecifier.getText()}, ${names});`);
      this.edits.blank(node.getStart(), node.end);
    } else if (ts.isExportDeclaration(node)) {
      this.edits.blank(node.getStart(), node.end);
    } else if (node.kind === ts.SyntaxKind.ImportKeyword) {
      this.edits.replace(node.getStart(), node.end, `${SERVICES}.import`);
    } else if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      this.edits.replace(node.getStart(), node.end, `${SERVICES}.meta`);
    } else if (ts.isVariableDeclarationList(node) && isTopLevel(node)) {
      this.rewriteDeclarations(node);
    } else {
      if (ts.isFunctionDeclaration(node) && node.name && ts.isSourceFile(node.parent)) {
        this.hoisted.push(`${this.box(node.name.text)} = ${node.name.text};`);
      }
      node.forEachChild((child) => this.visit(child));
    }
  }

  private rewriteIdentifier(identifier: TypeScript.Identifier): void {
    const name = identifier.text;
    if (!this.surroundings.isShared(name) || !isVariable(identifier) || isShadowed(identifier)) return;
    let text = this.box(name);
    if (isShorthand(identifier)) text = `${name}: ${text}`;
    // A plain call must not get the box as its `this`.
    if (isCalled(identifier)) text = `(0, ${text})`;
    this.edits.replace(identifier.getStart(), identifier.end, text);
  }

  private rewriteDeclarations(list: TypeScript.VariableDeclarationList): void {
    const isLoopVariable = ts.isForInStatement(list.parent) || ts.isForOfStatement(list.parent);
    this.edits.replace(list.getStart(), list.declarations.pos, isLoopVariable ? "" : "void (");
    for (const declaration of list.declarations) {
      this.visit(declaration);
      const startsAfresh =
        list.flags & ts.NodeFlags.Let || this.surroundings.containers.has(declaration.name.getText());
      if (startsAfresh && !declaration.initializer) this.edits.insert(declaration.end, " = void 0");
    }
    if (!isLoopVariable) this.edits.insert(list.end, ")");
  }
}
