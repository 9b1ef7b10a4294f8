export * from "./deposit";
export { volumeAppend, volumeObserve, volumeStart } from "./particles";
export * from "./push";
export {
  multigridApply,
  multigridFieldResidual,
  multigridInvertDiagonal,
  multigridRelax,
  multigridResidual,
  multigridSetConductance,
} from "./stencil";
export { multigridProlong, multigridRestrict, multigridWeighFaces } from "./transfer";
export { multigridAddScaled, multigridFirstSweep, multigridIsZero } from "./vectors";
export { volumeFitPatches } from "./patches";
export { volumeScatter, volumeSort } from "./sort";
