// Computes COLD_WAVE of test/support/reference.js, and its distance from the stored numbers.
// Usage: node scripts/cold-wave.js
import { solveColdFluid } from "../test/support/pseudo-spectral.js";
import { COLD_WAVE, REFERENCE_X } from "../test/support/reference.js";

for (const [epsilon, stored] of Object.entries(COLD_WAVE)) {
  const fields = solveColdFluid({
    epsilon: Number(epsilon),
    endTime: 0.2,
    density: (x) => 1 + 0.5 * Math.sin(2 * Math.PI * x),
    velocity: (x) => 0.4 * Math.cos(2 * Math.PI * x),
    modes: 512,
    steps: 2000,
  });
  for (const [name, field] of Object.entries(fields)) {
    const values = REFERENCE_X.map(field);
    const gap = Math.max(...values.map((value, i) => Math.abs(value - stored[name][i])));
    const list = values.map((value) => value.toFixed(9)).join(", ");
    console.log(`ε = ${epsilon}, ${name}: [${list}]; stored within ${gap.toExponential(0)}`);
    if (gap > 1e-8) process.exitCode = 1;
  }
}
