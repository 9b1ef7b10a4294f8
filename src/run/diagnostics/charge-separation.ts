import type { Diagnostic } from "./diagnostic.js";

/** The root mean square of the ions' charge less the electrons'. */
export const chargeSeparation: Diagnostic = {
  name: "chargeSeparation",
  label: "Departure from quasineutrality",
  symbol: "‖n − exp φ‖",
  unit: "density",
  shape: "scalar",
  measure({ density, species, electrons }) {
    let sum = 0;
    for (let j = 0; j < density.length; j++) {
      let charge = -electrons[j];
      for (const each of species) charge += each.ion.charge * each.density[j];
      sum += charge * charge;
    }
    return Math.sqrt(sum / density.length);
  },
};
