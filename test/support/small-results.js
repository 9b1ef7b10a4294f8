// Real runs and studies that take milliseconds, for tests of what is shown of them.
import { quantify, simulate } from "./inline.js";
import { smallStudy } from "./studies.js";

export const ARGON = { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.01 };

export const WAVE = {
  epsilon: 0.05,
  endTime: 0.5,
  domain: { length: 1, cells: 32 },
  ions: [{ density: "1 + 0.1*sin(2*pi*x)" }],
};

export const runOf = (changes) => simulate({ ...WAVE, ...changes });

export const studyOf = (changes, uq) =>
  quantify(smallStudy({ domain: { length: 1, cells: 16 }, ...changes }, uq));

/** A study whose density differs from 1 only in its seventh digit. */
export const faintStudy = (parameter = "a", quantity = "peak") =>
  studyOf(
    {
      ions: [{ density: `${parameter}*(1 + 1e-6*cos(2*pi*x))` }],
      uncertain: { [parameter]: { distribution: "uniform", min: 1.000001, max: 1.000002 } },
      output: { times: [0.04, 0.2] },
      solver: { timeStep: 0.025 },
      quantities: { [quantity]: { field: "density", at: 0.1, time: 0.04, threshold: 1.0000022 } },
    },
    { method: "sampling", highFidelityRuns: 16, quantiles: [0.0005, 0.9995], sensitivity: true },
  );
