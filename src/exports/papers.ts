export { diagonalise } from "../linalg/dense/diagonalise.js";
export {
  threeBosonsOnLine,
  type ThreeBosonsOnLine,
  type ThreeBosonsOptions,
} from "../models/three-bosons/three-bosons-on-line.js";
