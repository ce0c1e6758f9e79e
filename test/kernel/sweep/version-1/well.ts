// %% tags=["parameters"]
const depth = 2;
const label = "";

// %%
import { readFileSync } from "node:fs";
import { shape } from "./shape.js";

const scale = Number(readFileSync("scale.txt", "utf8"));
if (!(depth > 0 && depth < Infinity)) throw new Error(`${label} of depth ${depth} is no well`);
const well = schrodinger({ potential: (x) => -scale * depth * shape(x), domain: [-Infinity, Infinity] });
record({ E: well.boundStates({ count: 2 }).energies, z: complex(Infinity, -0) });
