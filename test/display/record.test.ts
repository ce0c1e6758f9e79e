import { describe, expect, it } from "vitest";
import { complex, ComplexMatrix, Matrix, record, schrodinger } from "../../src/index.js";

describe("record", () => {
  it("returns its values as a table, with a row for each number", () => {
    const values = {
      E: Float64Array.of(1, 3),
      z: complex(0.5, -2),
      Q: new Matrix([[7], [8]]),
      S: ComplexMatrix.from([[{ re: 0, im: 1 }]]),
      fit: { slope: 0.1, isGood: true },
      label: "1s",
      absent: [][0],
    };
    expect(record(values).rows).toEqual([
      ["E[0]", 1],
      ["E[1]", 3],
      ["z_re", 0.5],
      ["z_im", -2],
      ["Q[0][0]", 7],
      ["Q[1][0]", 8],
      ["S[0][0]_re", 0],
      ["S[0][0]_im", 1],
      ["fit.slope", 0.1],
      ["fit.isGood", 1],
      ["label", "1s"],
      ["absent", NaN],
    ]);
  });

  it("may be called again outside a sweep, as when a cell is run twice", () => {
    record({ a: 1 });
    expect(record({ a: 2 }).rows).toEqual([["a", 2]]);
  });

  it("refuses what no table can hold", () => {
    const loop = {};
    loop.self = loop;
    expect(() => record(3)).toThrow("as in record({ energy })");
    expect(() => record({ f: Math.sin })).toThrow("f must be a real or complex number");
    expect(() => record({ well: schrodinger({ domain: [0, 1] }) })).toThrow("record a member");
    expect(() => record({ loop })).toThrow("loop.self.self");
    expect(() => record({ z: complex(1, 1), z_re: 2 })).toThrow('Two values are named "z_re"');
    expect(() => record({ psi: new Float64Array(20_000) })).toThrow("limit of 16384 columns");
  });
});
