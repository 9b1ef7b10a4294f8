const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

export function withMinusSign(text: string): string {
  return text.replace("-", "−");
}

/** A number for a reader: 0.0123, 1230 or 1.23×10⁻⁵. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return withMinusSign(String(value));
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) {
    return withMinusSign(String(Number(value.toPrecision(digits))));
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  return `${withMinusSign(String(Number(mantissa)))}×${powerOfTen(Number(exponent))}`;
}

export function formatCount(count: number): string {
  return count >= 1e9 ? formatNumber(count) : count.toLocaleString("en-US");
}

export function formatPercent(share: number, digits = 3): string {
  return `${formatNumber(100 * share, digits)}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 1) return `${formatNumber(1000 * seconds, 2)} ms`;
  if (seconds < 120) return `${formatNumber(seconds)} s`;
  return seconds < 7200 ? `${formatNumber(seconds / 60)} min` : `${formatNumber(seconds / 3600)} h`;
}
