import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sharedKernel } from "../server/session.js";

const { run, valueOf } = sharedKernel();

// prettier-ignore
const SEQUENCES = {
  "shorthand properties": ["const n = 8", "({ n }).n", "8"],
  "a function sees a later assignment": ["let h = 1; function f() { return 2 * h }", "h = 5", "f()", "10"],
  "a closure sees a later declaration": ["const h = 1; const f = () => 2 * h", "const h = 5", "f()", "10"],
  "a long loop over earlier names": [
    "const N = 2e7, f = (x: number) => x * x",
    "let s = 0; for (let i = 0; i < N; i++) s += f(i / N)",
    "Math.abs(s / ((N - 1) * (2 * N - 1) / (6 * N)) - 1) < 1e-9",
    "true",
  ],
  "export const": ["export const k = 3", "k + 1", "4"],
  "export function": ["export function g() { return 3 }", "g() + 1", "4"],
  "other exports": ["const e = 1; export { e }; export default function d() { return 2 }", "e + d()", "3"],
  "an object is not a block": ["{ a: 1, b: 2 }", "{ a: 1, b: 2 }"],
  "an object after statements": ["const a = 1\n{ a, b: { c() {} }.c.name }; // shown", "{ a: 1, b: 'c' }"],
  "a block is not an object": ["let a = 1; const bump = () => a++", "{ a = 5 }", "{ bump() }", "a", "6"],
  "findLast": ["[3, 1].findLast((x) => x < 3)", "1"],
  "toSorted": ["[3, 1].toSorted((a, b) => a - b)[0] + Float64Array.of(1, 2).toReversed()[0]", "3"],
  "a const cell run twice": ["const twice = 1", "const twice = 1", "const twice = 1", "twice", "1"],
  "a new type for a name": ["const u = 1", "const u = 'one'", "u.toUpperCase()", "'ONE'"],
  "a function replaces a variable": ["const w = 1", "function w() { return 2 }", "w()", "2"],
  "a caller sees a new function": ["function p() { return 1 } function q() { return p() }", "function p() { return 2 }", "q()", "2"],
  "a copy keeps its type": ["function p(x: number) { return x }", "const old = p", "function p(x: string) { return x }", "old(2) + p('a')", "'2a'"],
  "a function wraps its earlier self": ["function p(x: number) { return x }", "const old = p", "const p = old", "p(2).toFixed(1)", "'2.0'"],
  "let without a value starts afresh": ["let z = 1", "let z", "String(z)", "'undefined'"],
  "var without a value does not": ["var v = 1", "var v", "v", "1"],
  "destructuring": ["const { a, b: [c, d = 4, ...e], f = a, ...g } = { a: 1, b: [2, undefined, 5], f: undefined, h: 6 }", "[a, c, d, e, f, g]", "[ 1, 2, 4, [ 5 ], 1, { h: 6 } ]"],
  "destructuring assignment": ["let a = 1, b = 2", "[a, b] = [b, a]; ({ a = 0 } = { a: a * 10 })", "a + b", "21"],
  "shadowing": ["const x = 1, k = 'key'", "[((x) => x)(2), (function x() { return typeof x })(), { x: 3 }.x, { [k]: x }, x]", "[ 2, 'function', 3, { key: 1 }, 1 ]"],
  "block scope": ["let x = 1", "{ let x = 2; x++ } try { throw 0 } catch (x) { x++ } x: for (const x of [1]) break x", "x", "1"],
  "a loop variable for each turn": ["const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i)", "fs.map((f) => f())", "[ 0, 1, 2 ]"],
  "var in blocks and loops": ["if (true) { var inner = 2 } for (var j = 0; j < 3; j++); for (var [key] of [['a']]);", "key.repeat(inner + j)", "'aaaaa'"],
  "hoisting": ["const early = late(); function late() { return 7 }", "early", "7"],
  "a declaration refers ahead": ["declare function odd(n: number): boolean; const even = (n: number) => n === 0 || odd(n - 1)", "function odd(n: number): boolean { return n > 0 && even(n - 1) }", "even(4)", "true"],
  "a declared global": ["globalThis.outside = 3; declare const outside: number", "outside", "3"],
  "declare global": ["declare global { var shared: number } globalThis.shared = 4", "shared", "4"],
  "overloads": ["function o(x: number): number; function o(x: string): string; function o(x) { return x }", "o(1).toFixed(1) + o('a').length", "'1.01'"],
  "properties of a function": ["function memo() {} memo.hits = 2", "memo.hits", "2"],
  "functions keep their names": ["const arrow = () => 1, Anon = class {}", "[arrow.name, Anon.name]", "[ 'arrow', 'Anon' ]"],
  "a plain call has no this": ["function self(..._) { return this }", "[self(), self``, self?.()]", "[ undefined, undefined, undefined ]"],
  "classes": ["class A { static one = new A(1); constructor(public x: number) {} }", "class B extends A { #y = 2; get sum() { return this.x + this.#y } }", "[new B(3).sum, new B(1) instanceof A, A.one]", "[ 5, true, A { x: 1 } ]"],
  "a class run again": ["class P { private v = 1 }", "const use = (p: P) => p", "class P { private v = 2 }", "use(new P())", "P { v: 2 }"],
  "a class expression with private members": ["const C = class { private v = 1; get() { return this.v } }", "new C().get()", "1"],
  "a class local to a function": ["function make() { class L { v = 1 } return new L() }", "make().v", "1"],
  "decorators": ["const twice = (m, _) => function () { return 2 * m() }", "class D { @twice f() { return 2 } }", "new D().f()", "4"],
  "enums": ["enum Spin { Up, Down } const enum Sign { Minus = -1 }", "const s: Spin = Spin.Down", "[Spin[s], Sign.Minus]", "[ 'Down', -1 ]"],
  "an enum run again": ["enum E { A }", "enum E { B }", "E", "{ '0': 'B', B: 0 }"],
  "namespaces": ["namespace Units { export const hbar = 2; export type Length = number }", "0", "const l: Units.Length = Units.hbar; l", "2"],
  "types and interfaces": ["interface Point { x: number } type Pair<T> = [T, T]", "const pair: Pair<Point> = [{ x: 1 }, { x: 2 }]", "pair[1].x", "2"],
  "an interface run again": ["interface I { a: number }", "interface I { b: number }", "({ b: 1 }) satisfies I", "{ b: 1 }"],
  "a type and a value of one name": ["type T = number", "const T = 300", "const t: T = T; t", "300"],
  "unique symbols": ["const tag = Symbol(); const tagged = { [tag]: 1 }", "tagged[tag]", "1"],
  "Greek and other names": ["const ψ = (α: number) => α * α, ħ = 2, __x = 3, $ = 4, __proto__ = 5", "ψ(ħ) + __x + $ + __proto__", "16"],
  "names of Node's globals": ["const process = 'decay', exports = 1, module = 2, Promise = 3", "[process, exports, module, Promise, typeof globalThis.process]", "const { Promise, process } = globalThis; typeof process.pid", "'number'"],
  "top-level await": ["const a = await Promise.resolve(2); let total = 0; for await (const x of [a, Promise.resolve(3)]) total += x", "await (total) ", "5"],
  "a promise is not awaited unasked": ["(async () => 1)() instanceof Promise", "true"],
  "import.meta": ["import.meta.url.startsWith('file:') && import.meta.dirname === process.cwd()", "true"],
  "untyped parameters and empty lists": ["function add(a, b) { return a + b } const list = []; let later = null; const map = {}", "list.push(add(1, 2)); later = 4; map['k'] = 5; [list, later, map]", "[ [ 3 ], 4, { k: 5 } ]"],
  "a parameter compared with another value": ["const order = 4, mode = 'a', isOn = true", "switch (mode) { case 'b': throw 0 } [order === 2, 'b' !== mode, isOn === false]", "[ false, true, false ]"],
  "@ts-nocheck": ["// @ts-nocheck\nconst wrong: number = 'a'", "wrong", "'a'"],
  "a final comment": ["Math.abs(1), 2 // two", "2"],
  "a lone string": ["'use strict'", "'use strict'"],
  "Windows line ends": ["const a = 1\r\nconst b = `x\r\ny`\r\n", "a + b.length", "4"],
};

describe("cells share one scope", () => {
  it.each(Object.entries(SEQUENCES))("%s", async (_, sequence) => {
    expect(await valueOf(...sequence.slice(0, -1))).toBe(sequence.at(-1));
  });

  it.each(["", "// nothing", "const quiet = 1", "1; enum Last { A }", "undefined"])(
    "shows nothing for %j",
    async (cell) => {
      expect(await valueOf(cell)).toBeUndefined();
    },
  );

  it("keeps what a failed cell had assigned", async () => {
    expect((await run('const a = 41; throw new Error("stop"); const unreached = 1')).error.evalue).toBe(
      "stop",
    );
    expect(await valueOf("[a + 1, unreached]")).toBe("[ 42, undefined ]");
  });

  it("computes the same wherever a program is cut into cells", async () => {
    const name = fc.constantFrom("r", "s", "t");
    const statement = fc.tuple(name, name, fc.nat(5)).map(([x, y, form]) => {
      return [
        `${x} += ${y} + 1;`,
        `[${x}, ${y}] = [${y}, ${x} + 2];`,
        `${x} = read();`,
        `{ const ${x} = 7; write(${x} + ${y}); }`,
        `for (var i = 0; i < 2; i++) ${x} -= ({ ${y} }).${y} + i;`,
        `${x} = ((${x}) => ${x} + ${y})(3);`,
      ][form];
    });
    const start = "let r = 1, s = 2, t = 3; const read = () => r - s + t; function write(x) { s = x; }";
    const property = fc.asyncProperty(
      fc.array(fc.array(statement, { maxLength: 3 }), { maxLength: 4 }),
      async (cells) => {
        const sources = [start, ...cells.map((statements) => statements.join("\n"))];
        const expected = new Function(`${sources.join("\n")}; return [r, s, t].join()`)();
        expect(await valueOf(...sources, "[r, s, t].join()")).toBe(`'${expected}'`);
      },
    );
    await fc.assert(property, { numRuns: 10 });
  });
});

describe("types", () => {
  it.each([
    [["const a: number = null"], "not assignable"],
    [["const fixed = 1", "fixed = 2"], "constant"],
    [["const list = [1]", "list.push('a')"], "not assignable"],
    [["{ var deep = 1 }", "deep.length"], "does not exist"],
    [["const s: string = new Float64Array(2) as Float64Array<ArrayBuffer>"], "not assignable"],
    [["const s: string = complex(1, 2).re"], "not assignable"],
    [["const m = Matrix.eye(2)", "const s: string = m.get(0, 0)"], "not assignable"],
    [["const order = 4", "order === '4'"], "no overlap"],
    [["neverDeclared"], "Cannot find name"],
  ])("refuses %j", async (cells, message) => {
    await valueOf(...cells.slice(0, -1));
    const { error } = await run(cells.at(-1));
    expect(error.ename).toBe("TypeScriptError");
    expect(error.evalue).toContain(message);
  });

  it("neither runs nor remembers a refused cell", async () => {
    await valueOf("const stays = 1");
    expect((await run("const stays = 'a'; console.log(1); const bad: string = 1")).stdout).toBe("");
    expect(await valueOf("stays.toFixed(1)")).toBe("'1.0'");
  });
});

describe("the library's names", () => {
  it("are all globals, and are what an import gives", async () => {
    const names = Object.keys(await import("../../../dist/src/index.js"));
    const cell = `import * as all from "kantor"; Object.entries({ ${names} }).filter(([name, value]) => all[name] === value).length`;
    expect(await valueOf(cell)).toBe(String(names.length));
  });

  it("include its types", async () => {
    expect(await valueOf("const like: ComplexLike = { re: 1, im: 2 }; like.im")).toBe("2");
  });

  it("may be declared again, which leaves earlier values their types", async () => {
    const cells = ["const eye = Matrix.eye(2)", "class Matrix { mine = 1 } const complex = 5"];
    expect(await valueOf(...cells, "eye.get(1, 1) + new Matrix().mine + complex")).toBe("7");
    expect((await run("eye.mine")).error.ename).toBe("TypeScriptError");
    expect(
      await valueOf('import { complex, Matrix } from "kantor"', "complex(1, 2).im + Matrix.eye(3).rows"),
    ).toBe("5");
  });
});
