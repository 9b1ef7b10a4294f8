import type { Transport } from "../uq/surrogate/transport.js";
import { particleTransport } from "./particle-transport.js";
import { quantileTransport } from "./quantile-transport.js";
import type { StudyPlan } from "./study-plan.js";

/** Particles keep their identity in a periodic box alone, and only a box with ends has distributions. */
export function transportOf(plan: StudyPlan): Transport | undefined {
  return particleTransport(plan) ?? quantileTransport(plan.scenario);
}
