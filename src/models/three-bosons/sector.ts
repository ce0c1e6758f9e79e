/**
 * The angular problem of three bosons on a line, on the sector |θ| ≤ π/6 at a fixed hyperradius ρ.
 * With x = cπρ/36 its solutions are cos(6yθ), where y tan πy = x. For c < 0 the lowest y is imaginary.
 * The formulas are Eqs. (73)-(78) of Chuluunbaatar et al., "KANTBP", with the sign of Q in (78) reversed.
 */

const { PI } = Math;

/** Newton's iteration starts within some per cent of each root, and needs about five steps. */
const MOST_STEPS = 30;

/** Below this |x| the closed forms of the lowest channel lose over two digits, and are rearranged. */
const SMALL_X = 0.05;

/** Levels of the continued fraction of z cot z that reach rounding for |x| < SMALL_X. */
const FRACTION_DEPTH = 8;

/** One solution of the angular problem. */
interface Channel {
  /** |y|. */
  readonly y: number;
  /** y², which is negative for the channel of a bound pair. */
  readonly Y: number;
  /** π(Y + x²) + x. */
  readonly T: number;
  /** The normalised solution at the edge of the sector, over √6. */
  readonly a: number;
}

function newton(start: number, stepAt: (y: number) => number): number {
  let y = start;
  for (let i = 0; i < MOST_STEPS; i++) {
    const step = stepAt(y);
    y -= step;
    // Convergence is quadratic, so the step after this one would be lost in rounding.
    if (!(Math.abs(step) > 1e-9 * y)) break;
  }
  return y;
}

/** The roots approach the poles of the tangent, so the equation is solved as y = index + arctan(x/y)/π. */
function cosineChannel(index: number, x: number): Channel {
  const start = index === 0 ? Math.sqrt(x / (PI + 4 * x)) : index + Math.atan(x / index) / PI;
  const y = newton(start, (y) => (y - index - Math.atan(x / y) / PI) / (1 + x / (PI * (y * y + x * x))));
  const T = PI * (y * y + x * x) + x;
  return { y, Y: y * y, T, a: ((-1) ** index * y) / Math.sqrt(T) };
}

/** y tanh πy = -x. Far out Y + x² cancels completely, so T is written with sech πy. */
function pairChannel(x: number): Channel {
  const sechSquared = (y: number): number => 1 / Math.cosh(PI * y) ** 2;
  const y = newton(
    Math.sqrt(x * x - x / PI),
    (y) => (y * Math.tanh(PI * y) + x) / (Math.tanh(PI * y) + PI * y * sechSquared(y)),
  );
  const T = x - PI * y * y * sechSquared(y);
  return { y, Y: -y * y, T, a: y / Math.sqrt(-T) };
}

/**
 * The two terms of the lowest channel that cancel as x → 0, with the cancellation done by hand through
 * z cot z = 1 - u/(3 - u/(5 - …)), where z = πy and u = z².
 */
function nearOrigin({ Y }: Channel, x: number): { diagonal: number; excess: number } {
  const u = PI * PI * Y;
  let s = 0;
  for (let level = FRACTION_DEPTH; level >= 2; level--) s = 1 / (2 * level + 1 - u * s);
  const r = 1 / (3 - u * s);
  const d = u * r;
  const X = PI * x;
  const tau = 2 + X - d;
  const f = X - 3 * d;
  const g = d * (s - 3 * r);
  return {
    diagonal: (PI * (4 * (f + g) + f * g + 16 * d + 4 * (1 - d) * (X - d) ** 2)) / (12 * x * tau ** 4),
    excess: (PI * (X + d)) / tau,
  };
}

/** The adiabatic basis at one hyperradius. */
export class Sector {
  private readonly x: number;
  private readonly channels: Channel[];

  constructor(
    private readonly strength: number,
    count: number,
    readonly rho: number,
  ) {
    const x = (strength * PI * rho) / 36;
    this.x = x;
    this.channels = Array.from({ length: count }, (_, j) =>
      j === 0 && strength < 0 ? pairChannel(x) : cosineChannel(j, x),
    );
  }

  /** ε_j = 36 Y_j/ρ². */
  curves(): number[] {
    return this.channels.map(({ Y }) => (36 * Y) / this.rho ** 2);
  }

  /** B_j(θ), of unit norm on the sector, and continued beyond it with period π/3. */
  functions(): ((theta: number) => number)[] {
    return this.channels.map(({ y, Y, T, a }) => (theta) => {
      const z = 6 * y * Math.abs(theta - (PI / 3) * Math.round((3 * theta) / PI));
      if (Y > 0) return Math.sqrt((6 * (Y + this.x ** 2)) / T) * Math.cos(z);
      // cosh z / cosh πy, neither of which may be formed alone.
      const ratio = (Math.exp(z - PI * y) + Math.exp(-z - PI * y)) / (1 + Math.exp(-2 * PI * y));
      return Math.sqrt(6) * a * ratio;
    });
  }

  /** Q_ij = (cπ/18) a_i a_j/(Y_i - Y_j). */
  Q(): number[][] {
    const factor = (this.strength * PI) / 18;
    return this.channels.map((row) =>
      this.channels.map((column) =>
        row === column ? 0 : (factor * (row.a * column.a)) / (row.Y - column.Y),
      ),
    );
  }

  /**
   * With C = (cπ/36)² and e_j = 2π(πx² + x)/T_j - π:
   *
   *     H_ij = C a_i a_j/(T_i T_j) [e_i + e_j + π - 2π²x + 4(Y_i T_j + T_i Y_j)/(Y_i - Y_j)²]
   *     H_jj = -C/T_j³ [(4π²Y_j² - T_j²)/(4T_j) - π²Y_j(T_j - 4x)/3]
   */
  H(): number[][] {
    const { x, channels } = this;
    const C = ((this.strength * PI) / 36) ** 2;
    const terms = channels.map((channel, j) => {
      if (j === 0 && Math.abs(x) < SMALL_X) return nearOrigin(channel, x);
      const { Y, T } = channel;
      return {
        diagonal: -((4 * PI * PI * Y * Y - T * T) / (4 * T) - (PI * PI * Y * (T - 4 * x)) / 3) / T ** 3,
        excess: (2 * PI * (PI * x * x + x)) / T - PI,
      };
    });
    return channels.map((_, row) =>
      channels.map((_, column) => {
        if (row === column) return C * terms[row].diagonal;
        const i = Math.min(row, column);
        const j = Math.max(row, column);
        const lower = channels[i];
        const upper = channels[j];
        // e_j + π is formed directly, since it is small where e_i is.
        const bracket =
          terms[i].excess +
          (2 * PI * (PI * x * x + x)) / upper.T -
          2 * PI * PI * x +
          (4 * (lower.Y * upper.T + lower.T * upper.Y)) / (lower.Y - upper.Y) ** 2;
        return (C * lower.a * upper.a * bracket) / (lower.T * upper.T);
      }),
    );
  }

  /** V = H + diag(ε). */
  V(): number[][] {
    const matrix = this.H();
    this.curves().forEach((curve, j) => (matrix[j][j] += curve));
    return matrix;
  }
}
