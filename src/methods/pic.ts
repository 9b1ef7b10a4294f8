import type { MethodDescriptor } from "./method.js";
import { ApPic2, apPic2 } from "./ap-pic2.js";

/**
 * The classical scheme (section 3.1 of the paper): leapfrog with the plain nonlinear Poisson
 * equation. Second order, but stable only while Δt resolves the fastest wave on the grid.
 */
class Pic extends ApPic2 {
  protected override response = 0;
}

export const pic: MethodDescriptor = {
  ...apPic2,
  anyDimension: false,
  cfl: 0.6,
  create: (setup) => new Pic(setup),
};
