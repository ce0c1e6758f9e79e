import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { readGmsh } from "../../src/io/gmsh.js";
import { elliptic } from "../../src/solvers/plane/elliptic.js";
import { expectClose } from "../support/close.js";

const folder = mkdtempSync(join(tmpdir(), "kantor-gmsh-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function expectGroundState(path, boundary, multiple) {
  const { energies, errors } = elliptic({ domain: readGmsh(path), boundary }).boundStates();
  expectClose(energies[0], multiple * Math.PI ** 2, Math.min(errors[0], 2e-7));
}

const hasGmsh = spawnSync("gmsh", ["--version"]).error === undefined;
if (!hasGmsh) console.warn("Gmsh is not installed, so the files that it writes are not tested.");

const SQUARE = `Point(1) = {0, 0, 0, 0.4}; Point(2) = {1, 0, 0, 0.4}; Point(3) = {1, 1, 0, 0.4}; Point(4) = {0, 1, 0, 0.4};
Point(9) = {5, 5, 0, 1}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};`;
const NAMED = `Physical Curve("free ends") = {1, -3}; Physical Curve("all") = {1, 2, 3, 4};
Physical Surface("sheet") = {1}; Physical Surface("again") = {1};`;

describe.skipIf(!hasGmsh).each(["msh22", "msh41"])("files that Gmsh writes as %s", (format) => {
  function meshed(extra, ...flags) {
    const path = join(folder, "square.msh");
    execFileSync("gmsh", [
      saved("square.geo", `${SQUARE}\n${extra}\n`),
      "-2",
      "-v",
      "0",
      "-format",
      format,
      "-o",
      path,
      ...flags,
    ]);
    return path;
  }

  it("have named groups, with either line ending", () => {
    const path = meshed(NAMED);
    expectGroundState(path, "dirichlet", 2);
    const windows = saved("windows.msh", readFileSync(path, "utf8").replaceAll("\n", "\r\n"));
    expectGroundState(windows, { "free ends": "neumann", all: "dirichlet" }, 1);
  });

  it("have numbered groups, quadrangles and gaps in the node tags", () => {
    const extra = `Physical Curve(70) = {2}; Physical Surface(8) = {1}; Recombine Surface{1};
      Mesh.FirstNodeTag = 100; Mesh.Renumber = 0;`;
    expectGroundState(meshed(extra), { 70: "neumann" }, 1.25);
  });

  it("have no groups, and parametric nodes", () => {
    const path = meshed("", "-save_parametric");
    expect(readGmsh(path).groups).toEqual(["1", "2", "3", "4"]);
    expectGroundState(path, "dirichlet", 2);
  });

  it("warn if they are of second order", () => {
    const { warnings, energies } = elliptic({ domain: readGmsh(meshed("", "-order", "2")) }).boundStates();
    expect(warnings.join()).toMatch(/higher order/);
    expectClose(energies[0], 2 * Math.PI ** 2, 2e-7);
  });

  it("are refused if binary or without triangles, with the remedy", () => {
    expect(() => readGmsh(meshed(NAMED, "-bin"))).toThrow(/binary.*-format msh41/);
    expect(() => readGmsh(meshed("Physical Curve(1) = {1};"))).toThrow(/no triangles.*surface/);
  });
});

describe("a small file", () => {
  const nodes = "$Nodes\n4\n10 0 0 0\n7 1 0 0\n400 1 1 0\n23 0 1 0\n$EndNodes";
  const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n$Elements\n2\n5 2 0 10 7 400\n9 2 2 0 1 10 23 400\n$EndElements\n`;

  it("may have any node tags", () => expectGroundState(saved("tags.msh", text), "dirichlet", 2));

  it.each([
    [text.replace("23 400", "24 400"), /line 14 refers to node 24/],
    [text.replace("7 1 0 0", "7 one 0 0"), /line 7 should hold/],
    [text.replace("7 1 0 0", "7 1 0 2"), /plane of constant z/],
    [text.replace("2.2", "4"), /only 2.2 and 4.1/],
    [text.slice(0, text.indexOf("9 2 2")), /ends in the middle/],
    [text.replace("5 2 0", "5 4 0"), /type 4/],
    ["Point(1) = {0, 0, 0};", /no \$MeshFormat/],
  ])("is refused with the place of its fault: case %#", (faulty, message) => {
    expect(() => readGmsh(saved("faulty.msh", faulty))).toThrow(message);
  });

  it("is named if it is missing", () =>
    expect(() => readGmsh(join(folder, "none.msh"))).toThrow(/Cannot read.*none/));
});
