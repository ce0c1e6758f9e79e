// TypeScript's messages are written for programmers. These rules shorten them, and add what to write instead.
import { nearestName, unknownOption } from "../../../src/core/options.js";
import { synonymOf } from "../../../src/core/synonyms.js";
import { ts, type TypeScript, walk } from "../typescript.js";
import { adviceOnName } from "./unknown-names.js";

/** TypeScript's numbers for its messages. */
const NO_OVERLOAD = 2769;
const UNKNOWN_NAME = [2304, 2552];
const UNKNOWN_OPTION = [2353, 2561];
const UNKNOWN_MEMBER = [2339, 2551];
const BAD_OPERAND = [2362, 2363, 2365];
const NOT_OPTIONS = [2554, 2559, 2560];

/** A longer list of members is better browsed with Tab. */
const MOST_MEMBERS = 25;

const HOW_TO_PLOT =
  "plot cannot draw that. Draw a function with plot(f, [from, to]), lists with plot({ lines: [{ x, y }] }), and a result with result.plot().";

/** An error, with the node that it points at and its innermost reason. */
interface Complaint {
  checker: TypeScript.TypeChecker;
  node: TypeScript.Node;
  code: number;
  message: string;
  reason: TypeScript.DiagnosticMessageChain;
}

function innermost(chain: TypeScript.DiagnosticMessageChain): TypeScript.DiagnosticMessageChain {
  return chain.next?.[0] ? innermost(chain.next[0]) : chain;
}

/** The smallest node that covers an error. */
function nodeAt(
  file: TypeScript.SourceFile,
  { start = 0, length = 0 }: TypeScript.Diagnostic,
): TypeScript.Node {
  let found: TypeScript.Node = file;
  walk(file, (node) => {
    if (node.pos <= start && start + length <= node.end) found = node;
  });
  return found;
}

function calleeName({ expression }: TypeScript.CallExpression): string {
  return (ts.isPropertyAccessExpression(expression) ? expression.name : expression).getText();
}

function publicNames(checker: TypeScript.TypeChecker, type: TypeScript.Type): string[] {
  const isHidden = ({ name, valueDeclaration }: TypeScript.Symbol) =>
    /^(#|__)/.test(name) ||
    (valueDeclaration &&
      ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const members = (type.isUnion() ? type.types : [type])
    .filter((part) => (part.flags & ts.TypeFlags.Object || part.isIntersection()) && !isList(part))
    .flatMap((part) => checker.getPropertiesOfType(part));
  return [...new Set(members.filter((member) => !isHidden(member)).map(({ name }) => name))];
}

const isList = (type: TypeScript.Type) => type.getProperty("map") !== undefined;
const isComplex = (type: TypeScript.Type) => type.getProperty("im") !== undefined;

/** The call that an error is about: it points into the arguments, or at the whole if overloads fail in different places. */
function callAround(
  checker: TypeScript.TypeChecker,
  node: TypeScript.Node,
): TypeScript.CallExpression | undefined {
  const isOverloaded =
    ts.isCallExpression(node) && checker.getTypeAtLocation(node.expression).getCallSignatures().length > 1;
  return ts.findAncestor(isOverloaded ? node : node.parent, ts.isCallExpression);
}

/** The options that any overload of a call takes in one argument. */
function optionsOf(
  checker: TypeScript.TypeChecker,
  call: TypeScript.CallExpression,
  position: number,
): string[] {
  const names = checker
    .getTypeAtLocation(call.expression)
    .getCallSignatures()
    .toReversed()
    .flatMap(({ parameters }) => parameters[position] ?? [])
    .map((parameter) => checker.getNonNullableType(checker.getTypeOfSymbolAtLocation(parameter, call)))
    .flatMap((type) => publicNames(checker, type));
  return [...new Set(names)];
}

function unknownNameIn({ code, messageText }: TypeScript.DiagnosticMessageChain): string | undefined {
  return UNKNOWN_OPTION.includes(code)
    ? /'([^']+)' does not exist in type/.exec(messageText)?.[1]
    : undefined;
}

/** The argument of a call that is an object with a property of this name, or -1. */
function argumentWith(call: TypeScript.CallExpression, name: string): number {
  return call.arguments.findIndex(
    (argument) =>
      ts.isObjectLiteralExpression(argument) &&
      argument.properties.some((property) => property.name?.getText() === name),
  );
}

/**
 * The reasons of an error. Of overloads that all fail, the last is the most general, unless it only lacks an
 * option that another has: then it was not the one meant.
 */
function chainOf(
  checker: TypeScript.TypeChecker,
  node: TypeScript.Node,
  { code, category, messageText }: TypeScript.Diagnostic,
): TypeScript.DiagnosticMessageChain {
  if (typeof messageText === "string") return { code, category, messageText };
  const call = callAround(checker, node);
  if (code !== NO_OVERLOAD || !call) return messageText;
  const overloads = (messageText.next ?? []).flatMap(({ next }) => next?.[0] ?? []);
  const isMeant = (overload: TypeScript.DiagnosticMessageChain) => {
    const name = unknownNameIn(innermost(overload));
    return name === undefined || !optionsOf(checker, call, argumentWith(call, name)).includes(name);
  };
  return overloads.findLast(isMeant) ?? overloads.at(-1) ?? messageText;
}

function explainOption({ checker, node, reason }: Complaint): string | undefined {
  const name = unknownNameIn(reason);
  const call = callAround(checker, node);
  if (name === undefined || !call) return undefined;
  const known = optionsOf(checker, call, argumentWith(call, name));
  return known.length === 0 || known.includes(name)
    ? undefined
    : unknownOption(calleeName(call), name, known);
}

function adviseOnMember({ checker, node, message }: Complaint): string | undefined {
  if (!ts.isPropertyAccessExpression(node.parent)) return undefined;
  const owner = node.parent.expression;
  const name = node.getText();
  const type = checker.getTypeAtLocation(owner);
  const members = publicNames(checker, type);
  if (members.length === 0 && type.getCallSignatures().length > 0) {
    return `That is a function: call it first, as in ${owner.getText()}().${name}.`;
  }
  if (isList(type)) {
    if (name === "append") return "Add to a list with .push(value).";
    return name in Number.prototype ? "That is a list: treat each entry with .map((value) => …)." : undefined;
  }
  if (message.includes("Did you mean") || members.length === 0) return undefined;
  const nearest = synonymOf(name, members) ?? nearestName(name, members);
  const guess = nearest === undefined ? "" : `Did you mean '${nearest}'? `;
  return guess + (members.length > MOST_MEMBERS ? "Tab lists what it has." : `It has ${members.join(", ")}.`);
}

function adviseOnOperand({ checker, node, code, message }: Complaint): string | undefined {
  if (/Operator '[<>]=?' .* 'boolean' and/.test(message)) return "Write a < x < b as a < x && x < b.";
  const operands = code === 2365 && ts.isBinaryExpression(node) ? [node.left, node.right] : [node];
  const types = operands.map((operand) => checker.getTypeAtLocation(operand));
  if (types.some(isList)) {
    return "Arithmetic does not reach into a list: write list.map((value) => 2 * value).";
  }
  if (types.some((type) => isComplex(type) || type.getProperty("mmul"))) {
    return "Complex numbers and matrices have methods in place of operators: add, sub, mul and div.";
  }
  const isFunction = types.some((type) => type.getCallSignatures().length > 0);
  return isFunction ? "That is a function: call it, as in (x) => 2 * f(x)." : undefined;
}

/** For a call that takes one object of options and was given something else. */
function adviseOnArguments({ checker, node }: Complaint): string | undefined {
  const call = ts.findAncestor(node, ts.isCallExpression);
  const parameters = call && checker.getTypeAtLocation(call.expression).getCallSignatures()[0]?.parameters;
  if (!call || !parameters) return undefined;
  if (parameters.length !== 1 || parameters[0].name !== "options") {
    return `It is called as ${calleeName(call)}(${parameters.map(({ name }) => name).join(", ")}).`;
  }
  const named = optionsOf(checker, call, 0).map((name) => `${name}: …`);
  return `It takes one object of options, as in ${calleeName(call)}({ ${named.slice(0, 2).join(", ")} }).`;
}

/** For a value of the wrong type. */
function adviseOnValue({ checker, node, message, reason }: Complaint): string | undefined {
  const value = ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node;
  const text = reason.messageText;
  if (/^Type 'void'|=> void' is not/.test(text)) {
    return "The function returns nothing. Between braces it needs return; or leave them out, as in (x) => x * x.";
  }
  if (text.startsWith("Type 'undefined'") && message.includes("=>")) {
    return "The function must return a value in every case: look for an if without an else.";
  }
  if (ts.isParenthesizedExpression(value) && /^\([^()]*,[^()]*\)$/.test(value.getText())) {
    return "Write a list in square brackets, as in [0, 10].";
  }
  if (ts.isStringLiteralLike(value) && text.includes("Type 'string'")) {
    if (value.text !== "" && Number.isFinite(Number(value.text))) return "Write a number without quotes.";
    if (/Coefficient<|=>/.test(text)) return "Give a function in place of text, as in (x) => x ** 2.";
  }
  if (/Types of property '\w+' are incompatible/.test(message) && text.startsWith("Type 'string'")) {
    return 'In an object that is kept in a variable, write a choice as in left: "neumann" as const.';
  }
  if (/\[\]'.* type 'PlaneMesh/.test(message)) {
    return "Make a region with rectangle([a, b], [c, d]) or polygon(vertices).";
  }
  if (/^Type 'number' is not assignable to type '[^']*number\[\]/.test(text) && !message.includes("=>")) {
    return "Give a list, such as [0, 10] or linspace(0, 10, 101).";
  }
  if (/=> number\[\]' is not assignable to type 'Coefficient/.test(message)) {
    return "Coupled channels need a square matrix, as in (x) => [[V1, W], [W, V2]].";
  }
  if (!/(type|of type) 'number'\.$/.test(text)) return undefined;
  const type = checker.getTypeAtLocation(value);
  if (isComplex(type)) return "A complex number has .re, .im, .abs() and .arg().";
  return isList(type) ? "This takes one number: go through a list with list.map((x) => …)." : undefined;
}

function advise(complaint: Complaint): string | undefined {
  const { code, node } = complaint;
  if (UNKNOWN_NAME.includes(code)) return adviceOnName(node);
  if (UNKNOWN_MEMBER.includes(code)) return adviseOnMember(complaint);
  if (BAD_OPERAND.includes(code)) return adviseOnOperand(complaint);
  return NOT_OPTIONS.includes(code) ? adviseOnArguments(complaint) : adviseOnValue(complaint);
}

/** Whether `plot` was given bare lists, a result or a function without a range, as other libraries take them. */
function isForeignPlot(checker: TypeScript.TypeChecker, node: TypeScript.Node): boolean {
  const call = callAround(checker, node);
  if (call?.expression.getText() !== "plot" || call.arguments.length === 0) return false;
  const [first] = call.arguments;
  return ts.isObjectLiteralExpression(first)
    ? /^\{\s*x\b[^{}]*\}$/.test(first.getText())
    : node === first || node === call;
}

/** The text of an error. Where the slip is a known one, it is one line of TypeScript's and the remedy. */
export function explain(
  checker: TypeScript.TypeChecker,
  file: TypeScript.SourceFile,
  error: TypeScript.Diagnostic,
): string {
  const node = nodeAt(file, error);
  if (node === file) return ts.flattenDiagnosticMessageText(error.messageText, "\n");
  if (error.code === NO_OVERLOAD && isForeignPlot(checker, node)) return HOW_TO_PLOT;
  const chain = chainOf(checker, node, error);
  const message = ts.flattenDiagnosticMessageText(chain, "\n");
  const complaint = { checker, node, code: error.code, message, reason: innermost(chain) };
  const advice = advise(complaint);
  if (advice === undefined) return explainOption(complaint) ?? message;
  // TypeScript's guess at a name is poorer than ours.
  return `${chain.messageText.replace(/ Did you mean .*/, "")}\n${advice}`;
}
