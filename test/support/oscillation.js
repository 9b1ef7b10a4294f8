import { slopeOf } from "./waves.js";

/** The frequency and growth rate of a standing wave, from the peaks of |amplitude| after `from`. */
export function ringing(times, amplitudes, from = 0) {
  const size = amplitudes.map(Math.abs);
  const peaks = [];
  for (let i = 1; i < size.length - 1; i++) {
    const [before, own, after] = size.slice(i - 1, i + 2);
    if (times[i] < from || own <= before || own < after) continue;
    const shift = (before - after) / (2 * (before - 2 * own + after));
    peaks.push({
      time: times[i] + shift * (times[i + 1] - times[i]),
      height: own - 0.25 * (before - after) * shift,
    });
  }
  const peakTimes = peaks.map(({ time }) => time);
  return {
    frequency: Math.PI / slopeOf([...peaks.keys()], peakTimes),
    growthRate: slopeOf(
      peakTimes,
      peaks.map(({ height }) => Math.log(height)),
    ),
  };
}
