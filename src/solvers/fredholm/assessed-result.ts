import { lazy } from "../../core/lazy.js";
import { Result } from "../../display/result.js";
import type { Assessment } from "./definition.js";

/** A result of an integral equation. With a method, its errors and warnings are found when first read. */
export abstract class AssessedResult extends Result {
  readonly #assessment: () => Assessment;

  constructor(assess: () => Assessment) {
    super();
    this.#assessment = lazy(assess);
  }

  /** The absolute error of each value; of a function, one entry for wherever it is largest. */
  get errors(): number[] {
    return [...this.#assessment().errors];
  }

  override get warnings(): string[] {
    return [...this.#assessment().warnings];
  }
}
