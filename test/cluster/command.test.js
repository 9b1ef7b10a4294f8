import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify } from "../../src/index.js";
import { readResult } from "../../src/io/read-result.js";
import { bitsOf, leftovers, slowStudy } from "../support/cluster-work.js";
import { launch, until } from "../support/launch.js";
import { withRedis } from "../support/redis.js";
import { packedBytes, scratchFolder } from "../support/scratch-folder.js";

const redisTest = withRedis(test);
const PASSWORD = "s3cret-word";
const ionwave = (args, env) => launch(process.execPath, ["build/node/cli.js", ...args], env);

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((one) => one.isFile()).map((one) => join(one.parentPath, one.name));
}

redisTest(
  "a killed driver resumes to the same bits, and writes its password nowhere",
  async ({ url, client }) => {
    const scenario = slowStudy();
    const folder = scratchFolder({ "wave.json": JSON.stringify(scenario) });
    const out = join(folder, "out");
    const drive = (password) => {
      const redis = url.replace("//", `//:${password}@`);
      return ionwave(["uq", join(folder, "wave.json"), "--out", out, "--redis", redis]);
    };
    const env = { IONWAVE_REDIS_PASSWORD: PASSWORD };
    const worker = ionwave(["worker", "--redis", url, "--threads", "1"], env);
    const refused = drive("s3cret-typo");
    assert.is(await refused.ended, 2);
    assert.match(refused.output, /refused the password/);
    await worker.prints(/Working for/);

    const killed = drive(PASSWORD);
    await until(() => packedBytes(out) > 0, "a stored run");
    await killed.kill();
    // The dead driver's mailbox would expire by itself, later than a test should wait.
    const [mailbox] = await client.keys("ionwave:driver:*");
    assert.ok((await client.pttl(mailbox)) > 0);
    await client.pexpire(mailbox, 1);

    const resumed = drive(PASSWORD);
    assert.is(await resumed.ended, 0, resumed.output);
    const study = await readResult(out);
    assert.ok(study.cost.reusedRuns > 0 && study.cost.reusedRuns < study.cost.runs);
    assert.ok(bitsOf(study) === bitsOf(await quantify(scenario, { threads: 2 })));
    await until(async () => (await leftovers(client)).length === 0, "an empty Redis", 5);

    assert.is(await worker.kill("SIGINT"), 130);
    const logs = [worker, refused, killed, resumed].map(({ output }) => output);
    const files = filesIn(out).map((path) => readFileSync(path, "latin1"));
    assert.not.ok([...logs, ...files].some((text) => text.includes("s3cret")));
  },
  { password: PASSWORD },
);

test.run();
