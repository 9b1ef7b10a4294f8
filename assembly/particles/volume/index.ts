export { volumeBoxBytes, volumeSetAxis, volumeSetBox, volumeSetKick, volumeSetShift } from "./box";
export { volumeFold } from "./fold";
export { volumeFitPatches } from "./patches";
export { volumePlace } from "./place";
export * from "./passes";
export { volumeScatter, volumeSort } from "./sort";
export { volumePadPotential } from "./stencil";
