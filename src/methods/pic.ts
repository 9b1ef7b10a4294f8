import { ApPic2 } from "./ap-pic2.js";

/**
 * The classical scheme (section 3.1 of the paper): leapfrog with the plain nonlinear Poisson
 * equation. Second order, but stable only while Δt resolves the fastest wave on the grid.
 */
export class Pic extends ApPic2 {
  protected override response = 0;
}
