// `--vary KEY=VALUES`, where VALUES is a list of values and ranges.
import { badValue } from "../errors.js";
import { exp, log } from "../math/portable.js";
import { parseValue, splitList } from "../scenario/overrides.js";
import { withPlace } from "../scenario/text/place.js";
import { splitNumber, type SweepResult, type SweepValue } from "../study/collection.js";
import { checkPointCount, checkVary } from "../study/sweep-points.js";

const FORMS = "write KEY=A,B,C for a list, or KEY=FROM:TO:COUNT for evenly spaced values.";

/** `from:to:count`, or `from:to:count:log`. A unit on either end serves both. */
function rangeValues(flag: string, text: string): SweepValue[] {
  const [fromText, toText = "", countText = "", spacing, ...rest] = text.split(/\s*:\s*/);
  const [from, to] = [splitNumber(fromText), splitNumber(toText)];
  const count = /^\d+$/.test(countText) ? Number(countText) : 0;
  if (!from || !to || rest.length > 0 || (spacing ?? "log") !== "log")
    throw badValue("--vary", flag, FORMS);
  if (count < 2) {
    const remedy = "a range ends with its count of values, 2 or more, as in 0.1:0.3:5.";
    throw badValue("--vary", flag, remedy);
  }
  checkPointCount(count);
  if (from.unit && to.unit && from.unit !== to.unit)
    throw badValue("--vary", flag, "give both ends of a range in the same unit.");
  const ratio = to.number / from.number;
  if (spacing && !(ratio > 0 && ratio < Infinity))
    throw badValue("--vary", flag, "a logarithmic range needs two ends of one sign, and not 0.");
  const unit = from.unit || to.unit;
  const size = Math.max(Math.abs(from.number), Math.abs(to.number));
  return Array.from({ length: count }, (_, i) => {
    const even = (from.number * (count - 1 - i) + to.number * i) / (count - 1);
    const inner = spacing ? from.number * exp((log(ratio) * i) / (count - 1)) : even;
    // Rounded, so that 0.1:0.3:5 has 0.15, and -0.1:0.2:4 has 0.
    const isZero = !spacing && Math.abs(inner) < 1e-14 * size;
    const tidy = isZero ? 0 : Number(inner.toPrecision(13));
    const value = i === 0 ? from.number : i === count - 1 ? to.number : tidy;
    return unit ? `${value} ${unit}` : value;
  });
}

export function varyOf(flags: string[]): SweepResult["vary"] {
  const entries = new Map<string, SweepValue[]>();
  for (const flag of flags) {
    const [, key, list = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(flag) ?? [];
    const items = splitList(list);
    if (items.includes("")) throw badValue("--vary", flag, FORMS);
    if (entries.has(key))
      throw badValue("--vary", flag, `${key} is varied twice. List all its values in one flag.`);
    const values = items.flatMap((item) =>
      /^[+\-.\d][^?]*:/.test(item)
        ? rangeValues(flag, item)
        : [withPlace(`--vary ${flag}`, undefined, () => parseValue(item)) as SweepValue],
    );
    entries.set(key, values);
  }
  const vary = Object.fromEntries(entries);
  checkVary(vary);
  return vary;
}
