import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSimulation, parseScenario, simulate } from "../../src/index.js";
import { runBytes } from "../../src/plan/memory.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { rejection } from "../support/bounds.js";

function scenario(cells, solver = {}, ions = [{ density: 1 }]) {
  const length = Array.isArray(cells) ? cells.map(() => 1) : 1;
  return { epsilon: 1, endTime: 1e-4, domain: { length, cells }, ions, solver };
}

/** What a run allocates, from the first address that its workspace hands out afterwards. */
async function allocation(input) {
  const workspace = Workspace.acquire();
  const start = workspace.bytes(0);
  workspace.release();
  const live = await createSimulation(input);
  const end = workspace.bytes(0);
  live.step();
  live.fields();
  assert.is(workspace.bytes(0), end + 64, "steps allocate nothing");
  live.dispose();
  return { actual: end - start, estimate: runBytes(live.scenario) };
}

async function refusal(input) {
  const error = await rejection(simulate(input));
  assert.is(error.name, "InputError");
  assert.match(error.message, /limit of 4 GB/);
  return error;
}

test("the estimate is what a 2D or 3D run allocates", async () => {
  const twoPopulations = [{ density: 1 }, { density: 1, temperature: 1 }];
  for (const input of [
    scenario([200, 151]),
    scenario([4, 9000], { particles: 13 * 36000 }),
    scenario([150, 150], { particles: 12 * 22500, loading: "random" }, twoPopulations),
    scenario([31, 32, 33]),
    scenario([31, 32, 33], { precision: "single" }),
    scenario([300, 4, 20], { particles: 12 * 24000 }, twoPopulations),
    scenario([400, 400], { method: "euler" }),
    scenario([50, 50, 50], { method: "euler" }),
  ]) {
    const { actual, estimate } = await allocation(input);
    assert.ok(Math.abs(estimate / actual - 1) < 0.02, `${estimate} against ${actual}`);
  }
});

test("the estimate covers every 1D method, with little to spare", async () => {
  const particles = 400_000;
  for (const solver of [
    { particles },
    { particles, precision: "single" },
    { particles, method: "ap-pic" },
    { particles, method: "pic" },
    { method: "dvm", velocityCells: 32 },
    { method: "euler" },
    { method: "euler-poisson" },
  ]) {
    const { actual, estimate } = await allocation(
      scenario(50_000, solver, [{ density: 1, temperature: 0.1 }]),
    );
    const ratio = estimate / actual;
    assert.ok(ratio > 0.97 && ratio < 1.15, `${solver.method}: ${estimate} against ${actual}`);
  }
});

test("a grid that is too large is refused with the finest that fits", async () => {
  for (const cells of [
    [300, 300, 300],
    [1e6, 1e6, 1e6],
    [8000, 4000],
  ]) {
    const { message, key } = await refusal(scenario(cells));
    const [, list, count] = /domain\.cells = (\[.*\]) with solver\.particles = (\d+)/.exec(message);
    const advised = JSON.parse(list);
    const bytes = runBytes(parseScenario(scenario(advised, { particles: Number(count) })));
    assert.is(key, "domain.cells");
    assert.ok(bytes > 3.7e9 && bytes < 4e9, message);
  }
});

test("too many particles are refused with the most that fit", async () => {
  const { message, key } = await refusal(scenario([64, 64, 64], { particles: 2e8 }));
  const particles = Number(/solver\.particles = (\d+) \(/.exec(message)[1]);
  assert.is(key, "solver.particles");
  parseScenario(scenario([64, 64, 64], { particles }));
  await refusal(scenario([64, 64, 64], { particles: particles + 64 ** 3 }));
});

test.run();
