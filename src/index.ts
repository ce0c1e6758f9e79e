// Every public name of kantor. Each is also a global in notebook cells.
export { Matrix } from "ml-matrix";
export { Complex, complex, type ComplexLike } from "./core/complex.js";
export { KantorError } from "./core/errors.js";
export * from "./display/index.js";
