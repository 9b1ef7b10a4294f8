/**
 * The solitary wave of cold ions at Mach `mach`, for ε = 1, by integrating φ'' = e^φ − n(φ) outward
 * from the crest. Returns the density and velocity as functions of the distance from the crest.
 */
export function solitaryWave(mach) {
  const densityOf = (phi) => 1 / Math.sqrt(1 - (2 * phi) / mach ** 2);
  const pseudopotential = (phi) => Math.expm1(phi) + mach ** 2 * (1 / densityOf(phi) - 1);
  let [low, high] = [1e-3, mach ** 2 / 2];
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (pseudopotential(middle) > 0) low = middle;
    else high = middle;
  }
  const step = 1e-3;
  const force = (phi) => Math.exp(phi) - densityOf(phi);
  const table = [low, low + 0.5 * step ** 2 * force(low)];
  // The tail is unstable to integrate, so past this it is continued by its exponential.
  while (table.at(-1) > 2e-3)
    table.push(2 * table.at(-1) - table.at(-2) + step ** 2 * force(table.at(-1)));
  const decay = Math.sqrt(1 - 1 / mach ** 2);
  const potential = (distance) => {
    const index = Math.round(Math.abs(distance) / step);
    return table[index] ?? table.at(-1) * Math.exp(-decay * step * (index - table.length + 1));
  };
  const density = (distance) => densityOf(potential(distance));
  return { density, velocity: (distance) => mach * (1 - 1 / density(distance)) };
}
