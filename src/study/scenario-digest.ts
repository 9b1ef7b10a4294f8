import { isTable } from "../checks.js";
import { hash } from "../math/hash.js";
import type { Scenario } from "../scenario/types.js";

function inOrder(_: string, value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * 16 hexadecimal digits that change with anything in a scenario but its title and the order of its
 * keys. Studies store them, so this function never changes.
 */
export function scenarioDigest(scenario: Scenario): string {
  const text = JSON.stringify({ ...scenario, title: "" }, inOrder);
  const half = (start: number): string => {
    let state = start;
    for (let i = 0; i < text.length; i++) state = hash(state, text.charCodeAt(i));
    return state.toString(16).padStart(8, "0");
  };
  return half(1) + half(2);
}
