/**
 * V and Q of three bosons on a line at large ρ: the closed forms of `Sector`, evaluated on series in 1/ρ. What is
 * exponentially small is dropped. A pair's channel has a = √|x|, so its couplings to the others run in half powers.
 */
import { range } from "../../numerics/range.js";
import type { SeriesTail } from "../../solvers/line/options.js";
import { FLOATING } from "../../symbolic/arithmetic.js";
import { Series } from "../../symbolic/series.js";

const { PI } = Math;

/** Cancellations between the leading terms of H cost this many orders. */
const GUARD_ORDERS = 8;

/** The quantities of one channel, as in `Sector`. A pair's `a` is divided by √ρ. */
interface Channel {
  readonly Y: Series<number>;
  readonly T: Series<number>;
  readonly a: Series<number>;
}

/** The tail through ρ^-order, with the phases of `asymptoticSolutions` but without their alternating signs. */
export function seriesTail(strength: number, count: number, order: number): SeriesTail {
  const length = order + GUARD_ORDERS;
  const power = (factor: number, lowest: number): Series<number> =>
    new Series(
      FLOATING,
      { name: "rho", power: -1 },
      range(length).map((k) => (k === 0 ? factor : 0)),
      lowest,
    );
  const times = (series: Series<number>, factor: number): Series<number> => series.mul(power(factor, 0));
  const slope = (strength * PI) / 36;
  const x = power(slope, -1);
  const hasPair = strength < 0;

  const freeChannel = (j: number): Channel => {
    // Each step of Newton's iteration on y + arctan(y/x)/π = limit doubles the number of correct orders.
    const limit = power(j + Math.sign(strength) / 2, 0);
    const y = range(Math.ceil(Math.log2(length)) + 1).reduce((guess) => {
      const residual = guess.sub(limit).add(times(arctan(guess.div(x), power), 1 / PI));
      const derivative = power(1, 0).add(x.div(times(guess.mul(guess).add(x.mul(x)), PI)));
      return guess.sub(residual.div(derivative));
    }, limit);
    const Y = y.mul(y);
    const T = times(Y.add(x.mul(x)), PI).add(x);
    return { Y, T, a: times(y.div(T.sqrt()), (-1) ** j) };
  };
  const pair = { Y: x.mul(x).neg(), T: x, a: power(Math.sqrt(Math.abs(slope)), 0) };
  const channels = range(count).map((j) => (hasPair && j === 0 ? pair : freeChannel(j)));

  const diagonal = ({ Y, T }: Channel): Series<number> => {
    const first = times(Y.mul(Y), PI * PI)
      .div(T)
      .sub(times(T, 1 / 4));
    const second = times(Y.mul(T.sub(times(x, 4))), (PI * PI) / 3);
    // The two terms of a pair cancel to -x/4, which rounding would blur.
    const H = T === x ? power(1 / 4, 2) : times(second.sub(first).div(T.pow(3)), slope ** 2);
    return H.add(Y.mul(power(36, 2)));
  };
  const offDiagonal = (i: Channel, j: Channel): Series<number> => {
    const bracket = times(times(x.mul(x), PI).add(x), 2 * PI)
      .mul(i.T.pow(-1).add(j.T.pow(-1)))
      .sub(times(x, 2 * PI * PI).add(power(PI, 0)))
      .add(times(i.Y.mul(j.T).add(i.T.mul(j.Y)), 4).div(i.Y.sub(j.Y).pow(2)));
    return times(i.a.mul(j.a).mul(bracket).div(i.T.mul(j.T)), slope ** 2);
  };
  const V = channels.map((row) =>
    channels.map((column) => (row === column ? diagonal(row) : offDiagonal(row, column))),
  );
  const Q = channels.map((row) =>
    channels.map((column) =>
      row === column ? power(0, 0) : times(row.a.mul(column.a).div(row.Y.sub(column.Y)), 2 * slope),
    ),
  );

  const division = hasPair ? 2 : 1;
  const terms = (matrix: Series<number>[][]): number[][][] =>
    range(order * division + 1).map((m) =>
      matrix.map((row, i) =>
        row.map((series, j) => {
          const n = (m + (hasPair && i !== j && i * j === 0 ? 1 : 0)) / division;
          return Number.isInteger(n) ? series.coefficient(n) : 0;
        }),
      ),
    );
  // In two dimensions l = 0 has the phase π/4, and l = 1/2 none.
  const l = range(count).map((j) => (hasPair && j === 0 ? 0.5 : 0));
  return { potential: terms(V), coupling: terms(Q), step: 1 / division, l };
}

/** arctan u = u (1 - u²/3 + u⁴/5 - …) for a series without a constant term. */
function arctan(
  u: Series<number>,
  power: (factor: number, lowest: number) => Series<number>,
): Series<number> {
  const square = u.mul(u);
  return range(Math.ceil(u.order / 2))
    .reduceRight((sum, k) => power(1 / (2 * k + 1), 0).sub(square.mul(sum)), power(0, 0))
    .mul(u);
}
