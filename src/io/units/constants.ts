const PLANCK = 6.62607015e-34;

/**
 * Physical constants in SI units: the values that CODATA recommends from its adjustment of 2022.
 *
 * @example
 * convert(constants.protonMass, "kg", "a.u."); // 1836.15…
 */
export const constants = Object.freeze({
  /** c in m/s, exact. */
  speedOfLight: 299792458,
  /** h in J s, exact. */
  planck: PLANCK,
  /** h/2π in J s, exact. */
  hbar: PLANCK / (2 * Math.PI),
  /** e in C, exact. */
  elementaryCharge: 1.602176634e-19,
  /** k in J/K, exact. */
  boltzmann: 1.380649e-23,
  /** N_A in 1/mol, exact. */
  avogadro: 6.02214076e23,
  /** α, about 1/137. */
  fineStructure: 7.2973525643e-3,
  /** R∞ in 1/m. */
  rydberg: 10973731.568157,
  /** The atomic unit of energy, in J. */
  hartree: 4.359744722206e-18,
  /** The atomic unit of length, in m. */
  bohr: 5.29177210544e-11,
  /** A twelfth of the mass of carbon 12, in kg. */
  dalton: 1.66053906892e-27,
  /** μ_B in J/T. */
  bohrMagneton: 9.2740100657e-24,
  /** μ_N in J/T. */
  nuclearMagneton: 5.0507837393e-27,
  /** In kg. */
  electronMass: 9.1093837139e-31,
  /** In kg. */
  muonMass: 1.883531627e-28,
  /** In kg. */
  protonMass: 1.67262192595e-27,
  /** In kg. */
  neutronMass: 1.67492750056e-27,
  /** In kg. */
  deuteronMass: 3.3435837768e-27,
  /** In kg. */
  tritonMass: 5.0073567512e-27,
  /** The nucleus of helium 3, in kg. */
  helionMass: 5.0064127862e-27,
  /** In kg. */
  alphaParticleMass: 6.644657345e-27,
});
