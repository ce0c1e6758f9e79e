/** Central nucleon-nucleon forces that serve as benchmarks, in MeV and fm. */
import { checkChoice } from "../core/options.js";

/** One term, strength · exp(-decay · r)/r. */
export interface YukawaTerm {
  /** In MeV fm. */
  readonly strength: number;
  /** In 1/fm. */
  readonly decay: number;
}

/** V(r) in MeV, for r in fm. */
export interface NuclearForce {
  (r: number): number;
  /** The Yukawa potentials whose sum it is. */
  readonly terms: readonly YukawaTerm[];
}

const malflietTjon = (repulsion: number, attraction: number): YukawaTerm[] => [
  { strength: repulsion, decay: 3.11 },
  { strength: -attraction, decay: 1.55 },
];

// Delves, Adv. Nucl. Phys. 5, 1; Malfliet and Tjon, Nucl. Phys. A 127, 161. The strengths are those of Friar, Gibson
// and Payne, Phys. Rev. C 24, 2279, and of Payne, Friar and Gibson, Phys. Rev. C 26, 1385.
const FORCES = {
  Delves: [{ strength: -49.7616 * 1.58, decay: 1 / 1.58 }],
  "MT-I": malflietTjon(1438.72, 513.968),
  "MT-III": malflietTjon(1438.72, 626.885),
  "MT-V": malflietTjon(1438.4812, 570.3316),
};

/** MT-I is the spin-singlet force, MT-III the triplet one, and MT-V an average of the two. */
export type NuclearForceName = keyof typeof FORCES;

/**
 * A named sum of Yukawa potentials. Use it with ħ²/m of about 41.47 MeV fm².
 *
 * @example
 * threeBody({ potential: nuclearForce("MT-V"), hbar2: 41.47, maxL: 0 }).boundStates().energies; // [-7.540]
 */
export function nuclearForce(name: NuclearForceName): NuclearForce {
  const known = checkChoice("name", name, Object.keys(FORCES) as NuclearForceName[]);
  const terms = FORCES[known].map((term) => ({ ...term }));
  const potential = (r: number): number =>
    terms.reduce((sum, { strength, decay }) => sum + strength * Math.exp(-decay * r), 0) / r;
  return Object.assign(potential, { terms });
}
