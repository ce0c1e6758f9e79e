import { describe, expect, it } from "vitest";
import { quote } from "../../src/core/errors.js";
import { checkMemory } from "../../src/core/memory.js";
import {
  checkChoice,
  checkInteger,
  checkInterval,
  checkNumbers,
  checkOptions,
} from "../../src/core/options.js";

describe("option checks", () => {
  it("suggests the nearest name for a slip or an abbreviation", () => {
    const known = ["potential", "domain", "tolerance"];
    expect(() => checkOptions("f", { potental: 1 }, known)).toThrow(/did you mean "potential"/);
    expect(() => checkOptions("f", { tol: 1 }, known)).toThrow(/did you mean "tolerance"/);
    expect(() => checkOptions("f", { zzz: 1 }, known)).toThrow(/no option "zzz"\. Its options are potential/);
    expect(() => checkChoice("left", "Dirichlet", ["dirichlet", "neumann"])).toThrow(/mean "dirichlet"/);
  });

  it("names the option and the value", () => {
    expect(() => checkOptions("f", 5, ["count"])).toThrow(/f takes an object.*got 5/);
    expect(() => checkInteger("count", 0)).toThrow("count must be a whole number of at least 1, but is 0");
    expect(() => checkNumbers("mesh", [0, NaN])).toThrow("mesh[1] must be a finite number, but is NaN");
    expect(() => checkInterval("domain", [1, 0])).toThrow(/write \[0, 1\]/);
  });

  it("quotes long and circular values briefly", () => {
    const circular = { list: Array(100).fill(1) };
    circular.self = circular;
    expect(quote(circular)).toBe("{ list: [1, 1, 1, 1, 1, 1, …], self: { list: […], self: {…} } }");
  });

  it("refuses a job that cannot fit", () => {
    expect(() => checkMemory("the matrix", 2 ** 33, "use fewer rows")).toThrow(/64 GB.*use fewer rows/);
  });
});
