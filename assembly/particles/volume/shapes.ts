// The quadratic B-spline along one axis, for a particle at `fraction` of the way through its cell.
import { all, minus, times } from "../../math/lanes";

/** Its share in the cell above its own. */
@inline export function shareAbove<T>(fraction: v128): v128 {
  return times<T>(times<T>(fraction, fraction), all<T>(0.5));
}


@inline export function shareBelow<T>(fraction: v128): v128 {
  return shareAbove<T>(minus<T>(all<T>(1.0), fraction));
}
