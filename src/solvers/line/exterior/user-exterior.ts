import type { Complex } from "../../../core/complex.js";
import { counted, KantorError, quote } from "../../../core/errors.js";
import { checkOptions } from "../../../core/options.js";
import { outward, type Side, SIDE_NAMES } from "../../../fem/line/equation.js";
import { readSymmetric } from "../../../fem/line/matrix-reader.js";
import type { Samples } from "../../../fem/line/samples.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { AsymptoticSolutions, TailFunction } from "../options.js";
import { channelsOf, matrixAt } from "./channels.js";
import type { Columns, Exterior, Waves } from "./exterior.js";

const PARTS = ["regular", "irregular", "regularDerivative", "irregularDerivative"] as const;

function requireReal(energy: Complex, name: string): number {
  if (energy.im === 0) return energy.re;
  throw new KantorError(
    `${name} is a function of a real energy, so it cannot give resonances; use "open" or a tail such as { l, coulomb }`,
  );
}

/** The exterior of `{ robin: (energy) => G }`. The function gives NaN where there is no decaying solution. */
export function robinExterior(
  side: Side,
  position: number,
  channels: number,
  robin: (energy: number) => unknown,
): Exterior {
  const name = `${SIDE_NAMES[side]}.robin`;
  return {
    side,
    position,
    thresholds: [],
    ceiling: Infinity,
    warnings: [],
    waves() {
      throw new KantorError(
        `${name} depends on the energy but defines no waves; for scattering give that end "open", a tail or a fixed condition`,
      );
    },
    robin(energy) {
      const value = robin(requireReal(energy, name));
      const rows = (value as { to2DArray?: () => unknown[] } | undefined)?.to2DArray?.() ?? [value];
      return rows.flat(2).some(Number.isNaN)
        ? undefined
        : readSymmetric(value, channels, { name, x: energy.re });
    },
  };
}

/** The exterior of the user's own asymptotic solutions. `atEnd` holds the coefficients at the end. */
export class UserExterior implements Exterior {
  readonly thresholds = [];
  readonly ceiling = Infinity;
  readonly warnings = [];
  private readonly name: string;

  constructor(
    readonly side: Side,
    readonly position: number,
    private readonly atEnd: Samples,
    private readonly tail: TailFunction,
  ) {
    this.name = `${SIDE_NAMES[side]}.tail`;
  }

  waves(energy: number): Waves {
    const { channels, stiffness, coupling } = this.atEnd;
    const solutions = this.tail(this.position, energy, channels);
    checkOptions(`what ${this.name} returns`, solutions, PARTS);
    const [regular, irregular, regularDerivative, irregularDerivative] = PARTS.map((part) =>
      this.read(solutions, part),
    );
    const open = regular.columns;
    if (
      regularDerivative.columns !== open ||
      irregularDerivative.columns !== irregular.columns ||
      ![open, channels].includes(irregular.columns) ||
      open > channels
    ) {
      throw new KantorError(
        `${this.name} must give one column of regular for each open channel, as many or ${channels} of irregular, and derivatives of the same shapes; ` +
          `the numbers of columns are ${[regular, irregular, regularDerivative, irregularDerivative].map(({ columns }) => columns).join(", ")}`,
      );
    }
    const columns = (values: ComplexMatrix, derivatives: ComplexMatrix): Columns => ({
      values,
      fluxes: (coupling ? derivatives.sub(matrixAt(coupling, channels, 0).mul(values)) : derivatives).scale(
        stiffness[0],
      ),
    });
    return {
      regular: columns(regular, regularDerivative),
      irregular: this.withDecaying(columns(irregular, irregularDerivative), energy),
    };
  }

  private read(solutions: AsymptoticSolutions, part: (typeof PARTS)[number]): ComplexMatrix {
    const { channels } = this.atEnd;
    const value = solutions[part];
    if (Array.isArray(value) && value.every((row) => row?.length === 0)) {
      return new ComplexMatrix(channels, 0);
    }
    const matrix = ComplexMatrix.from(
      typeof value === "number" ? [[value]] : value,
      `${part} of ${this.name}`,
    );
    if (matrix.rows === channels) return matrix;
    throw new KantorError(
      `${part} of ${this.name} must have a row for each of the ${channels} channels, but is ${quote(value)}`,
    );
  }

  /** Closed channels that the user left out decay as exponentials of the highest eigenvalues of V. */
  private withDecaying(given: Columns, energy: number): Columns {
    const { channels, potential, stiffness, weight } = this.atEnd;
    const open = given.values.columns;
    if (open === channels) return given;
    const { thresholds, vectors } = channelsOf(matrixAt(potential, channels, 0), Math.abs(energy));
    const rates = thresholds.map((threshold) =>
      threshold
        .sub(energy)
        .mul(stiffness[0] * weight[0])
        .sqrt()
        .mul(-outward(this.side)),
    );
    if (thresholds[open].re < energy) {
      throw new KantorError(
        `${this.name} gave ${counted(open, "open channel")} at energy ${energy}, but the potential at that end leaves more open; give a column for each`,
      );
    }
    return {
      values: ComplexMatrix.fromFunction(channels, channels, (i, j) =>
        (j < open ? given.values : vectors).get(i, j),
      ),
      fluxes: ComplexMatrix.fromFunction(channels, channels, (i, j) =>
        j < open ? given.fluxes.get(i, j) : vectors.get(i, j).mul(rates[j]),
      ),
    };
  }

  robin(energy: Complex): ComplexMatrix | undefined {
    const { regular, irregular } = this.waves(requireReal(energy, this.name));
    if (regular.values.columns > 0) return undefined;
    // Truncated asymptotic solutions leave G slightly unsymmetric.
    const robin = irregular.fluxes.mul(irregular.values.inverse());
    return robin.add(robin.transpose()).scale(0.5);
  }
}
