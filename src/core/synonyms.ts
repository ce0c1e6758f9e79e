/** What people write for our names, out of textbooks and other programs. No count of edits would find these. */

const SYNONYMS: Record<string, readonly string[]> = {
  potential: ["v", "u"],
  hamiltonian: ["h"],
  energy: ["e"],
  domain: ["range", "interval", "bounds", "limits", "box", "region", "xmin", "xmax", "rmin", "rmax"],
  count: ["n", "k", "number", "levels", "states", "nstates", "nlevels"],
  tolerance: ["accuracy", "precision", "eps", "rtol", "atol"],
  initial: ["psi", "psi0", "y0", "state"],
  times: ["t", "tlist", "t_eval", "tspan", "tmax"],
  masses: ["m", "mass"],
  x: ["xlabel"],
  y: ["ylabel"],
  functions: ["psi", "states", "wavefunctions", "eigenfunctions", "eigenvectors", "eigenstates", "vectors"],
  energies: ["e", "levels", "eigenvalues", "values"],
  boundStates: ["solve", "levels", "energies", "spectrum", "eigenstates", "states", "groundstate"],
  evolve: ["solve", "propagate", "run"],
};

/** The known name for which `name` is another word, if there is one. */
export function synonymOf(name: string, known: readonly string[]): string | undefined {
  const word = name.toLowerCase();
  return known.find((candidate) => Object.hasOwn(SYNONYMS, candidate) && SYNONYMS[candidate].includes(word));
}

/** Slips that no renaming mends. Each applies to a call that has all the options in `among`. */
const MISPLACED = [
  {
    names: ["m", "mass", "mu", "hbar", "hbar2"],
    among: ["stiffness"],
    advice: "give ħ²/2m as stiffness, which hbar2Over2m works out in your units.",
  },
  {
    names: ["count", "near"],
    among: ["potential"],
    advice: "give that to the method, as in .boundStates({ count: 3 }).",
  },
  {
    names: ["energy", "energies"],
    among: ["potential", "left"],
    advice: "give that to the method, as in .scattering({ energy: 1 }).",
  },
  {
    names: ["boundary", "bc", "ends", "periodic"],
    among: ["left", "right"],
    advice: 'name the condition at each end, as in left: "neumann".',
  },
  {
    names: ["l", "L", "J"],
    among: ["potential", "left"],
    advice: "add the centrifugal term, stiffness · l(l + 1)/r², to the potential.",
  },
];

/** Where an option belongs that a call with the `known` options does not take. */
export function adviceOnOption(name: string, known: readonly string[]): string | undefined {
  const applies = ({ names, among }: (typeof MISPLACED)[number]): boolean =>
    names.includes(name) && among.every((option) => known.includes(option));
  return MISPLACED.find(applies)?.advice;
}
