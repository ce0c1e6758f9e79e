export const shape = (x: number): number => 1 / Math.cosh(x) ** 2;
