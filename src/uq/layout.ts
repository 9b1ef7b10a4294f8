// Where each field lies in a model's flat output. Fields lie end to end, and need not be of one size.
import { part } from "../math/vectors.js";

export interface Layout {
  /** How many rows of equal length each field has. The last row is the latest time. */
  rows: number[];
  /** The size of each field in an output of a given length, which is that of either model. */
  sizes(length: number): number[];
}

export type View = (values: Float64Array) => Float64Array;

/** An output that is one vector. */
export const ONE_ROW: Layout = { rows: [1], sizes: (length) => [length] };

export function fieldView(layout: Layout, field: number): View {
  return (values) => {
    const sizes = layout.sizes(values.length);
    let start = 0;
    for (let earlier = 0; earlier < field; earlier++) start += sizes[earlier];
    return values.subarray(start, start + sizes[field]);
  };
}

export function lastRowView(layout: Layout, field: number): View {
  const [view, rows] = [fieldView(layout, field), layout.rows[field]];
  return (values) => part(view(values), rows - 1, rows);
}

/** Rows are counted through all the fields. */
export function rowView(layout: Layout, row: number): View {
  let [field, rest] = [0, row];
  while (rest >= layout.rows[field]) rest -= layout.rows[field++];
  const view = fieldView(layout, field);
  return (values) => part(view(values), rest, layout.rows[field]);
}
