import * as assert from "uvu/assert";

/** With SHOW_FIGURES set, the bounds print what they measure: the docs quote those figures. */
function show(label, text) {
  if (process.env.SHOW_FIGURES) console.log(`${label}: ${text}`);
}

export function below(value, bound, label) {
  show(label, value.toPrecision(3));
  assert.ok(value < bound, `${label}: ${value} is not below ${bound}`);
}

export function above(value, bound, label) {
  show(label, value.toPrecision(3));
  assert.ok(value > bound, `${label}: ${value} is not above ${bound}`);
}

/** `value` is within the share `tolerance` of `expected`. */
export function within(value, expected, tolerance, label) {
  below(Math.abs(value / expected - 1), tolerance, `${label}, relative error`);
}

/** The error with which a promise rejects, or a function throws. */
export async function rejection(work) {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    return error;
  }
  return assert.unreachable("expected an error");
}
