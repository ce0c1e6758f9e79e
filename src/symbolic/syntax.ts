/** Reads a formula such as "(p^2 + q^2)/2 + a*q^4" into a tree. */
import { KantorError } from "../core/errors.js";

/** A part of a formula, with the place in the text at which an error in it is shown. */
export type Formula = { readonly at: number } & (
  | { readonly kind: "number" | "name"; readonly text: string }
  | { readonly kind: "sum" | "product"; readonly parts: readonly Formula[] }
  | { readonly kind: "negative" | "root"; readonly of: Formula }
  | { readonly kind: "power"; readonly of: Formula; readonly exponent: number }
);

/** Room for some thousands of terms. */
const MOST_CHARACTERS = 100_000;

/** Far beyond any written formula, and far within the stack. */
const DEEPEST_NESTING = 100;

/** Characters shown on either side of a slip. */
const CONTEXT = 35;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\p{L}[\p{L}\d_]*|\*\*|\S/gu;
const SPELLINGS = new Map([
  ["**", "^"],
  ["−", "-"],
  ["·", "*"],
  ["×", "*"],
]);

/** An error that shows the text with a mark under one place. */
export function slip(text: string, at: number, complaint: string): KantorError {
  const before = (at > CONTEXT ? "…" : "") + text.slice(Math.max(0, at - CONTEXT), at);
  const after = text.slice(at, at + CONTEXT) + (text.length > at + CONTEXT ? "…" : "");
  const line = (before + after).replace(/\s/g, " ");
  return new KantorError(`at character ${at + 1}: ${complaint}\n  ${line}\n  ${" ".repeat(before.length)}^`);
}

const isNumber = (token: string): boolean => /^\.?\d/.test(token);
const isName = (token: string): boolean => /^\p{L}/u.test(token);

class Reader {
  private readonly tokens: { text: string; at: number }[];
  private index = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
      text: SPELLINGS.get(token) ?? token,
      at: index,
    }));
    this.tokens.push({ text: "", at: text.trimEnd().length });
  }

  whole(): Formula {
    const formula = this.sum();
    if (this.next.text === "") return formula;
    throw this.next.text === ")" ? this.slip('this ")" closes nothing; remove it') : this.stray();
  }

  private get next(): { text: string; at: number } {
    return this.tokens[this.index];
  }

  private take(token: string): boolean {
    if (this.next.text !== token) return false;
    this.index++;
    return true;
  }

  private slip(complaint: string, at = this.next.at): KantorError {
    return slip(this.text, at, complaint);
  }

  private stray(): KantorError {
    const { text } = this.next;
    if (text === "^") return this.slip("a power of a power needs brackets, as in (x^2)^3");
    const isFactor = isNumber(text) || isName(text) || text === "(";
    if (isFactor) return this.slip('an operator is missing; write a product with "*", as in 2*x');
    return this.slip("a formula has only numbers, names, + - * / ^ and round brackets, as in (x^2 + 1)/2");
  }

  private sum(): Formula {
    const { at } = this.next;
    const parts = [this.product()];
    while (this.next.text === "+" || this.next.text === "-") parts.push(this.product());
    return { kind: "sum", parts, at };
  }

  private product(): Formula {
    const start = this.next.at;
    const parts = [this.signed()];
    for (;;) {
      const { at } = this.next;
      if (this.take("*")) parts.push(this.signed());
      else if (this.take("/")) parts.push({ kind: "power", of: this.signed(), exponent: -1, at });
      else return { kind: "product", parts, at: start };
    }
  }

  /** Reads any signs, and tells whether they amount to a minus. */
  private isNegated(): boolean {
    let isNegated = false;
    for (;;) {
      if (this.take("-")) isNegated = !isNegated;
      else if (!this.take("+")) return isNegated;
    }
  }

  private signed(): Formula {
    const { at } = this.next;
    return this.isNegated() ? { kind: "negative", of: this.power(), at } : this.power();
  }

  private power(): Formula {
    const base = this.atom();
    const { at } = this.next;
    if (!this.take("^")) return base;
    const isBracketed = this.take("(");
    const sign = this.isNegated() ? -1 : 1;
    const digits = this.next;
    if (!/^\d+$/.test(digits.text) || !this.take(digits.text) || (isBracketed && !this.take(")"))) {
      throw this.slip("an exponent must be a whole number, as in x^2 or x^-1", digits.at);
    }
    return { kind: "power", of: base, exponent: sign * Number(digits.text), at };
  }

  private atom(): Formula {
    const { text, at } = this.next;
    if (text === "(") return this.bracketed();
    if (!isNumber(text) && !isName(text)) {
      if (!"+-*/^)".includes(text)) throw this.stray();
      throw this.slip('a number, a name or "(" is missing here');
    }
    this.index++;
    if (isNumber(text)) return { kind: "number", text, at };
    if (this.next.text !== "(") return { kind: "name", text, at };
    if (text === "sqrt") return { kind: "root", of: this.bracketed(), at };
    throw this.slip(
      `the only function is sqrt; expand ${text} in powers, or write ${text}*(…) for a product`,
      at,
    );
  }

  private bracketed(): Formula {
    const { at } = this.next;
    if (++this.depth > DEEPEST_NESTING) throw this.slip(`brackets may nest only ${DEEPEST_NESTING} deep`);
    this.index++;
    const inside = this.sum();
    this.depth--;
    if (this.take(")")) return inside;
    throw this.next.text === "" ? this.slip('this "(" is never closed; add a ")"', at) : this.stray();
  }
}

/** The tree of a formula. */
export function readFormula(text: string): Formula {
  if (text.length <= MOST_CHARACTERS) return new Reader(text).whole();
  throw new KantorError(
    `a formula may have ${MOST_CHARACTERS} characters, but this has ${text.length}; build it in parts with add and mul`,
  );
}
