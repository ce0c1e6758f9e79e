import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import {
  complex,
  ComplexMatrix,
  elliptic,
  fredholm,
  KantorError,
  kantorovich,
  linspace,
  magnus,
  Matrix,
  parametric,
  rectangle,
  save,
  schrodinger,
} from "../../src/index.js";
import { hasNumpy, runNumpy, temporaryFolder } from "../display/support.js";

const oscillator = schrodinger({ potential: (x) => x * x, domain: [-Infinity, Infinity] });
const states = oscillator.boundStates({ count: 3 });

/** Saves each [name, value, options] in a new folder. */
function folderWith(...files) {
  const folder = temporaryFolder();
  for (const [name, ...rest] of files) save(join(folder, name), ...rest);
  return folder;
}

describe.skipIf(!hasNumpy())("NumPy reads", () => {
  test("arrays of every kind, bit for bit", () => {
    const doubles = Float64Array.of(-0, NaN, Infinity, 5e-324, 0.1 + 0.2, -Math.PI);
    const z = [[1, complex(2, -0.5), { re: 0, im: 3 }]];
    const arrays = {
      doubles,
      cube: [0, 1].map((i) => [0, 1, 2].map((j) => [0, 1, 2, 3].map((k) => 12 * i + 4 * j + k))),
      matrix: Matrix.from1DArray(2, 3, [0, 1, 2, 3, 4, 5]),
      z,
      zMatrices: [ComplexMatrix.from(z), ComplexMatrix.from(z)],
      scalar: complex(1, 2),
      empty: [[], []],
      words: ["ψ", "𝜓 two"],
    };
    const folder = folderWith(
      ["all.npz", arrays],
      ...Object.entries(arrays).map(([name, one]) => [`${name}.npy`, one]),
    );
    writeFileSync(join(folder, "raw"), doubles);
    const printed = runNumpy(
      folder,
      `z = np.array([[1, 2 - 0.5j, 3j]])
expected = dict(doubles=np.fromfile("raw"), cube=np.arange(24.0).reshape(2, 3, 4), matrix=np.arange(6.0).reshape(2, 3),
    z=z, zMatrices=np.array([z, z]), scalar=np.array(1 + 2j), empty=np.zeros((2, 0)), words=np.array(["ψ", "𝜓 two"]))
for name, want in expected.items():
    for got in np.load("all.npz")[name], np.load(name + ".npy", mmap_mode="r" if want.size else None):
        assert (got.shape, got.dtype, got.tobytes()) == (want.shape, want.dtype, want.tobytes()), name
print(*np.load("all.npz"))`,
    );
    expect(printed.trim()).toBe(Object.keys(arrays).join(" "));
  });

  test("functions with the points at which they are sampled", () => {
    const channels = (x) => [complex(x, 1), 2 * x];
    const folder = folderWith(
      ["ground.npz", states.functions[0]],
      ["channels.npz", { channels, depth: 3 }, { x: [1, 2, 3] }],
      ["plane.npy", (x, y) => x + 10 * y, { x: [1, 2, 3], y: [1, 2] }],
    );
    const printed = runNumpy(
      folder,
      `ground, channels = np.load("ground.npz"), np.load("channels.npz")
assert abs(ground["values"] - np.exp(-ground["x"] ** 2 / 2) / np.pi ** 0.25).max() < 1e-6
assert (channels["channels"] == np.array([channels["x"] + 1j, 2 * channels["x"]]).T).all()
x, y = np.meshgrid([1, 2, 3], [1, 2])
assert (np.load("plane.npy") == x + 10 * y).all()
print(*channels)`,
    );
    expect(printed).toBe("channels depth x\n");
  });

  test("the members of results, by their own names", () => {
    const barrier = schrodinger({ potential: (x) => Math.exp(-x * x), domain: [-Infinity, Infinity] });
    const folder = folderWith(
      ["states.npz", states, { x: linspace(-7, 7, 141) }],
      ["barrier.npz", barrier.scattering({ energy: 1 })],
      ["drum.npz", elliptic({ domain: rectangle([0, 2], [0, 1]), tolerance: 1e-6 }).boundStates()],
      ["kernel.npz", fredholm({ kernel: (s, t) => s * t, domain: [0, 1] }).solve((s) => s)],
      [
        "spin.npz",
        magnus({
          hamiltonian: () => [
            [0, 1],
            [1, 0],
          ],
        }).evolve({ initial: [1, 0], times: [0, 1, 2] }),
      ],
    );
    const printed = runNumpy(
      folder,
      `states, barrier, drum, kernel, spin = (np.load(name + ".npz") for name in "states barrier drum kernel spin".split())
assert np.allclose(states["energies"], [1, 3, 5]) and states["errors"].shape == (3,)
assert np.allclose(0.1 * states["functions"] @ states["functions"].T, np.eye(3))
assert np.allclose(barrier["S"] @ barrier["S"].conj().T, np.eye(2))
x, y = np.meshgrid(drum["x"], drum["y"])
assert np.allclose(abs(drum["functions"][0]), 2 ** 0.5 * np.sin(np.pi * x / 2) * np.sin(np.pi * y), atol=1e-3)
assert np.allclose(kernel["solution"], 1.5 * kernel["x"])
assert np.allclose(spin["states"][:, 1], -1j * np.sin(spin["times"]))
print(drum["functions"].shape)`,
    );
    expect(printed).toBe("(1, 201, 201)\n");
  });
});

test("a result saves its table or its plot, and its warnings with the table", () => {
  const well = schrodinger({ potential: (x) => -2 / Math.cosh(x) ** 2, domain: [-Infinity, Infinity] });
  const few = well.boundStates({ count: 3 });
  const folder = temporaryFolder();
  const saved = (name, options) => {
    few.save(join(folder, name), options);
    return readFileSync(join(folder, name), "utf8");
  };
  expect(saved("a.csv")).toBe(`state,energy,energy_error\n0,${few.energies[0]},${few.errors[0]}\n`);
  expect(JSON.parse(saved("a.json")).notes).toEqual([`Warning: ${few.warnings[0]}`]);
  expect(saved("a.tex", { columns: { energy: "E (eV)" } })).toMatch(/E \(eV\)[^]*Warning: /);
  expect(saved("a.svg", { width: "8.6cm" })).toContain('width="86mm"');
  expect(JSON.parse(saved("a.vl.json")).$schema).toMatch(/vega-lite/);
});

test("an adiabatic result saves its radial functions, and its full ones on a grid of their own", () => {
  const basis = parametric((r) =>
    schrodinger({ potential: (z) => r * z * z, domain: [-8, 8], tolerance: 1e-6 }),
  );
  const reduced = kantorovich({ basis, channels: 1, domain: [1, 2], tolerance: 1e-3 }).boundStates();
  const folder = folderWith(["a.npz", reduced], ["a.csv", reduced.fullFunctions[0], { x: [1.5], y: [0.5] }]);
  expect(Object.keys(unzipSync(readFileSync(join(folder, "a.npz"))))).toContain("functions.npy");
  expect(readFileSync(join(folder, "a.csv"), "utf8")).toContain(
    `1.5,0.5,${reduced.fullFunctions[0](1.5, 0.5)}`,
  );
});

test("plain data and functions save as tables, and what plots itself as a picture", () => {
  const folder = folderWith(
    ["data.csv", { n: [1, 2], E: [0.5, 0.25] }],
    ["line.csv", { f: (x) => [x, complex(0, x)], g: Math.abs }, { x: [-2] }],
    ["plane.csv", (x, y) => x * y, { x: [1, 2], y: [3] }],
    ["matrix.csv", ComplexMatrix.from([[complex(1, 2)]])],
    ["ground.svg", states.functions[0]],
  );
  const textOf = (name) => readFileSync(join(folder, name), "utf8");
  expect(textOf("data.csv")).toBe("n,E\n1,0.5\n2,0.25\n");
  expect(textOf("line.csv")).toBe("x,f_0,f_1_re,f_1_im,g\n-2,-2,0,-2,2\n");
  expect(textOf("plane.csv")).toBe("x,y,value\n1,3,3\n2,3,6\n");
  expect(textOf("matrix.csv")).toBe('"0_re","0_im"\n1,2\n');
  expect(textOf("ground.svg")).toMatch(/^<svg/);
});

test.each([
  ["a.npy", [[1, 2], [3]], {}, /values\[1\] has 1 entries, but those before it have 2/],
  ["a.npy", [1, [2]], {}, /values\[1\] has 1 entries/],
  ["a.npy", [[1], 2], {}, /values\[1\] must be a list/],
  ["a.npz", { a: [1, "2"] }, {}, /a\[1\] is "2", but the first entry is 1/],
  ["a.npz", { a: undefined }, {}, /a must be a number/],
  ["a.npy", { a: [1] }, {}, /holds one array/],
  ["a.npy", states.functions[0], {}, /without their points/],
  ["a.npz", Math.sin, {}, /give them as the option \{ x: linspace/],
  ["a.npz", (x, y) => x * y, { x: [1] }, /y: linspace/],
  ["a.npz", { x: [1], f: Math.sin }, { x: [2] }, /"x" is kept for the points/],
  ["a.npz", [1], { x: [1] }, /there is none to save/],
  ["a.png", [1, 2], {}, /draw it first/],
  ["a.csv", oscillator, {}, /save its result/],
  ["a.npy", states, {}, /of a result must end in/],
  ["a.mat", [1], {}, /must end in one of .npy/],
  ["a.csv", undefined, {}, /the value is undefined/],
])("refuses %s: %#", (name, value, options, message) => {
  const folder = temporaryFolder();
  expect(() => save(join(folder, name), value, options)).toThrow(KantorError);
  expect(() => save(join(folder, name), value, options)).toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});
