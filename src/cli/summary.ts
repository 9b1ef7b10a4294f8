export { runSummary } from "./run-summary.js";
export { studySummary } from "./study-summary.js";
export { rangeOf } from "./summary-parts.js";
