export { volumeDeposit, volumeFold } from "./deposit";
export { volumeAppend, volumeObserve, volumeStart } from "./particles";
export { volumePad, volumePush } from "./push";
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
