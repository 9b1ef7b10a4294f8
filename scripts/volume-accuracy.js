// Prints the accuracy figures of docs/dimensions.md. Usage: node --import tsx scripts/volume-accuracy.js
import { simulate } from "../src/index.js";
import { diagonalError, diagonalWave, lineDensity } from "../test/support/diagonal-wave.js";

const SERIES = [
  [
    [32, 48],
    [64, 96],
    [128, 192],
    [256, 384],
  ],
  [
    [16, 16, 24],
    [32, 32, 48],
    [64, 64, 96],
  ],
];

console.log("Density error of the diagonal wave, and the order from one grid to the next");
for (const epsilon of [0.1, 1e-4, 0]) {
  const line = await lineDensity(epsilon);
  for (const grids of SERIES) {
    let previous;
    for (const cells of grids) {
      const run = await simulate(diagonalWave(epsilon, cells, { timeStep: 0.8 / cells[0] }));
      const error = diagonalError(run, line);
      const order = previous ? `, order ${Math.log2(previous / error).toFixed(2)}` : "";
      console.log(`ε = ${epsilon}, ${cells.join(" × ")}: ${error.toExponential(2)}${order}`);
      previous = error;
    }
  }
}
