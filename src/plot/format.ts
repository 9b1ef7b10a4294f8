// How numbers are written for a reader: in summaries, reports and the page.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/** Digits beyond these are a double's round-off. */
const MOST_DIGITS = 14;

export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

function withMinusSign(text: string): string {
  return text.replace("-", "−");
}

/** A number with at most `digits` significant digits: 0.0123, 1230 or 1.23×10⁻⁵. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return withMinusSign(String(value));
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (exponent >= -3 && exponent < 5) {
    return withMinusSign(String(Number(`${mantissa}e${exponent}`)));
  }
  return `${withMinusSign(String(mantissa))}×${powerOfTen(exponent)}`;
}

/** A number with exactly `decimals` decimals, for those that stand in a row of their like. */
export function formatFixed(value: number, decimals: number): string {
  return withMinusSign(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ""));
}

/** The numbers of a text as programs write them, −1.2×10⁻⁵ as -1.2e-5, to copy from a terminal. */
export function withPlainNumbers(text: string): string {
  return text
    .replace(/(?<=\d)×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)/g, (_, power: string) => `e${power.normalize("NFKC")}`)
    .replace(/−(?=\d|Infinity)/g, "-");
}

/** Whether a change of `value` by `variation` is too small to show in its digits. */
export function isRoundOff(variation: number, value: number): boolean {
  return !(Math.abs(variation) > 1e-12 * Math.abs(value));
}

/**
 * The significant digits, `least` or more, with which `value` shows two digits of a change by
 * `variation`. A variation that is only round-off adds none.
 */
export function digitsToShow(value: number, variation: number, least = 4): number {
  const decade = (number: number): number => Math.floor(Math.log10(Math.abs(number)));
  if (isRoundOff(variation, value)) return least;
  return Math.max(least, decade(value) - decade(variation) + 2);
}

/** The fewest significant digits, `least` or more, with which different values read differently. */
export function digitsToTellApart(values: number[], least = 4): number {
  const readings = (digits: number): number =>
    new Set(values.map((value) => formatNumber(value, digits))).size;
  const wanted = readings(MOST_DIGITS);
  let digits = least;
  while (digits < MOST_DIGITS && readings(digits) < wanted) digits++;
  return digits;
}

/** A number of a set that varies by about `variation`. */
export function formatVarying(value: number, variation: number, least = 4): string {
  return formatNumber(value, digitsToShow(value, variation, least));
}

function span(low: string, high: string): string {
  return low === high ? low : `${low} to ${high}`;
}

/** "0.999999 to 1.000001", or one number where the ends differ only by round-off. */
export function formatRange(low: number, high: number, least = 4): string {
  return span(formatVarying(low, high - low, least), formatVarying(high, high - low, least));
}

/** A share in percent. One that is just short of the whole does not read as 100%. */
export function formatPercent(share: number, digits = 3): string {
  const percent = 100 * share;
  return `${share < 1 ? formatVarying(percent, 100 - percent, digits) : formatNumber(percent, digits)}%`;
}

export function formatPercentRange(low: number, high: number, least = 3): string {
  const [from, to] = [low, high].map((share) =>
    formatPercent(share, digitsToShow(100 * share, 100 * (high - low), least)),
  );
  return span(from, to);
}

/** The probability of a quantile, with all the digits that it was asked for with. */
export function formatLevel(probability: number): string {
  return formatPercent(probability, MOST_DIGITS);
}

export function formatCount(count: number): string {
  return count >= 1e9 ? formatNumber(count) : count.toLocaleString("en-US");
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.995) return `${formatNumber(1000 * seconds, 2)} ms`;
  if (seconds < 100) return `${formatNumber(seconds, 2)} s`;
  if (seconds < 6000) return `${formatNumber(seconds / 60, 2)} min`;
  return `${formatNumber(seconds / 3600, 2)} h`;
}
