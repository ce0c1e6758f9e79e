// kantor/blending: kernels of finite rank that interpolate a given one, in any number of variables.
export { type NodalBasis, nodalBasis, type NodalBasisOptions } from "./nodal-basis.js";
export {
  blendedKernel,
  type KernelInterpolant,
  type PointKernel,
  type SeparableKernel,
  tensorKernel,
} from "./separable-kernel.js";
