// What the kernel relies on in tslab and in its build of TypeScript. Run these first when either changes.
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { libraryNames } from "../../../kernel/cells/checking/library-names.js";
import { CHECKER_OPTIONS, LIBRARY_TYPINGS, Project } from "../../../kernel/cells/checking/project.js";
import { check, complete, inspect, nextIndent } from "../../../kernel/cells/checking/tslab.js";
import { ENTRY_POINTS } from "../../../kernel/cells/library.js";
import { COMPILER_PACKAGE, parse, requireFromTslab, ts } from "../../../kernel/cells/typescript.js";
import { LANGUAGE_INFO } from "../../../kernel/kernelspec.js";

const EARLIER = "/** The mass. */\ndeclare const mass: number;";

describe("tslab", () => {
  it("is the version that the adapter was written for, and keeps its own compiler", () => {
    expect(requireFromTslab("./package.json").version).toBe("1.0.22");
    expect(ts.version).toBe(LANGUAGE_INFO.version);
    expect(requireFromTslab(COMPILER_PACKAGE)).toBe(ts);
  });

  it("checks a cell against earlier declarations and gives its own", () => {
    const { faults, typings } = check(EARLIER, "const energy = await mass * 2, __hidden = 'a'");
    expect(faults).toEqual([]);
    expect(typings).toContain('declare const energy: number, __hidden = "a";');
    expect(typings).not.toContain("mass");
  });

  it("places faults by offsets in the cell", () => {
    const { faults } = check(EARLIER, "\nmass.length");
    expect(faults).toEqual([{ start: 6, length: 6, message: expect.stringContaining("'length'") }]);
  });

  it("gives the same answer to the same question", () => {
    const ask = () => check(EARLIER, "const mass = 'a'");
    expect(ask()).toEqual(ask());
    expect(check(EARLIER, "mass.toFixed()").faults).toEqual([]);
  });

  it("completes, inspects and indents", () => {
    expect(complete(EARLIER, "1 + mass.toFi", 13)).toEqual({ start: 9, end: 13, matches: ["toFixed"] });
    expect(inspect(EARLIER, "1 + mass", 6)).toBe("const mass: number\n\nThe mass.");
    expect(nextIndent("  f({")).toBe("    ");
  });
});

describe("the library's typings", () => {
  it("name its values and its types", async () => {
    const values = Object.keys(await import("../../../dist/src/index.js"));
    expect([...libraryNames().keys()]).toEqual(expect.arrayContaining([...values, "ComplexLike"]));
  });

  // What the older compiler cannot read in a typings file silently becomes `any` in cells. So does a type
  // of Node's, such as `Buffer` or `URL`, since a kernel starts without those.
  it("hold nothing that the compiler of cells cannot read", () => {
    const imports = Array.from(ENTRY_POINTS.keys(), (specifier) => `import "${specifier}";`);
    const loaded = new Project().programOf([parse(imports.join("\n"), resolve("all.ts"))]);
    const options = { ...CHECKER_OPTIONS, skipLibCheck: false, types: [] };
    const host = { ...ts.createCompilerHost(options), getSourceFile: loaded.getSourceFile };
    const program = ts.createProgram(
      loaded.getSourceFiles().map(({ fileName }) => fileName),
      options,
      host,
    );
    const folder = LIBRARY_TYPINGS.replace(/index\.d\.ts$/, "");
    const files = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(folder));
    const errors = files.flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
    expect(files.length).toBeGreaterThan(2);
    expect(ts.formatDiagnostics(errors, host)).toBe("");
  });
});
