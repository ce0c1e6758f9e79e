/** What a method of solving three bodies must deliver. Energies are in the user's units, from three free particles. */
import type { Plot } from "../../display/plot/plot.js";
import type { SplineSurface } from "../../spline-projection/spline.js";

/** A Faddeev amplitude, as a function of two Jacobi coordinates. */
export type Amplitude = (p: number, q: number) => number;

/** An amplitude, and how to show it. */
export interface FoundAmplitude {
  readonly amplitude: Amplitude;
  /** The same function, if it was solved for on a mesh of splines. */
  readonly spline?: SplineSurface;
  plot(): Plot;
}

/** One partial wave u(r, R) of a Faddeev component: r lies within the pair, and R leads from its centre of mass to `particle`. */
export interface FaddeevComponent {
  (r: number, R: number): number;
  /** The particle that is not in the pair: 0, 1 or 2. */
  readonly particle: number;
  /** The angular momentum of the pair. */
  readonly l: number;
  readonly plot: () => Plot;
}

/** Ψ as a function of the three distances, with ∫ Ψ² d³r d³R = 1. */
export type ThreeBodyWave = (r23: number, r31: number, r12: number) => number;

/** A state in configuration space. */
export interface SpatialState {
  readonly components: FaddeevComponent[];
  /** The lowest wave of the most deeply bound pair. */
  readonly leading: FaddeevComponent;
  readonly waveFunction: ThreeBodyWave;
}

/** Ascending factors on the potentials that each bind a state at one energy. */
export interface FoundStrengths {
  readonly values: number[];
  /** Their absolute errors, worked out when called. */
  errors(): number[];
  readonly warnings: string[];
}

/** One bound state. */
export interface FoundState extends FoundAmplitude {
  readonly energy: number;
  /** Present if it was found in configuration space. */
  readonly spatial?: SpatialState;
  /** The absolute error of the energy, worked out when called. */
  error(): number;
}

/** The lowest bound states. */
export interface FoundStates {
  readonly states: readonly FoundState[];
  /** The energy of the deepest pair, or 0 if no pair is bound. */
  readonly threshold: number;
  readonly warnings: string[];
}

/** The scattering length of a particle on the deepest pair. */
export interface FoundLength extends FoundAmplitude {
  readonly value: number;
  /** Its absolute error, worked out when called. */
  error(): number;
  readonly warnings: string[];
}

/** A method, set up for one system. */
export interface ThreeBodyMethod {
  /** A line on the method and its discretisation. */
  readonly description: string;
  boundStates(count: number): FoundStates;
  scatteringLength(): FoundLength;
}
