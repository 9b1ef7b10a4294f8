import type { Diagnostic } from "./diagnostic.js";

/** The root mean square of n − e^φ. */
export const chargeSeparation: Diagnostic = {
  name: "chargeSeparation",
  label: "Departure from quasineutrality",
  symbol: "‖n − exp φ‖",
  unit: "density",
  shape: "scalar",
  measure({ density, electrons }) {
    let sum = 0;
    for (let j = 0; j < density.length; j++) {
      const charge = density[j] - electrons[j];
      sum += charge * charge;
    }
    return Math.sqrt(sum / density.length);
  },
};
