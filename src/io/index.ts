export { readPoints } from "./points.js";
export { readResult } from "./read-result.js";
export { readScenario } from "./read-scenario.js";
export { type OpenRunStore, openRunStore } from "./run-store.js";
export { type ExportFormat, type WriteOptions, writeResult } from "./write-result.js";
