import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toLiteral } from "../../../kernel/notebook/literal.js";
import { parsePercent } from "../../../kernel/notebook/percent.js";
import { parameterSets } from "../../../kernel/sweep/parameter-sets.js";
import { table } from "../../../src/index.js";
import { folderWith } from "../../support/command-line.js";

const notebook = parsePercent(`// %% tags=["parameters"]
const depth = 10, width = 1.0, shape = "gauss", isFine = false, angle = Math.PI;
let ends: [number, number] = [0, 1];`);

const setsOf = (assignments, path) => parameterSets(notebook, assignments, path).map((set) => set.parameters);
const valuesOf = (assignment) => setsOf([assignment]).flatMap(Object.values);
const idsOf = (...assignments) => parameterSets(notebook, assignments).map(({ id }) => id);
const fileWith = (content) => join(folderWith({ "sets.csv": content }), "sets.csv");

describe("a grid", () => {
  it.each([
    ["depth=2.5", [2.5]],
    ["depth=1, 2,5,2", [1, 2, 5]],
    ["depth=1..3,10,Infinity", [1, 2, 3, 10, Infinity]],
    ["depth=0..0.7:0.1", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]],
    ["depth=0.3..-0.25:-0.1", [0.3, 0.2, 0.1, 0, -0.1, -0.2]],
    ["depth=1e-20..3e-20:1e-20", [1e-20, 2e-20, 3e-20]],
    ["angle=linspace(-0.3, 0.6, 4)", [-0.3, 0, 0.3, 0.6]],
    ["depth=logspace(2,16,4)", [2, 4, 8, 16]],
    ["shape=12,1..3,it's,d'Alembert", ["12", "1..3", "it's", "d'Alembert"]],
    [`shape="a,b",'c,d',f(x,y),""`, ["a,b", "c,d", "f(x,y)", ""]],
    ["isFine=true,false", [true, false]],
    ["ends=[-8, 8]", [[-8, 8]]],
  ])("reads %s", (assignment, values) => {
    expect(valuesOf(assignment)).toEqual(values);
  });

  it("reads back any list of texts or numbers", () => {
    const readsBack = (name) => (values) => {
      expect(valuesOf(`${name}=${values.map(toLiteral).join(",")}`)).toEqual(values);
    };
    const listsOf = (entry) => fc.uniqueArray(entry, { minLength: 1 });
    fc.assert(fc.property(listsOf(fc.string()), readsBack("shape")), { seed: 1 });
    fc.assert(fc.property(listsOf(fc.double()), readsBack("depth")), { seed: 1 });
  });

  it("varies the last parameter fastest", () => {
    const sets = setsOf(["depth=1,2", "ends=[0,1],[2,3]"]);
    expect(sets.map(({ depth, ends }) => `${depth} ${ends}`)).toEqual(["1 0,1", "1 2,3", "2 0,1", "2 2,3"]);
  });

  it("knows a set however it is written", () => {
    expect(idsOf("depth=0..1:0.1")).toEqual(idsOf("depth=linspace(0,1,11)"));
    expect(idsOf("depth=2", "shape=a")).toEqual(idsOf('shape="a"', "depth=2.0"));
    expect(idsOf("depth=2", "width=1", "shape=gauss")).toEqual(idsOf("depth=2"));
    expect(idsOf("depth=2", "width=2")).not.toEqual(idsOf("depth=2"));
  });

  it.each([
    [["dept=1"], 'did you mean "depth"?'],
    [["depth=1", "depth=2"], "given twice"],
    [["depth=1:5"], "as in 1,2,5 or 1..10"],
    [["angle=0:0.1:1"], "as in 1,2,5 or 1..10"],
    [["depth=[1,2]"], "as in 1,2,5"],
    [["depth=1,,2"], "empty entry"],
    [["depth=5..1"], "does not lead from 5 to 1"],
    [["depth=1..2:0"], "A step of 0"],
    [["depth=logspace(-6,0,7)"], "not its logarithm"],
    [["isFine=yes"], "true or false"],
    [["depth=1..1e12"], "at most 100000"],
    [["depth=1..1000", "width=1..1000"], "1000000 runs"],
  ])("refuses %j", (assignments, message) => {
    expect(() => setsOf(assignments)).toThrow(message);
  });

  it("needs a cell of parameters", () => {
    expect(() => parameterSets(parsePercent("const a = 1"), ["a=1"])).toThrow(
      'No cell is tagged "parameters"',
    );
  });
});

describe("a table of sets", () => {
  const expected = [
    { shape: "H2", depth: 4.75, isFine: true },
    { shape: "007", depth: 0.001, isFine: false },
  ];

  it.each([
    ["commas", "shape,depth,isFine\nH2,4.75,true\n007,1e-3,false\n"],
    ["a spreadsheet", "\ufeffshape;depth;isFine\r\nH2;4,75;TRUE\r\n007;0,001;FALSE\r\n;;\r\n"],
    [
      "aligned columns",
      "Values of depth\n# shape  depth  isFine\n H2  4.75  true\n# not yet\n 007  1.0D-03  false\n",
    ],
    ["kantor itself", table(expected).toCSV()],
  ])("is read from %s", (_name, content) => {
    expect(setsOf([], fileWith(content))).toEqual(expected);
  });

  it("is read from a workbook", () => {
    const path = join(folderWith(), "sets.xlsx");
    table(expected).save(path);
    expect(setsOf([], path)).toEqual(expected);
  });

  it("may hold no number at all, and is multiplied by a grid", () => {
    expect(setsOf(["depth=1,2"], fileWith('shape,ends\nsoft core,"[0, 2]"\n'))).toEqual([
      { shape: "soft core", ends: [0, 2], depth: 1 },
      { shape: "soft core", ends: [0, 2], depth: 2 },
    ]);
    expect(setsOf([], fileWith("shape\nH2\nLi H\n"))).toEqual([{ shape: "H2" }, { shape: "Li H" }]);
  });

  it.each([
    ["dept,width\n1,2\n", 'did you mean "depth"?'],
    ["1,2\n3,4\n", "name the parameters"],
    ["depth,width\n1,2\n3,x\n", "line 3"],
    ["depth,width\n1,2\n3,\n", "line 3"],
    ["depth,isFine\n1,true\n2,maybe\n", "line 3"],
    ["depth,depth\n1,2\n", "given twice"],
    ["depth,width\n", "no parameter set"],
  ])("refuses %j", (content, message) => {
    expect(() => setsOf([], fileWith(content))).toThrow(message);
  });
});
