// The whole public interface of `ionwave/files`.
export { readPoints } from "./points.js";
export { readResult } from "./read-result.js";
export { readScenario } from "./read-scenario.js";
export { openRunStore } from "./run-store.js";
export { writeResult } from "./write-result.js";

export type { TableFormat } from "../scenario/table/table.js";
export type { OpenRunStore } from "./run-store.js";
export type { ExportFormat } from "./export-limits.js";
export type { WriteOptions } from "./write-result.js";
