import * as z from "zod/mini";
import { choice, either, number, positive, table, text, whole } from "./forms.js";

const numbers = z.array(number, { error: "use a list of numbers." });
export const column = either(text(500), whole(1, 100_000), "use a column's name or number.");
export const tableFormat = {
  decimal: z.optional(choice(".", ",")),
  delimiter: z.optional(text(16)),
  encoding: z.optional(text(64)),
};
export const profile = either(
  table({ x: numbers, value: numbers }),
  table({
    file: text(4096),
    x: z.optional(column),
    value: z.optional(column),
    xUnit: z.optional(positive),
    valueUnit: z.optional(positive),
    ...tableFormat,
  }),
  'use { x = [...], value = [...] }, or { file = "...", x = "...", value = "..." }.',
);
