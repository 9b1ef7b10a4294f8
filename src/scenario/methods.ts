import type { Method } from "./types.js";

export interface MethodTraits {
  /** What stands for the ions. */
  ions: "particles" | "velocity grid" | "fluid";
  /** The order of accuracy in space and time together, on smooth solutions. */
  order: number;
  /** Whether it runs in 2D and 3D too. */
  anyDimension: boolean;
  /** Whether its energy drifts only by error, rather than through the scheme's own damping. */
  keepsEnergy: boolean;
}

export const METHODS: Record<Method, MethodTraits> = {
  "ap-pic2": { ions: "particles", order: 2, anyDimension: true, keepsEnergy: true },
  "ap-pic": { ions: "particles", order: 1, anyDimension: false, keepsEnergy: false },
  pic: { ions: "particles", order: 2, anyDimension: false, keepsEnergy: true },
  dvm: { ions: "velocity grid", order: 1, anyDimension: false, keepsEnergy: false },
  euler: { ions: "fluid", order: 1, anyDimension: true, keepsEnergy: false },
  "euler-poisson": { ions: "fluid", order: 1, anyDimension: false, keepsEnergy: false },
};
