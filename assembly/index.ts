export * from "./math/arrays";
export * from "./methods/dvm";
export * from "./fields/boltzmann";
export * from "./methods/fluid";
export * from "./formulas/operations";
export * from "./formulas/random-field";
export {
  tabulateBoundedKicks,
  tabulateCentredKicks,
  tabulateFaceKicks,
} from "./particles/line/kick-table";
export {
  angleFromNormal,
  lineDriftWithin,
  lineExitCount,
  lineRemoveExits,
  setLineEnds,
  setLineExits,
} from "./particles/line/ends";
export * from "./particles/line/parts";
export * from "./particles/line/phase-space";
export * from "./particles/line/exports";
export * from "./particles/loading";
export * from "./grid/smooth-rows";
export * from "./processes/collisions";
export { addUniform, fillNormal, selectStep, selectStream } from "./math/random";
export { tabulateNormals } from "./math/ziggurat";
export * from "./grid/stencil";
export * from "./fields/tridiagonal";
export * from "./particles/volume";
export {
  multigridApply,
  multigridFieldResidual,
  multigridInvertDiagonal,
  multigridRelax,
  multigridResidual,
  multigridSetConductance,
} from "./fields/multigrid/stencil";
export { multigridProlong, multigridRestrict } from "./fields/multigrid/transfer";
export {
  multigridAddScaled,
  multigridFirstSweep,
  multigridIsZero,
} from "./fields/multigrid/vectors";
