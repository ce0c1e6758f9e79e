// Sturm-Liouville problems with known levels. `exact(n)` is a closed form; `published` lists [n, value, its own error].
// The published values are those of Pryce, "A test package for Sturm-Liouville solvers", and of Ledoux and Van Daele, "Matslise 2.0".
const { PI, sin, cos, exp, sqrt, abs, log, cosh, tanh } = Math;
const LINE = [-Infinity, Infinity];
const HALF = [0, Infinity];
const HBAR = 1.054571817e-34;
const ELECTRON = 9.1093837015e-31;
const COULOMB = 2.307077552e-28;
const AIRY_ZEROS = [2.338107410459767, 4.08794944413097, 5.520559828095551];
const AIRY_SLOPE_ZEROS = [1.018792971647471, 3.248197582179837, 4.820099211178736];
const BESSEL_0_ZEROS = [2.404825557695773, 5.520078110286311, 8.653727912911013];

function bisect(f, low, high) {
  const sign = Math.sign(f(low));
  for (let step = 0; step < 200; step++) {
    const middle = (low + high) / 2;
    if (Math.sign(f(middle)) === sign) low = middle;
    else high = middle;
  }
  return low;
}

/** The n-th level of a square well of half-width 1, measured from its bottom. */
function squareWellLevel(depth, n, massRatio = 1) {
  const mismatch = (k) => k - (n * PI) / 2 - Math.atan(sqrt(massRatio * (depth - k * k)) / k);
  return bisect(mismatch, 1e-12, sqrt(depth) * (1 - 1e-16)) ** 2;
}

const poschlTeller =
  (strength, centre = 0) =>
  (x) =>
    (-strength * (strength + 1)) / cosh(x - centre) ** 2;
const problem = (name, options, count, levels) => ({
  name,
  options,
  count,
  ...(typeof levels === "function" ? { exact: levels } : { published: levels }),
});

export const PROBLEMS = [
  problem("box", { domain: [0, PI] }, 10, (n) => (n + 1) ** 2),
  problem("box, 300 states", { domain: [0, PI] }, 300, (n) => (n + 1) ** 2),
  problem("Neumann box", { domain: [0, PI], left: "neumann", right: "neumann" }, 6, (n) => n * n),
  problem("ring", { domain: [0, 2 * PI], left: "periodic" }, 9, (n) => Math.ceil(n / 2) ** 2),
  problem("oscillator", { potential: (x) => x * x, domain: LINE }, 5, (n) => 2 * n + 1),
  problem("oscillator, 250 states", { potential: (x) => x * x, domain: LINE }, 250, (n) => 2 * n + 1),
  problem("oscillator in a vast box", { potential: (x) => x * x, domain: [-1e6, 1e6] }, 5, (n) => 2 * n + 1),
  problem(
    "oscillator far from the origin",
    { potential: (x) => (x - 1e6) ** 2, domain: LINE },
    5,
    (n) => 2 * n + 1,
  ),
  problem(
    "oscillator on a high floor",
    { potential: (x) => 1e6 + x * x, domain: LINE },
    5,
    (n) => 1e6 + 2 * n + 1,
  ),
  problem(
    "oscillator in SI units",
    {
      potential: (x) => 0.5 * ELECTRON * 1e28 * (x - 3e-9) ** 2,
      stiffness: HBAR ** 2 / (2 * ELECTRON),
      domain: LINE,
    },
    5,
    (n) => HBAR * 1e14 * (n + 0.5),
  ),
  problem(
    "hydrogen in SI units",
    { potential: (r) => -COULOMB / r, stiffness: HBAR ** 2 / (2 * ELECTRON), domain: HALF },
    4,
    (n) => (-ELECTRON * COULOMB ** 2) / (2 * HBAR ** 2 * (n + 1) ** 2),
  ),
  problem("hydrogen", { potential: (x) => -2 / x, domain: HALF }, 20, (n) => -1 / (n + 1) ** 2),
  problem("hydrogen, 150 states", { potential: (x) => -2 / x, domain: HALF }, 150, (n) => -1 / (n + 1) ** 2),
  problem(
    "hydrogen, l = 1",
    { potential: (x) => 2 / x ** 2 - 1 / x, domain: HALF },
    10,
    (n) => -1 / (2 * n + 4) ** 2,
  ),
  problem(
    "hydrogen, l = 40",
    { potential: (x) => 1640 / x ** 2 - 2 / x, domain: HALF },
    5,
    (n) => -1 / (n + 41) ** 2,
  ),
  problem(
    "hydrogen, l = 0.3",
    { potential: (x) => 0.39 / x ** 2 - 2 / x, domain: HALF },
    5,
    (n) => -1 / (n + 1.3) ** 2,
  ),
  problem(
    "hydrogen, mirrored and moved",
    { potential: (x) => -2 / (3 - x), domain: [-Infinity, 3] },
    5,
    (n) => -1 / (n + 1) ** 2,
  ),
  problem(
    "hydrogen with radial weights",
    { potential: (r) => -2 / r, stiffness: (r) => r * r, weight: (r) => r * r, domain: HALF },
    6,
    (n) => -1 / (n + 1) ** 2,
  ),
  problem(
    "hydrogen in the plane",
    { potential: (r) => -2 / r, stiffness: (r) => r, weight: (r) => r, domain: HALF },
    6,
    (n) => -1 / (n + 0.5) ** 2,
  ),
  problem(
    "hydrogen in the plane, Liouville form",
    { potential: (r) => -2 / r - 0.25 / r ** 2, domain: HALF },
    6,
    (n) => -1 / (n + 0.5) ** 2,
  ),
  problem(
    "limit-circle oscillator",
    { potential: (x) => x * x - 0.24 / x ** 2, domain: HALF },
    5,
    (n) => 4 * n + 2.2,
  ),
  problem(
    "Hulthén",
    { potential: (x) => (-20 * exp(-x)) / (1 - exp(-x)), domain: HALF },
    4,
    (n) => -(((20 - (n + 1) ** 2) / (2 * (n + 1))) ** 2),
  ),
  problem(
    "Morse",
    { potential: (x) => 110.25 * (exp(-2 * x) - 2 * exp(-x)), domain: LINE },
    10,
    (n) => -((10 - n) ** 2),
  ),
  problem(
    "Jörgens",
    { potential: (x) => exp(2 * x) / 4 - 3.25 * exp(x), domain: LINE },
    3,
    (n) => -((2.75 - n) ** 2),
  ),
  problem("Pöschl-Teller", { potential: poschlTeller(4.5), domain: LINE }, 5, (n) => -((4.5 - n) ** 2)),
  problem(
    "Pöschl-Teller, barely bound",
    { potential: poschlTeller(2.0009765625), domain: LINE },
    3,
    (n) => -((2.0009765625 - n) ** 2),
  ),
  problem("Pöschl-Teller, very weak", { potential: poschlTeller(1e-7), domain: LINE }, 1, () => -1e-14),
  problem(
    "Pöschl-Teller, at 5000",
    { potential: poschlTeller(3, 5000), domain: LINE },
    3,
    (n) => -((3 - n) ** 2),
  ),
  problem(
    "Pöschl-Teller that overflows",
    { potential: (x) => (12 * Math.sinh(x) ** 2) / cosh(x) ** 2, domain: LINE },
    3,
    (n) => 12 - (3 - n) ** 2,
  ),
  problem(
    "two distant wells",
    { potential: (x) => poschlTeller(2)(x) + poschlTeller(2.5, 300)(x), domain: LINE },
    5,
    (n) => -([2.5, 2, 1.5, 1, 0.5][n] ** 2),
  ),
  problem(
    "Rosen-Morse",
    { potential: (x) => -30 / cosh(x) ** 2 + 4 * tanh(x), domain: LINE },
    4,
    (n) => -((5 - n) ** 2) - 4 / (5 - n) ** 2,
  ),
  problem(
    "trigonometric Pöschl-Teller",
    { potential: (x) => 0.75 / sin(x) ** 2 + 2 / cos(x) ** 2, domain: [0, PI / 2] },
    6,
    (n) => (3.5 + 2 * n) ** 2,
  ),
  problem("Airy", { potential: (x) => x, domain: HALF }, 3, (n) => AIRY_ZEROS[n]),
  problem(
    "a kink off centre",
    { potential: (x) => abs(x - 0.3), domain: LINE },
    6,
    (n) => (n % 2 ? AIRY_ZEROS : AIRY_SLOPE_ZEROS)[n >> 1],
  ),
  problem("square well", { potential: (x) => (abs(x - 0.1) < 1 ? 0 : 50), domain: LINE }, 5, (n) =>
    squareWellLevel(50, n),
  ),
  problem("square well of depth 1e10", { potential: (x) => (abs(x) < 1 ? 0 : 1e10), domain: LINE }, 4, (n) =>
    squareWellLevel(1e10, n),
  ),
  problem(
    "square well with open ends",
    { potential: (x) => (abs(x) < 1 ? 0 : 50), domain: [-1.5, 2], left: "open", right: "open" },
    5,
    (n) => squareWellLevel(50, n),
  ),
  problem(
    "infinite square well",
    { potential: (x) => (abs(x - 2) < 1 ? 0 : Infinity), domain: LINE },
    4,
    (n) => (((n + 1) * PI) / 2) ** 2,
  ),
  problem(
    "a jump in the mass",
    { potential: (x) => (abs(x) < 1 ? 0 : 50), stiffness: (x) => (abs(x) < 1 ? 1 : 0.25), domain: LINE },
    5,
    (n) => squareWellLevel(50, n, 0.25),
  ),
  problem("delta well", { deltas: [{ at: 0.7, strength: -3 }], domain: LINE }, 1, () => -2.25),
  problem("Robin half-line", { left: { robin: -4 }, domain: HALF }, 1, () => -16),
  problem("Legendre", { stiffness: (x) => 1 - x * x, domain: [-1, 1] }, 30, (n) => n * (n + 1)),
  problem(
    "associated Legendre, m = 1",
    { stiffness: (x) => 1 - x * x, potential: (x) => 1 / (1 - x * x), domain: [-1, 1] },
    6,
    (n) => (n + 1) * (n + 2),
  ),
  problem(
    "associated Legendre, m = 1/4",
    { stiffness: (x) => 1 - x * x, potential: (x) => 1 / (16 * (1 - x * x)), domain: [-1, 1] },
    6,
    (n) => (n + 0.25) * (n + 1.25),
  ),
  problem(
    "Dunford-Schwartz",
    { stiffness: (x) => 1 - x * x, potential: (x) => 0.125 / (1 + x) + 4.5 / (1 - x), domain: [-1, 1] },
    4,
    (n) => (n + 1.75) * (n + 2.75),
  ),
  problem(
    "a continuum at a finite end",
    { stiffness: (x) => x * x, potential: (x) => -6 / cosh(log(x)) ** 2, domain: HALF },
    2,
    (n) => 0.25 - (2 - n) ** 2,
  ),
  problem(
    "a spiked oscillator with a closed form",
    { potential: (x) => x * x + 9 / 64 / x ** 6, domain: HALF },
    1,
    () => 4,
  ),
  problem(
    "Legendre in the angle",
    { stiffness: sin, weight: sin, potential: (t) => 4 / sin(t) ** 2, domain: [0, PI] },
    6,
    (n) => (n + 2) * (n + 3),
  ),
  problem(
    "Legendre, Liouville form",
    { potential: (x) => -0.25 / cos(x) ** 2, domain: [-PI / 2, PI / 2] },
    6,
    (n) => (n + 0.5) ** 2,
  ),
  problem(
    "Chebyshev",
    { stiffness: (x) => sqrt(1 - x * x), weight: (x) => 1 / sqrt(1 - x * x), domain: [-1, 1] },
    6,
    (n) => (n + 1) ** 2,
  ),
  problem(
    "Chebyshev, Neumann",
    {
      stiffness: (x) => sqrt(1 - x * x),
      weight: (x) => 1 / sqrt(1 - x * x),
      domain: [-1, 1],
      left: "neumann",
      right: "neumann",
    },
    6,
    (n) => n * n,
  ),
  problem(
    "Jacobi",
    {
      stiffness: (x) => (1 - x) ** 1.3 * (1 + x) ** 2.5,
      weight: (x) => (1 - x) ** 0.3 * (1 + x) ** 1.5,
      domain: [-1, 1],
    },
    6,
    (n) => n * (n + 2.8),
  ),
  problem(
    "Hermite",
    { stiffness: (x) => exp(-x * x), weight: (x) => exp(-x * x), domain: LINE },
    8,
    (n) => 2 * n,
  ),
  problem("Laguerre", { stiffness: (x) => x * exp(-x), weight: (x) => exp(-x), domain: HALF }, 8, (n) => n),
  problem(
    "Bessel, order 0",
    { stiffness: (x) => x, weight: (x) => x, domain: [0, 1] },
    3,
    (n) => BESSEL_0_ZEROS[n] ** 2,
  ),
  problem(
    "Bessel, order 1/2",
    { stiffness: (x) => x, weight: (x) => x, potential: (x) => 0.25 / x ** 2, domain: [0, 1] },
    10,
    (n) => ((n + 1) * PI) ** 2,
  ),
  problem(
    "Bessel, Liouville form",
    { potential: (x) => -0.25 / x ** 2, domain: [0, 1] },
    3,
    (n) => BESSEL_0_ZEROS[n] ** 2,
  ),
  problem(
    "an exponential weight",
    { weight: (x) => exp(-x), domain: HALF },
    3,
    (n) => BESSEL_0_ZEROS[n] ** 2 / 4,
  ),
  problem(
    "an infinite end that waves reach",
    { weight: (x) => x ** -4, domain: [1, Infinity] },
    5,
    (n) => ((n + 1) * PI) ** 2,
  ),
  problem(
    "Halvorsen",
    { weight: (x) => exp(-2 / x) / x ** 4, domain: HALF },
    3,
    (n) => BESSEL_0_ZEROS[n] ** 2,
  ),
  problem(
    "an unbounded stiffness",
    { stiffness: (x) => 1 / x, weight: (x) => x, domain: [0, 1] },
    5,
    (n) => (2 * (n + 1) * PI) ** 2,
  ),
  problem(
    "Klotter",
    {
      weight: (x) => (64 * PI * PI) / (9 * x ** 6),
      potential: (x) => (27 * x ** 4) / (256 * PI * PI),
      domain: [8 / 7, 8],
    },
    10,
    (n) => (n + 1) ** 2,
  ),
  problem(
    "hydrogen on a sphere",
    {
      stiffness: (z) => sin(z) ** 2,
      weight: (z) => sin(z) ** 2,
      potential: (z) => -16 / Math.tan(z),
      domain: [0, PI],
    },
    6,
    (n) => (n + 1) ** 2 - 1 - 64 / (n + 1) ** 2,
  ),
  problem("supersymmetric zero", { potential: (x) => x ** 6 - 3 * x * x, domain: LINE }, 1, () => 0),
  problem(
    "mixed oscillators",
    {
      potential: (x) => [
        [x * x, 1.5],
        [1.5, x * x],
      ],
      domain: LINE,
    },
    5,
    (n) => [-0.5, 1.5, 2.5, 3.5, 4.5][n],
  ),
  problem(
    "three equal channels",
    {
      potential: (x) => [
        [x * x, 0, 0],
        [0, x * x, 0],
        [0, 0, x * x],
      ],
      domain: LINE,
    },
    8,
    (n) => 2 * Math.floor(n / 3) + 1,
  ),
  problem(
    "s and d waves, rotated",
    {
      potential: (r) => [
        [3 / r ** 2 - 2 / r, 3 / r ** 2],
        [3 / r ** 2, 3 / r ** 2 - 2 / r],
      ],
      domain: HALF,
    },
    6,
    (n) => -1 / [1, 2, 3, 3, 4, 4][n] ** 2,
  ),
  problem(
    "a rotating frame",
    {
      potential: (x) => [
        [x * x + cos(x) ** 2, 0],
        [0, x * x + cos(x) ** 2],
      ],
      coupling: (x) => [
        [0, cos(x)],
        [-cos(x), 0],
      ],
      domain: LINE,
    },
    5,
    (n) => 2 * (n >> 1) + 1,
  ),
  problem("quartic oscillator", { potential: (x) => x ** 4, domain: LINE }, 2, [
    [0, 1.0603620904841829, 1e-15],
    [1, 3.799673029801394, 1e-14],
  ]),
  problem("Paine", { potential: (x) => 1 / (x + 0.1) ** 2, domain: [0, PI] }, 4, [
    [0, 1.5198658211, 1e-10],
    [1, 4.9433098221, 1e-10],
    [3, 17.559957746, 1e-9],
  ]),
  problem("Mathieu", { potential: (x) => 2 * cos(2 * x), domain: [0, PI] }, 100, [
    [0, -0.11024881699209, 1e-13],
    [4, 25.02084082329, 1e-11],
  ]),
  problem(
    "Coffey-Evans",
    { potential: (x) => -60 * cos(2 * x) + 900 * sin(2 * x) ** 2, domain: [-PI / 2, PI / 2] },
    100,
    [
      [0, 0, 1e-20],
      [1, 117.94630766207, 1e-10],
      [3, 231.66492931296, 1e-10],
    ],
  ),
  problem("logarithm", { potential: log, domain: [0, 4] }, 25, [
    [0, 1.1248168097, 1e-10],
    [24, 385.92821596, 1e-8],
  ]),
  problem("Boyd", { potential: (x) => -1 / x, domain: [0, 1] }, 2, [[0, 7.37398502, 1e-7]]),
  problem("Latzko", { stiffness: (x) => 1 - x ** 7, weight: (x) => x ** 7, domain: [0, 1] }, 3, [
    [0, 8.72747035, 1e-8],
    [2, 435.06333218, 1e-7],
  ]),
  problem(
    "Marletta",
    {
      potential: (x) => (3 * (x - 31)) / (4 * (x + 1) * (x + 4) ** 2),
      left: { robin: -5 / 8 },
      domain: HALF,
    },
    1,
    [[0, -1.185214105, 1e-9]],
  ),
  problem(
    "Woods-Saxon",
    {
      potential: (x) => {
        const t = exp((x - 7) / 0.6);
        return (-50 * (1 - (5 * t) / (3 * (1 + t)))) / (1 + t);
      },
      domain: HALF,
    },
    14,
    [
      [0, -49.45778872808258, 1e-12],
      [13, -3.90823248120989, 1e-11],
    ],
  ),
  problem(
    "an undeclared jump",
    { stiffness: 0.01, potential: (x) => (abs(x) < 1 ? 0 : 10), domain: [-3, 3] },
    1,
    [[0, 0.0231839595921, 1e-13]],
  ),
  problem("a declared delta", { deltas: [{ at: 0.3, strength: 10 }], domain: [-1, 1] }, 1, [
    [0, 5.0470046419, 1e-10],
  ]),
  problem(
    "a weight that vanishes on a stretch",
    { weight: (x) => (abs(x) < 0.25 ? 2 : 0), domain: [-1, 1] },
    1,
    [[0, 2.3950791542865, 1e-12]],
  ),
  // These have no known levels, so a tight tolerance is the yardstick of a loose one.
  problem(
    "Lennard-Jones",
    { stiffness: 0.002, potential: (r) => 4 * (r ** -12 - r ** -6), domain: HALF },
    6,
    [],
  ),
  problem("a root of x as the weight", { weight: sqrt, domain: [0, 1], left: "neumann" }, 3, []),
  problem("an Efimov tail", { potential: (x) => -3 / (1 + x) ** 2, domain: HALF }, 6, []),
  problem("a cusp", { potential: (x) => sqrt(abs(x)), domain: LINE }, 4, []),
  problem("an integrable pole", { potential: (x) => -1 / sqrt(abs(x)), domain: [-2, 3] }, 4, []),
  problem("a logarithm inside", { potential: (x) => log(abs(x - 0.5)), domain: [0, 2] }, 4, []),
  problem("a logarithm that confines", { potential: log, domain: HALF }, 5, []),
  problem("a slow tail", { potential: (x) => -(x ** -0.5), domain: HALF }, 8, []),
  problem("a strong pole", { potential: (x) => -(x ** -1.5), domain: HALF }, 4, []),
  problem("a spiked oscillator", { potential: (x) => x * x + 0.01 * x ** -2.5, domain: HALF }, 3, []),
  problem("Yukawa", { potential: (r) => (-10 * exp(-r)) / r, domain: HALF }, 2, []),
  problem(
    "a narrow spike",
    {
      potential: (x) => (10 / (1e-4 * sqrt(PI))) * exp(-(((x - 0.3) / 1e-4) ** 2)),
      breakpoints: [0.3],
      domain: [-1, 1],
    },
    1,
    [[0, 5.047, 1e-3]],
  ),
  problem("a deep double well", { potential: (x) => (x * x - 16) ** 2, domain: LINE }, 7, []),
  problem("many steps", { potential: (x) => Math.floor(7 * x) ** 2, domain: [-1, 2] }, 6, []),
  problem("a fine lattice", { potential: (x) => 40 * cos(x), domain: [0, 200] }, 40, []),
  problem("a steep wall", { potential: (x) => exp(x * x), domain: LINE }, 10, []),
];
