import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, predict, quantify, simulate } from "../../src/index.js";
import { beam, mixture } from "../support/walls.js";

const options = { threads: 1 };
const sum = (values) => values.reduce((all, value) => all + value, 0);
const near = (value, wanted, within) =>
  assert.ok(Math.abs(value - wanted) <= within, `${value} is not within ${within} of ${wanted}`);
const uq = { candidates: 64, highFidelityRuns: 4, validationRuns: 8 };
const energy = { wall: "xMax", value: "meanEnergy" };

test("a run's quantities are its walls' values and its averages, with their errors", async () => {
  const x = 0.5 / 24;
  const run = await simulate(
    mixture({
      quantities: {
        energy,
        angle: { wall: "xMax", value: "meanAngle", species: "carbon" },
        electrons: { field: "electronDensity", at: x, average: true },
        impurity: { field: "density", at: x, average: true, species: "carbon" },
        across: { field: "velocityZ", at: x, species: "carbon" },
        edge: { field: "potential", at: 1, average: true },
      },
    }),
    options,
  );
  const { quantities, quantityErrors, average, walls } = run;
  assert.is(quantities.energy, walls.xMax.meanEnergy);
  assert.is(quantityErrors.energy, walls.xMax.standardError.meanEnergy);
  assert.is(quantities.angle, walls.xMax.species.carbon.meanAngle);
  near(quantities.electrons, average.fields.electronDensity[0], 1e-12);
  near(quantityErrors.electrons, average.standardError.electronDensity[0], 1e-12);
  near(quantities.impurity, average.species.carbon.fields.density[0], 1e-12);
  near(quantities.across, run.species.carbon.fields.velocityZ[0][0], 1e-12);
  const [before, last] = average.fields.potential.slice(-2);
  near(quantities.edge, 1.5 * last - 0.5 * before, 1e-12);
});

test("a quantity that the scenario cannot have is refused with a remedy", () => {
  const refused = (quantity, message, more) =>
    assert.throws(() => parseScenario(beam(-5, { quantities: { q: quantity }, ...more })), message);
  refused({ wall: "xMax", value: "heat" }, /quantities\.q\.value.*meanEnergy/);
  refused({ wall: "xMax", value: "meanAngle" }, /along the normal/);
  refused({ ...energy, at: 1 }, /quantities\.q\.at.*Remove/);
  refused({ ...energy, species: "argon" }, /no ions are of that species/);
  refused(energy, /periodic/, { boundaries: undefined });
  refused({ field: "meanEnergy" }, /value of a wall/);
  refused({ field: "electronDensity", at: 0 }, /average = true/);
  refused({ field: "density", at: 0, average: true, time: 1.5 }, /an average has none/);
  refused({ field: "density", at: 0, average: true }, /output\.average/, { boundaries: undefined });
});

test("a bias that shows in no field gives the wall's energy its whole spread", async () => {
  const uncertain = { bias: { distribution: "uniform", min: -30, max: -10 } };
  const study = await quantify(beam("bias", { uncertain, quantities: { energy }, uq }), options);
  const { mean, std, meanInterval, energy: bins } = study.walls.xMax;
  assert.ok(meanInterval.lower.meanEnergy <= 20.73 && meanInterval.upper.meanEnergy >= 20.71);
  near(mean.meanEnergy, 20.72, 0.05);
  near(std.meanEnergy, 20 / Math.sqrt(12), 0.2);
  near(study.quantities.energy.mean, mean.meanEnergy, 1e-9);
  assert.is(study.quantities.energy.time, undefined);
  near(study.average.mean.electronDensity[8], 1, 0.01);
  near(sum(mean.fluxByEnergy), mean.ionFlux, 0.02 * mean.ionFlux);
  near(sum(mean.fluxByEnergy.map((flux, i) => flux * bins[i])) / 1.2, 20.72, 0.5);
  assert.not.ok(study.warnings.some(({ code }) => /unused|blind/.test(code)));

  const { walls, average } = await predict(study, { bias: -12 }, options);
  near(walls.xMax.meanEnergy, 12.72, 0.02);
  near(sum(walls.xMax.fluxByEnergy), 1.2, 0.02);
  near(average.fields.velocity[8], 1.2, 0.01);

  // The electrons' flux spans nine decades, and no estimate of it may fall below 0.
  assert.ok(meanInterval.lower.electronFlux >= 0);
  for (const bias of [-28, -24, -20, -16])
    assert.ok((await predict(study, { bias }, options)).walls.xMax.electronFlux >= 0);
});

test("with the grid's error, a study between ends keeps its edge cells", async () => {
  const uncertain = { flow: { distribution: "uniform", min: 2, max: 3 } };
  const source = beam(-5, {
    uncertain,
    quantities: { energy },
    sources: [{ rate: 2, velocity: "flow" }],
  });
  source.boundaries.xMin.inflow[0].velocity = source.ions[0].velocity = "flow";
  const settings = { method: "sampling", highFidelityRuns: 8, includeDiscretisation: true };
  const study = await quantify({ ...source, uq: settings }, options);
  const { mean, meanInterval } = study.walls.xMax;
  assert.ok(meanInterval.lower.ionFlux < 4.5 && meanInterval.upper.ionFlux > 4.5);
  near(study.quantities.energy.mean, mean.meanEnergy, 1e-9);
  // Half a cell in, where the density rises as rate·u/(u² − 1).
  near(study.average.mean.density[0], 1.031, 0.02);
});

test.run();
