import { test } from "vitest";
import { centralDerivative } from "../../src/numerics/central-derivative.js";
import { expectClose } from "../support/close.js";

test("derivatives reach near full precision, also where they vanish", () => {
  expectClose(centralDerivative(Math.exp, 1, 1, 0.5), Math.E, 1e-13);
  expectClose(centralDerivative(Math.exp, 1, 2, 0.5), Math.E, 1e-11);
  expectClose(centralDerivative(Math.cos, Math.PI, 1, 0.5), 0, 1e-13);
  expectClose(centralDerivative(Math.sin, Math.PI, 2, 0.5), 0, 1e-11);
});

test("a first step across a singularity does no harm", () => {
  expectClose(centralDerivative(Math.log, 1e-3, 1, 1), 1e3, 1e-9);
  expectClose(centralDerivative((x) => x ** -2, 1e-3, 1, 1) / -2e9, 1, 1e-12);
});
