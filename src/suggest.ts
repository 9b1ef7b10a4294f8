import { distance } from "fastest-levenshtein";

/** Advice for an unknown name: the nearest known one, or else the whole list. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, 64).toLowerCase();
  const scored = known.map((option) => ({ option, edits: distance(typed, option.toLowerCase()) }));
  const [best] = scored.sort((a, b) => a.edits - b.edits);
  if (best && best.edits < typed.length && best.edits <= Math.max(2, typed.length / 2)) {
    return `Did you mean "${best.option}"?`;
  }
  if (known.length === 0) return "There are none to choose from.";
  return `Choose from ${known.slice(0, 30).join(", ")}${known.length > 30 ? ", ..." : "."}`;
}
