import fc from "fast-check";
import { expect, test } from "vitest";
import { parseGmsh } from "../../src/io/gmsh.js";
import { attempt, fuzz, mutated } from "./fuzzing.js";

const section = (name, ...lines) => [`$${name}`, ...lines, `$End${name}`, ""].join("\n");
const NAMES = section("PhysicalNames", "1", '1 1 "rim"');

// The unit square in two triangles, with one named edge.
const FILES = [
  section("MeshFormat", "2.2 0 8") +
    NAMES +
    section("Nodes", "4", "1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0") +
    section("Elements", "3", "1 1 2 1 1 1 2", "2 2 2 0 1 1 2 3", "3 2 2 0 1 1 3 4"),
  section("MeshFormat", "4.1 0 8") +
    NAMES +
    section("Entities", "0 1 1 0", "1 0 0 0 1 0 0 1 1 0", "1 0 0 0 1 1 0 0 0") +
    section("Nodes", "1 4 1 4", "2 1 0 4", "1", "2", "3", "4", "0 0 0", "1 0 0", "1 1 0", "0 1 0") +
    section("Elements", "2 3 1 3", "1 1 1 1", "1 1 2", "2 1 2 2", "2 1 2 3", "3 1 3 4"),
];

const read = (text) => attempt(() => parseGmsh(Buffer.from(text)));

test("a file with words changed gives a sound mesh or a complaint", () => {
  const pieces = [
    "",
    " ",
    "\n",
    ..."012349",
    "-1",
    "0.5",
    "1e9",
    "1e308",
    "1e-320",
    "NaN",
    "x",
    "$Nodes",
    '"__proto__"',
  ];
  fuzz(1500, mutated(FILES, pieces), (text) => {
    const { value } = read(text);
    if (!value) return;
    expect(value.nodes.flat().every(Number.isFinite)).toBe(true);
    expect(value.cells.flat().every((node) => node in value.nodes)).toBe(true);
    expect(value.area).toBeGreaterThan(0);
    expect(value.area).toBeLessThan(Infinity);
  });
});

test("a line that is lost, doubled or cut short never changes the domain", () => {
  const edits = fc.constantFrom(
    (line) => `${line}\n${line}`,
    () => "",
    (line) => line.slice(0, -2),
  );
  fuzz(300, fc.tuple(fc.constantFrom(...FILES), fc.noBias(fc.nat()), edits), ([text, at, edit]) => {
    expect(read(text).value.area).toBe(1);
    const lines = text.split("\n");
    const edited = lines.with(at % lines.length, edit(lines[at % lines.length]));
    expect(read(edited.join("\n")).value?.area ?? 1).toBe(1);
  });
});

test("a count that is too small is refused, since it would drop cells", () => {
  expect(read(FILES[0].replace("$Elements\n3", "$Elements\n2")).complaint).toMatch(/line 19/);
  expect(read(FILES[1].replace("2 1 2 2", "2 1 2 1")).complaint).toMatch(/line 31/);
});
