import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../src/cli/commands/serve.js";
import { predict, quantify, simulate } from "../../src/index.js";
import { writeResult } from "../../src/io/write-result.js";
import { launch } from "../support/launch.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";
import { clientOf, WAVE } from "../support/umbridge.js";

async function serving(args, use) {
  const server = launch(process.execPath, ["build/node/cli.js", "serve", ...args, "--port", "0"]);
  try {
    await server.prints(/Ctrl-C/);
    await use(clientOf(/http:\S+/.exec(server.output)[0]), server.output);
  } finally {
    assert.is(await server.kill("SIGINT"), 130, server.output);
  }
}

test("serve takes a scenario with --set, and lists its inputs in order", () => {
  const file = join(scratchFolder({ "wave.json": JSON.stringify(WAVE) }), "wave.json");
  return serving([file, "--set", "domain.cells=40"], async ({ url, evaluate }, output) => {
    assert.match(output, /^Input: z, a$/m);
    assert.equal((await (await fetch(`${url}/Info`)).json()).models, ["forward", "low-fidelity"]);
    assert.is((await evaluate("forward", [0.2, 0])).body.output[0].length, 40);
  });
});

test("serve takes a study's folder, but no change to it, and no single run", async () => {
  const [folder, study] = [scratchFolder(), await quantify(WAVE)];
  await writeResult(study, folder);
  const { fields } = await predict(study, { z: 0.2, a: 0.1 });
  await serving([folder], async ({ evaluate }) => {
    const [density] = (await evaluate("surrogate", [0.2, 0.1])).body.output;
    assert.equal(density, Array.from(fields.density.at(-1)));
  });
  await refuses(() => serve(join(folder, "result.json"), { set: ["endTime=1"] }), /saved study/);
  await writeResult(await simulate(WAVE), folder);
  await refuses(() => serve(folder, {}), /holds one run/);
});

test.run();
