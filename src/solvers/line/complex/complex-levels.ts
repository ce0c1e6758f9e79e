import { Complex } from "../../../core/complex.js";
import { lazy } from "../../../core/lazy.js";
import type { Plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import type { Table } from "../../../display/table.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { errorsAgainstAutomatic } from "../../accuracy.js";
import { energyPlot, energyTable } from "../../complex-energies.js";
import type { ComplexValue, RealValue } from "../options.js";
import { complexWaveFunction, conventionalSign, type WaveFunction } from "../wave-function.js";
import { type ComplexState, scaled, withUnitMass } from "./complex-vectors.js";

/** A complex level, with the discretisation that it lives on. Its error is undefined on a given mesh. */
export interface ComplexLevel extends ComplexState {
  readonly discretisation: Discretisation;
  readonly error?: number;
}

/** How to say more about levels than the first calculation did. */
export interface LevelSources {
  /** The same levels from an automatic mesh, as the yardstick of a given one. */
  automatic(): readonly ComplexLevel[];
  /** The same levels on a mesh that is fine enough for their functions. */
  refined(): readonly ComplexLevel[];
}

/** Resonances, or the eigenvalues of a complex potential. */
export class ComplexLevels<Value extends RealValue = RealValue> extends Result {
  /** A resonance has E = position - i · width/2. */
  readonly energies: Complex[];
  /** How far each is from solving the discretised equation: about 1e-15 for a true level. */
  readonly residuals: number[];
  readonly #errors: () => number[];
  readonly #functions: () => WaveFunction<ComplexValue<Value>>[];

  constructor(
    levels: readonly ComplexLevel[],
    readonly warnings: string[],
    sources: LevelSources,
  ) {
    super();
    this.energies = levels.map(({ energy }) => energy);
    this.residuals = levels.map(({ residual }) => residual);
    const distances = (): (number | undefined)[] => {
      const exact = sources.automatic();
      return levels.map(
        ({ energy, rounding }, i) =>
          exact[i] && energy.sub(exact[i].energy).abs() + (exact[i].error ?? 0) + rounding,
      );
    };
    this.#errors = lazy(() =>
      levels.every(({ error }) => error !== undefined)
        ? levels.map(({ error }) => error ?? Infinity)
        : errorsAgainstAutomatic(levels.length, distances),
    );
    this.#functions = lazy(() => {
      const finer = sources.refined();
      return levels.map((level, i) => functionOf(finer[i] ?? level));
    });
  }

  /** The full widths Γ = -2 Im E. */
  get widths(): number[] {
    return this.energies.map(({ im }) => -2 * im);
  }

  /** Absolute errors of the energies. On a given mesh they are found when first read. */
  get errors(): number[] {
    return this.#errors();
  }

  /** The wave functions, with ∫ w yᵀy dx = 1 (no conjugation) over the mesh. */
  get functions(): WaveFunction<ComplexValue<Value>>[] {
    return this.#functions();
  }

  table(): Table {
    return energyTable(this);
  }

  plot(): Plot {
    return energyPlot(this);
  }
}

function functionOf<Value>({ discretisation, vector }: ComplexLevel): WaveFunction<Value> {
  const { mass, space } = discretisation.system;
  const normalised = withUnitMass(vector, mass.multiplyComplex(vector));
  const sign = conventionalSign(discretisation, normalised.subarray(0, space.size));
  const { nodes } = space.mesh;
  // A resonance grows beyond an open end, so it is given only as far as the mesh goes; beyond a cut it is zero.
  const { isLeftZero, isRightZero } = space.constraints;
  const domain = [
    isLeftZero || discretisation.caps[0] ? -Infinity : nodes[0],
    isRightZero || discretisation.caps[1] ? Infinity : nodes[space.cellCount],
  ] as const;
  return complexWaveFunction({ discretisation, domain, vector: scaled(normalised, new Complex(sign)) });
}
