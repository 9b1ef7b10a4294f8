// Runs the scenario in its second argument with the run store in its first, saving all the time.
import { openRunStore } from "../../build/node/files.js";
import { simulate } from "../../build/node/index.js";

const [folder, scenario] = process.argv.slice(2);
const store = await openRunStore(folder, { checkpointSeconds: 0.01 });
await simulate(JSON.parse(scenario), { store, threads: 1 });
