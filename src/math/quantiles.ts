/** Moves the value of rank `rank` to that index, with none larger before it (Hoare's selection). */
function placeRank(values: Float64Array, rank: number): void {
  let left = 0;
  let right = values.length - 1;
  while (left < right) {
    const pivot = values[rank];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
}

/** The quantile of some values, each taken to lie in the middle of its share. Reorders them. */
export function quantile(values: Float64Array, probability: number): number {
  const position = Math.min(Math.max(probability * values.length - 0.5, 0), values.length - 1);
  const rank = Math.floor(position);
  placeRank(values, rank);
  if (rank === position) return values[rank];
  let next = Infinity;
  for (let i = rank + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return values[rank] + (position - rank) * (next - values[rank]);
}
