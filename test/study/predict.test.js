import { test } from "uvu";
import * as assert from "uvu/assert";
import { predict, quantify, simulate } from "../support/inline.js";
import { readResult, writeResult } from "../../src/io/index.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";
import { codesOf, smallStudy } from "../support/studies.js";
import { distance } from "../support/waves.js";

const study = await quantify(smallStudy({ output: { times: [0.1, 0.2] } }));

async function errorAt(parameters) {
  const direct = await simulate(study.scenario, { parameters });
  const { fields } = await predict(study, parameters);
  return distance(fields.density[1], direct.fields.density[1]);
}

test("it is exact at the selected points, and near a direct run elsewhere", async () => {
  for (const point of study.selectedPoints) assert.ok((await errorAt(point)) < 1e-10);
  assert.ok((await errorAt({ a: 0.27, b: 0.23 })) < 3 * study.validation.error.density);
});

test("unnamed parameters take their medians, and far ones are warned of", async () => {
  const inside = await predict(study, { a: 0.4 });
  assert.equal([inside.parameters, inside.warnings], [{ a: 0.4, b: 0.2 }, []]);
  assert.equal(codesOf(await predict(study, { a: 0.5 })), ["extrapolation"]);
});

test("a study read back from its folder predicts the same bits", async () => {
  const folder = scratchFolder();
  await writeResult(study, folder);
  const saved = await readResult(folder);
  assert.equal(await predict(saved, { b: 0.15 }), await predict(study, { b: 0.15 }));
});

test("bad points are refused", async () => {
  await refuses(() => predict(study, { c: 1 }), /parameters\.c is not known/);
  await refuses(() => predict(study, { a: NaN }), /a is NaN/);
  await refuses(() => predict(study, { a: 3 }), /a = 3.*density.*nearer/);
});

test("a damaged, edited or missing surrogate is refused", async () => {
  const damages = [
    [(copy) => copy.surrogate.modes.pop(), /surrogate\.modes is damaged/],
    [(copy) => (copy.surrogate.base[3] = NaN), /surrogate\.base is damaged/],
    [(copy) => delete copy.surrogate.ranges.a, /surrogate\.ranges is damaged/],
    [(copy) => (copy.surrogate = {}), /surrogate\.origin is damaged/],
    [(copy) => (copy.scenario.domain.cells = 50), /another scenario/],
    [(copy) => (copy.scenario.epsilon = 0.06), /scenario was edited/],
    [(copy) => delete copy.surrogate, /has no surrogate/],
    [(copy) => (copy.kind = "run"), /Only the result of a study/],
  ];
  await Promise.all(
    damages.map(([damage, message]) => {
      const copy = structuredClone(study);
      damage(copy);
      return refuses(() => predict(copy), message);
    }),
  );
});

test.run();
