import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { File, ready } from "h5wasm/node";
import { parse } from "npyjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeResult } from "../../src/io/write-result.js";
import { within } from "../support/bounds.js";
import { ARGON, patternedRun, patternedStudy } from "../support/patterned-results.js";
import { scratchFolder } from "../support/scratch-folder.js";

async function npzOf(result) {
  const folder = scratchFolder();
  await writeResult(result, folder, { formats: ["npz"] });
  const files = unzipSync(new Uint8Array(readFileSync(join(folder, "result.npz"))));
  return (name) => parse(files[`${name}.npy`].buffer);
}

async function openPmdOf(result, particles) {
  const folder = scratchFolder();
  await writeResult(result, folder, { formats: ["openpmd"], particles });
  await ready;
  const file = new File(join(folder, "result.h5"), "r");
  return { file, attribute: (path, name) => file.get(path).get_attribute(name, true) };
}

test("npz arrays are doubles indexed by time, x and y", async () => {
  const array = await npzOf(patternedRun([3, 4], ARGON));
  const { data, shape, dtype, fortranOrder } = array("velocityY");
  assert.equal([shape, dtype, fortranOrder], [[2, 3, 4], "f8", false]);
  assert.is(data[12 + 2 * 4 + 1], 2e4 + 1000 + 100 * array("x").data[2] + 10 * array("y").data[1]);
  assert.is(array("scale_density").data[0], 1e16);
});

test("a study exports its mean, spread, interval and quantiles", async () => {
  const array = await npzOf(patternedStudy(5));
  const { file } = await openPmdOf(patternedStudy(5));
  ["mean", "std", "lower", "upper", "q2_5", "std_lower", "std_upper"].forEach(
    (statistic, index) => {
      assert.is(array(`density_${statistic}`).data[5], 1e5 * index + 1050);
      assert.is(file.get(`data/1/meshes/density_${statistic}`).value[0], 1e5 * index + 1050);
    },
  );
  file.close();
});

test("openPMD meshes carry their axes and SI units", async () => {
  const run = patternedRun([3, 4], ARGON);
  const { file, attribute } = await openPmdOf(run);
  const component = file.get("data/1/meshes/velocity/y");
  assert.equal([component.shape, component.dtype], [[3, 4], "<d"]);
  assert.equal(component.value, run.fields.velocityY[1]);
  assert.equal(attribute("data/1/meshes/velocity", "axisLabels"), ["x", "y"]);
  assert.equal(attribute("data/1/meshes/E", "unitDimension"), [1, 1, -3, -1, 0, 0, 0]);
  assert.is(attribute("data/1/meshes/E/x", "unitSI"), 300);
  assert.is(attribute("data/1/meshes/density", "gridUnitSI"), 0.01);
  within(
    attribute("data/1/meshes/temperature", "unitSI"),
    4.806529902e-19,
    1e-8,
    "unit of temperature",
  );
  assert.is(attribute("data/1", "time"), 0.5);
  assert.is(file.attrs.openPMD.metadata.vlen, false);
  file.close();
});

test("openPMD particles are ions of the plasma's mass, at the last time", async () => {
  const [x, v, weight] = [
    [0.1, 0.2],
    [1, -2],
    [0.5, 0.25],
  ].map((a) => Float64Array.from(a));
  const particles = { position: [x], velocity: [v], weight };
  const { file, attribute } = await openPmdOf(patternedRun(5, ARGON), particles);
  const ions = "data/1/particles/ions";
  const stored = ["position/x", "momentum/x", "weighting"].map(
    (n) => file.get(`${ions}/${n}`).value,
  );
  assert.equal(stored, [x, v, weight]);
  within(attribute(`${ions}/mass`, "unitSI"), 39.948 * 1.66053907e-27, 1e-8, "unit of mass");
  within(attribute(`${ions}/weighting`, "unitSI"), 1e14, 1e-8, "unit of weighting");
  // openPMD-viewer learns the species and their records from the first iteration.
  const first = "data/0/particles/ions";
  for (const path of ["", "/position", "/momentum"]) {
    assert.equal(file.get(first + path).keys(), file.get(ions + path).keys());
  }
  for (const record of ["position/x", "positionOffset/x", "momentum/x", "weighting", "mass"]) {
    assert.equal(attribute(`${first}/${record}`, "shape").map(Number), [0]);
  }
  file.close();
});

test.run();
