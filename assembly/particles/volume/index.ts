export { volumeBoxBytes, volumeSetAxis, volumeSetBox, volumeSetKick, volumeSetShift } from "./box";
export { volumeFold } from "./fold";
export { volumeFitPatches } from "./patches";
export { volumeAppend } from "./append";
export * from "./passes";
export { volumeScatter, volumeSort } from "./sort";
