import { Complex } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../../core/host.js";
import { lazy } from "../../core/lazy.js";
import { checkFinite, checkFunction } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { gaussQuadrature } from "../../fem/plane/assembler.js";
import { evaluator, type Jet, visitPoints } from "../../fem/plane/evaluation.js";
import type { PlaneSpace } from "../../fem/plane/space.js";
import { fieldPanel } from "./pictures.js";

/** A solution at one point of the domain. */
export interface PlanePoint<Value> {
  readonly x: number;
  readonly y: number;
  /** u(x, y). */
  readonly value: Value;
  /** ∂u/∂x and ∂u/∂y. */
  readonly gradient: [Value, Value];
}

/** A solution, callable at any (x, y). It is NaN outside the domain, which a plot leaves blank. It plots itself. */
export interface PlaneFunction<Value = number> {
  (x: number, y: number): Value;
  /** [∂/∂x, ∂/∂y]. */
  gradient(x: number, y: number): [Value, Value];
  /**
   * The integral over the domain, without the weight, of a smooth expression in the solution.
   *
   * @example
   * const [state] = elliptic({ domain: rectangle([0, 2], [0, 1]) }).boundStates().functions;
   * state.integral(({ x, value }) => x * value ** 2); // ⟨x⟩ = 1
   */
  integral(integrand: (point: PlanePoint<Value>) => number): number;
  /** The ranges of x and of y that the domain covers. */
  readonly range: readonly [readonly [number, number], readonly [number, number]];
  plot(): Plot;
}

/** Gauss points beyond the degree, enough to integrate the square of a solution's error. */
const EXTRA_POINTS = 6;

const OUTSIDE: Jet = [NaN, NaN, NaN];

/** The function of one vector, or of two for its real and imaginary parts, in which case `Value` is `Complex`. */
export function planeFunction<Value extends number | Complex>(
  space: PlaneSpace,
  planes: readonly Float64Array[],
): PlaneFunction<Value> {
  const evaluate = evaluator(space, planes);
  const jetsAt = (x: number, y: number): Jet[] => {
    if (Number.isFinite(x) && Number.isFinite(y)) return evaluate(x, y) ?? planes.map(() => OUTSIDE);
    throw new KantorError(
      `a function of the plane takes two finite numbers x and y, but got ${quote(x)} and ${quote(y)}`,
    );
  };
  const entry = ([re, im]: Jet[], k: number): Value => (im ? new Complex(re[k], im[k]) : re[k]) as Value;
  const gradientOf = (jets: Jet[]): [Value, Value] => [entry(jets, 1), entry(jets, 2)];

  const integral = (integrand: (point: PlanePoint<Value>) => number): number => {
    checkFunction("the integrand", integrand, "({ x, y, value }) => value ** 2");
    let sum = 0;
    visitPoints(
      space,
      gaussQuadrature(space, (degree) => degree + EXTRA_POINTS),
      planes,
      (x, y, area, jets) => {
        sum +=
          area *
          checkFinite(
            "the integrand",
            integrand({ x, y, value: entry(jets, 0), gradient: gradientOf(jets) }),
          );
      },
    );
    return sum;
  };
  const picture = lazy(() => {
    const labels = planes.length === 1 ? ["u"] : ["Re u", "Im u"];
    const panels = labels.map((label, part) =>
      fieldPanel(space.mesh, (x, y) => jetsAt(x, y)[part][0], { label }),
    );
    return plot(panels.length === 1 ? panels[0] : { panels });
  });
  const box = space.mesh.box();
  const summary = `A ${planes.length === 1 ? "real" : "complex"} function of (x, y) on ${space.cells.length} cells`;
  return Object.assign((x: number, y: number) => entry(jetsAt(x, y), 0), {
    gradient: (x: number, y: number) => gradientOf(jetsAt(x, y)),
    integral,
    range: [box.x, box.y] as const,
    plot: picture,
    toString: () => summary,
    [Symbol.for("nodejs.util.inspect.custom")]: () => summary,
    [RICH_DISPLAY]: (): MimeBundle | Promise<MimeBundle> => picture()[RICH_DISPLAY](),
  });
}
