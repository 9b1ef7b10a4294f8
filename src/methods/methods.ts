// The one list of methods.
import type { Method } from "../scenario/types.js";
import { apPic } from "./ap-pic.js";
import { apPic2 } from "./ap-pic2.js";
import { dvm } from "./dvm.js";
import { eulerPoisson } from "./euler-poisson.js";
import { euler } from "./euler.js";
import type { MethodDescriptor } from "./method.js";
import { pic } from "./pic.js";

export const METHODS: Record<Method, MethodDescriptor> = {
  "ap-pic2": apPic2,
  "ap-pic": apPic,
  pic,
  dvm,
  euler,
  "euler-poisson": eulerPoisson,
};

export const DEFAULT_METHOD: Method = "ap-pic2";

/** Names for a message: `a, b or c`. */
export function methodsThat(suit: (method: MethodDescriptor) => boolean): string {
  const names = Object.keys(METHODS).filter((name) => suit(METHODS[name as Method]));
  return [names.slice(0, -1).join(", "), ...names.slice(-1)].filter(Boolean).join(" or ");
}
