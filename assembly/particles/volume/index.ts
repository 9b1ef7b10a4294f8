export * from "./deposit";
export { volumeAppend, volumeObserve, volumeStart } from "./particles";
export * from "./push";
export { volumeFitPatches } from "./patches";
export { volumeScatter, volumeSort } from "./sort";
