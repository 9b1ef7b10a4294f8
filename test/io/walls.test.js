import { unzipSync } from "fflate";
import { File, ready } from "h5wasm";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runSummary } from "../../src/cli/run-summary.js";
import { studySummary } from "../../src/cli/study-summary.js";
import { createSimulation, quantify, simulate } from "../../src/index.js";
import { npzOf } from "../../src/io/npz.js";
import { openPmdOf } from "../../src/io/openpmd/file.js";
import { resultTables, tableNames } from "../../src/io/result-tables.js";
import { parseStored, restoreResult } from "../../src/io/stored-result.js";
import { figuresOf, renderReport, reportOf } from "../../src/plot/report.js";
import { studyModels } from "../../src/server/model.js";
import { resultToJson } from "../../src/study/result-json.js";
import { beam, mixture } from "../support/walls.js";

const options = { threads: 1 };
const sum = (values) => values.reduce((all, value) => all + value, 0);
const close = (value, wanted, share = 1e-9) =>
  assert.ok(Math.abs(value - wanted) <= share * Math.abs(wanted), `${value} is not ${wanted}`);
const records = ({ header, rows }) =>
  Array.from(rows, (row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
const restored = (text) => restoreResult(parseStored(Buffer.from(text)), new Uint8Array());

const scenario = mixture({ endTime: 1.5 });
const run = await simulate(scenario, options);
const study = await quantify(
  beam("bias", {
    uncertain: { bias: { distribution: "uniform", min: -30, max: -10 } },
    quantities: { energy: { wall: "xMax", value: "meanEnergy" } },
    uq: { candidates: 32, highFidelityRuns: 3, validationRuns: 8 },
  }),
  options,
);

test("the tables of a wall add up to its flux, by species and in SI", () => {
  const tables = resultTables(run);
  const { carbon } = run.walls.xMax.species;
  const own = (name) =>
    records(tables[name]).filter(({ wall, species }) => wall === "xMax" && species === "carbon");
  const [values] = own("walls-si");
  close(values["meanEnergy (eV)"], 10 * carbon.meanEnergy);
  close(values["ionFlux (m^-2 s^-1)"], 1e18 * run.scales.velocity * carbon.ionFlux);
  assert.is(values["meanAngle (deg)"], carbon.meanAngle);
  close(sum(own("wall-energy").map((row) => row.fluxByEnergy)), carbon.ionFlux);
  close(sum(own("wall-angle").map((row) => row.fluxByAngle)), carbon.ionFlux);
  const bins = own("wall-distribution");
  close(sum(bins.map(({ flux, angle }) => flux * angle)) / carbon.ionFlux, carbon.meanAngle, 0.05);
  close(
    sum(bins.map(({ flux, energy }) => flux * energy)) / carbon.ionFlux,
    carbon.meanEnergy,
    0.05,
  );
  const [cell] = records(tables.averages);
  close(cell.carbon_density + cell.deuterium_density, cell.density);
  assert.is(records(tables.fields)[3].carbon_velocityZ, run.species.carbon.fields.velocityZ[0][3]);
});

test("every table is named before the result is computed", () => {
  for (const result of [run, study]) {
    const names = tableNames(result.kind, result.scenario);
    assert.equal(
      Object.keys(resultTables(result)).filter((name) => !names.includes(name)),
      [],
    );
  }
});

test("npz holds the distribution by energy and angle, and a study's statistics", () => {
  const file = unzipSync(npzOf(run))["xMax_carbon_distribution.npy"];
  assert.match(Buffer.from(file.subarray(0, 128)).toString("latin1"), /\(20, ?9/);
  const flux = new Float64Array(file.slice(-8 * 180).buffer);
  assert.equal(flux, run.walls.xMax.species.carbon.distribution.flux);
  const names = Object.keys(unzipSync(npzOf(study)));
  for (const name of ["xMax_meanEnergy_std", "xMax_fluxByEnergy_upper", "average_density_mean"])
    assert.ok(names.includes(`${name}.npy`), name);
});

test("openPMD has each species with its mass and three momenta, and states the ends", async () => {
  const live = await createSimulation(scenario);
  while (live.time < run.times[0]) live.step();
  const bytes = await openPmdOf(run, live.particles());
  live.dispose();
  (await ready).FS.writeFile("/walls.h5", bytes);
  const file = new File("/walls.h5", "r");
  const carbon = (path) => file.get(`data/0/particles/carbon/${path}`);
  assert.equal(
    [carbon("mass"), carbon("charge")].map(({ attrs }) => attrs.value.value),
    [6, 2],
  );
  const { density, velocityZ } = run.species.carbon.fields;
  const [weight, momentum] = [carbon("weighting").value, carbon("momentum/z").value];
  close(sum(weight), sum(density[0]) / 24, 0.02);
  close(
    sum(weight.map((each, i) => each * momentum[i])),
    (6 * sum(density[0].map((n, j) => n * velocityZ[0][j]))) / 24,
    0.02,
  );
  const meshes = file.get("data/0/meshes");
  assert.equal(meshes.attrs.particleBoundary.value, ["other", "absorbing"]);
  assert.equal(meshes.attrs.fieldBoundary.value, ["open", "reflecting"]);
  assert.equal(meshes.get("carbon_velocity/z").value, velocityZ[0]);
  assert.equal(meshes.get("average_electronDensity").value, run.average.fields.electronDensity);
  file.close();
});

test("a stored result with walls reads back whole, and a damaged one is refused", () => {
  for (const result of [run, study]) {
    const text = resultToJson(result);
    assert.is(resultToJson(restored(text)), text);
    const stored = JSON.parse(text);
    delete (stored.walls.xMax.mean ?? stored.walls.xMax).meanEnergy;
    assert.throws(() => restored(JSON.stringify(stored)), /\/walls\/xMax\/.*meanEnergy is missing/);
  }
});

test("summaries and reports show walls, averages and budgets in place of conservation", () => {
  const [ofRun, ofStudy] = [runSummary(run), studySummary(study)];
  for (const line of [...ofRun, ...ofStudy]) assert.ok(line.length <= 80, line);
  assert.match(ofRun.join("\n"), /At the wall xMax[^]*meanEnergy \(eV\)[^]*\n +carbon [^]*Budgets/);
  assert.not.match(ofRun.join("\n"), /Relative change|NaN/);
  assert.match(ofStudy.join("\n"), /meanEnergy +20\.7[^]*\nenergy: mean 20\.7/);
  const titles = (result) => figuresOf(reportOf(result)).map(({ title }) => title);
  for (const title of [
    "Energy and angle of carbon at xMax",
    "Density, averaged",
    "Ions in the box",
  ])
    assert.ok(titles(run).includes(title), title);
  assert.ok(titles(study).includes("Energy distribution at xMax"));
  for (const result of [run, study]) assert.not.match(renderReport(result), /[ >"]NaN|undefined</);
});

test("a served model gives each end's values and distribution", async () => {
  for (const model of await studyModels(study)) {
    const { output } = await model.evaluate([-15], options);
    assert.equal(
      output.map(({ length }) => length),
      model.outputSizes,
    );
    const [flux, , potential, energy] = output[model.outputNames.indexOf("xMax")];
    close(flux, 1.2, 0.01);
    close(potential, -15, 0.01);
    close(energy, 15.72, 0.01);
  }
});

test.run();
