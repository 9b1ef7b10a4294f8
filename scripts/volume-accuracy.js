// Prints the figures of 2D and 3D in docs/accuracy.md. Usage: node --import tsx scripts/volume-accuracy.js
import { simulate } from "../src/index.js";
import { Multigrid } from "../src/fields/multigrid.js";
import { Workspace } from "../src/kernels/workspace.js";
import { diagonalError, diagonalWave, lineDensity } from "../test/support/diagonal-wave.js";
import { box, fieldOf, uniformStream } from "../test/support/volume.js";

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

/** For a step in which sound crosses one cell, and a source with long and short waves. */
function iterations(cells, epsilon) {
  const grid = box([cells, cells]);
  const random = uniformStream(1);
  const wave = fieldOf(grid, ([x, y]) => 0.3 * Math.sin(2 * Math.PI * (x + y)));
  return Workspace.borrow((workspace) => {
    const solver = new Multigrid(workspace, grid);
    const density = workspace.store(wave.map((value) => 1 + value));
    const source = workspace.store(wave.map((value) => value + 0.1 * (random() - 0.5)));
    solver.setConductance(epsilon ** 2, grid.spacing[0] ** 2 / 4, density);
    return solver.solve(workspace.doubles(grid.size), density, source, 1e-8);
  });
}

console.log("Iterations that cut the linear error by 1e-8, on 64², 128², 256² and 512² cells");
for (const epsilon of [1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-4, 0]) {
  const counts = [64, 128, 256, 512].map((cells) => iterations(cells, epsilon));
  console.log(`ε = ${epsilon}: ${counts.join(", ")}`);
}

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
