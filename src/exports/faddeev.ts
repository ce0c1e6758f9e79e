export { extrapolate, type ExtrapolationOptions } from "../numerics/extrapolate.js";
export type { PolarMesh } from "../solvers/three-body/configuration/polar-mesh.js";
export type { FaddeevComponent, ThreeBodyWave } from "../solvers/three-body/method.js";
export type { CouplingStrengths } from "../solvers/three-body/results.js";
